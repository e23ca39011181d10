"""Revising a registered monitoring plan."""
