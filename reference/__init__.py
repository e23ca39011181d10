"""Reference data: CEA's editions, the scheme settings, and vintage years."""
