"""Fuel deliveries, from a purchase register or a weighbridge log."""

from importers.deliveries.options import Options
from importers.deliveries.reader import read
from importers.deliveries.results import Deliveries, Delivery

__all__ = ["Deliveries", "Delivery", "Options", "read"]
