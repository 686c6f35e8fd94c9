"""What it takes to make an instance and to change one: checks, limits, edits and a layout."""
