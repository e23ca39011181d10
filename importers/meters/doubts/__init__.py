"""Figures that may well be wrong, which count only once a person has answered for them."""
