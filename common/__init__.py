"""What every app shares: errors, formats, form fields, list pages, hooks and database triggers."""
