"""Holding each submitted invoice against its document and its meter."""
