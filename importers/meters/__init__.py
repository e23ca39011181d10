"""Meter files: any table of dates and a quantity, read exactly by day or by bill."""

from importers.meters.options import NO_WEIGHT, Options
from importers.meters.preview import excerpt, survey
from importers.meters.quantities import quantity_in
from importers.meters.reader import read
from importers.meters.results import EnergyColumn, Excerpt, MeterReadings, Span, Survey
from importers.meters.units import UNITS

__all__ = [
    "NO_WEIGHT",
    "UNITS",
    "EnergyColumn",
    "Excerpt",
    "MeterReadings",
    "Options",
    "Span",
    "Survey",
    "excerpt",
    "quantity_in",
    "read",
    "survey",
]
