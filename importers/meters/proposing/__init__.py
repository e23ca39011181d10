"""Proposing a mapping from the whole file, with a question wherever two readings would differ."""
