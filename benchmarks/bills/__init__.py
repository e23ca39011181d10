"""How much is read from made-up electricity bills, fuel invoices and calibration certificates."""
