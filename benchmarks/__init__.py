"""Measures speed. `make bench` runs it, and docs/benchmarks.md has the figures."""
