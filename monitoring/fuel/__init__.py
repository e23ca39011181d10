"""A fuel's deliveries, and its stock balance."""
