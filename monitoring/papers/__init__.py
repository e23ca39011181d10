"""Bills, fuel invoices and certificates that read themselves, and count once a person confirms them."""
