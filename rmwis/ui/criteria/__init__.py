"""The Criteria page."""
