"""Fills an instance for the benchmarks. These modules need Django to be set up."""
