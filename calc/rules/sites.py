"""A site: a place where electricity is drawn."""

from dataclasses import dataclass
from functools import cached_property

from calc.reading.case import Case
from calc.reading.entries import entries
from calc.reading.fields import Field
from calc.rules.grid import Grid
from calc.rules.plants import Plant
from calc.rules.sources import Load


@dataclass(frozen=True, eq=False)
class Site:
    field: Field
    load: Load
    case: Case
    grid: Grid

    @cached_property
    def plants(self) -> list[Plant]:
        return [Plant(entry) for entry in entries(self.field["plants"])]
