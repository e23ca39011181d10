"""Invoices and joint meter readings. `share_out` takes the steps in order."""
