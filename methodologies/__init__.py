"""Methodologies as data: those that ship, the registry's drafts, and the versions that it publishes."""
