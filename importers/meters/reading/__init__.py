"""Reading a table by a mapping. Nothing here guesses, and what does not fit the mapping is refused."""
