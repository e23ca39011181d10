"""Signers who use a certificate and a signing tool of their own."""
