"""The monitoring report: its words, its HTML and its PDF."""
