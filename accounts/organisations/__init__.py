"""Organisations: signing up, accreditation, and their people."""
