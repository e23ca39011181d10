"""Monitoring periods: their data, submissions, results and life cycle."""
