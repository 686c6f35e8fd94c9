"""Whole files to download."""
