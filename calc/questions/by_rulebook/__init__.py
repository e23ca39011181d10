"""Questions that only one or two rulebooks ask."""
