"""Template tags that typeset a methodology's formulas."""
