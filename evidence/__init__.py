"""Uploaded files: stored by their hash, read as tables, and shown on a page."""
