"""Delimited text and sheets, read as edges, matrices or weights."""
