"""What bills, deliveries and documents share: their list, their citations and likely typos."""
