"""Reads an invoice for fuel."""
