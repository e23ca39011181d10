"""A calculation as it is shown: JSON, the trace, and plain text."""
