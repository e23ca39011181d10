"""Template filters for figures, dates and translated text."""
