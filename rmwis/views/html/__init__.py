"""Panels and tables, which the pages and the reports share."""
