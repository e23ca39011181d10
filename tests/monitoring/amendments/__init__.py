"""Tests of changes to shared records after a period was submitted."""
