"""Forms for signing in, for joining, and for the registry's decisions on organisations."""
