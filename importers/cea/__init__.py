"""The margins in an edition of the Central Electricity Authority's CO2 Baseline Database."""

from importers.cea.editions import MARGINS, Edition, Year
from importers.cea.reader import read

__all__ = ["MARGINS", "Edition", "Year", "read"]
