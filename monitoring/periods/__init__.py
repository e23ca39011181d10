"""Opening a monitoring period, and the answers that the entity gives for it."""
