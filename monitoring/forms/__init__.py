"""Forms for a period's dates, readings, bills, deliveries and files."""
