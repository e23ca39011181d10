"""Template tags that show the registry's part of other apps' pages."""
