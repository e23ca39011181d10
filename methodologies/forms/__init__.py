"""The forms on which the registry enters a methodology, and decides on it."""
