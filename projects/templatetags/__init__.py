"""Template filters that put a snapshot's codes into words."""
