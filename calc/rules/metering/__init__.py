"""Metered quantities of any unit, from their readings to the figure that a rule uses."""

from calc.rules.metering.quantity import read_quantity
from calc.rules.metering.series import Series, paired, read_series

__all__ = ["Series", "paired", "read_quantity", "read_series"]
