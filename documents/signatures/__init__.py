"""Signing a PDF, with the certificates, timestamps and trusted roots that this takes."""
