"""Meter files: any table of dates and energy, read to exact MWh by day or by bill."""

from importers.meters.options import Options
from importers.meters.preview import excerpt, survey
from importers.meters.reader import read
from importers.meters.results import EnergyColumn, Excerpt, MeterReadings, Span, Survey
from importers.meters.units import UNITS

__all__ = [
    "UNITS",
    "EnergyColumn",
    "Excerpt",
    "MeterReadings",
    "Options",
    "Span",
    "Survey",
    "excerpt",
    "read",
    "survey",
]
