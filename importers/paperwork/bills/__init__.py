"""Electricity bills, sale invoices and joint meter readings."""
