"""Checking a signed report offline: its signatures, what changed after them, and its figures."""
