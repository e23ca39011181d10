"""Organisations and their people: signing up, signing in, roles, tokens and mail."""
