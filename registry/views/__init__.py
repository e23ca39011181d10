"""The home page, the lists, the registry's decisions, and the public pages."""
