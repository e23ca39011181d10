"""Template tags that say whether the instance is a demo."""
