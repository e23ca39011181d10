"""What waits for an organisation, and the scheme's figures."""
