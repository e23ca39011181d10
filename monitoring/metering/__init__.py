"""A meter's readings and bills: reading them in, adding them up, and holding one against another."""
