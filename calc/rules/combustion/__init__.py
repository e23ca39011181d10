"""Fossil fuel burnt outside a power plant, by CDM TOOL03 v2. BEE's BM-T-002 is reported to adopt it."""

from calc.rules.combustion.processes import account_for_combustion

__all__ = ["account_for_combustion"]
