"""Template tags that show a review on a period's pages."""
