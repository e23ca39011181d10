"""Made-up organisations and projects, built through the same services that pages call."""
