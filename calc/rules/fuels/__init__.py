"""Fuels: their types, properties, energy and mean CO2 factors."""
