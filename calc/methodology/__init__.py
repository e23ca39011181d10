"""A methodology as data: its definition, and working it out for a case."""
