"""The monitoring plan: its items, its answers and its versions."""
