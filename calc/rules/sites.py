"""A site: a place where electricity is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from calc.parsing.case import Case
from calc.parsing.entries import entries
from calc.parsing.fields import Field
from calc.rules.grid import Grid
from calc.rules.plants import Plant
from calc.rules.sources import Load
from calc.topics import Topic
from phrases import _


@dataclass(frozen=True, eq=False)
class Site:
    field: Field
    load: Load
    case: Case
    grid: Grid

    @cached_property
    def plants(self) -> list[Plant]:
        return [Plant(entry) for entry in entries(self.field["plants"])]

    def scenario(self, options: Mapping[str, str]) -> str:
        return self.field["scenario"].choice(_("what supplies this site"), options, Topic.SCENARIO)
