"""The Methodologies pages."""
