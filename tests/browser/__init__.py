"""Whole jobs in Chromium. It is a package, so that the demo server stops when its tests are over."""
