"""Meter files: any table of dates and a quantity, read exactly by day or by bill."""

from importers.meters.options import NO_WEIGHT, Options
from importers.meters.preview import excerpt, survey
from importers.meters.quantities import quantity_in
from importers.meters.reader import propose, read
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
