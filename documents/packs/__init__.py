"""Audit packs: a signed report with its evidence and its log."""
