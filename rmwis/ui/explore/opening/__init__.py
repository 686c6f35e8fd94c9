"""The forms that bring in another instance: upload, paste and generate."""
