"""Fuel deliveries, from a purchase register or a weighbridge log."""

from importers.deliveries.options import DeliveryOptions
from importers.deliveries.reader import read
from importers.deliveries.results import Deliveries, ParsedDelivery

__all__ = ["Deliveries", "DeliveryOptions", "ParsedDelivery", "read"]
