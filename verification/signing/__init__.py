"""Signing a report, and the roots and certificates that its signatures rest on."""
