"""The emission factor of a site's captive plants, from their own fuel and output."""
