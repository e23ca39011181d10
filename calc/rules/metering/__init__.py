"""Quantities of electricity, from meter readings to the MWh that a rule uses."""

from calc.rules.metering.quantity import read_quantity

__all__ = ["read_quantity"]
