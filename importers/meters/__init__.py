"""Meter files: any table of dates and a quantity, read exactly by day or by bill."""

from importlib import import_module
from typing import TYPE_CHECKING

from importers.meters.options import NO_WEIGHT, Options
from importers.meters.quantities import quantity_in
from importers.meters.results import (
    EnergyColumn,
    Excerpt,
    GridColumn,
    GridRow,
    MeterReadings,
    Proposal,
    Span,
    Survey,
)
from importers.meters.units import UNITS

if TYPE_CHECKING:
    from importers.meters.preview import excerpt, survey
    from importers.meters.reader import propose, read
else:

    def __getattr__(name: str) -> object:
        """These need NumPy, which a process that reads no meter file need not load."""
        modules = {"excerpt": "preview", "survey": "preview", "propose": "reader", "read": "reader"}
        if name not in modules:
            raise AttributeError(name)
        return getattr(import_module(f"{__name__}.{modules[name]}"), name)


__all__ = [
    "NO_WEIGHT",
    "UNITS",
    "EnergyColumn",
    "Excerpt",
    "GridColumn",
    "GridRow",
    "MeterReadings",
    "Options",
    "Proposal",
    "Span",
    "Survey",
    "excerpt",
    "propose",
    "quantity_in",
    "read",
    "survey",
]
