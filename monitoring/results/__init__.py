"""Calculating a snapshot in the worker, what carries over between periods, and the stored result."""
