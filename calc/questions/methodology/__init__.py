"""The questions that a methodology adds to those of the tool that it calls."""
