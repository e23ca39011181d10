"""Reads a meter's calibration certificate."""
