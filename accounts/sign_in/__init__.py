"""Proving who someone is: passwords, authenticators, API tokens and a person's own account."""
