"""Forms for the registry's decisions and for the scheme settings."""
