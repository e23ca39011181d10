"""Template tags that show periods on a project's pages."""
