"""Meter files: any table of dates and energy, read to exact MWh by day or by bill."""

from importers.meters.options import Options
from importers.meters.reader import read, survey
from importers.meters.results import Column, MeterReadings, Span, Survey
from importers.meters.units import UNITS

__all__ = ["UNITS", "Column", "MeterReadings", "Options", "Span", "Survey", "read", "survey"]
