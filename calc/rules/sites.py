"""A site: a place where electricity is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from calc.figures import Figure
from calc.parsing.case import Case
from calc.parsing.entries import entries
from calc.parsing.fields import Field
from calc.rules.grid import Grid, stated_factor
from calc.rules.plants import Plant
from calc.rules.sources import Load
from calc.topics import Topic
from phrases import _

FIXED_GRID_FACTOR = Topic.cited("Design document, under the parent methodology")


@dataclass(frozen=True, eq=False)
class Site:
    field: Field
    load: Load
    case: Case
    grid: Grid

    @cached_property
    def plants(self) -> list[Plant]:
        return [Plant(entry) for entry in entries(self.field["plants"])]

    @cached_property
    def combined_margin(self) -> Figure:
        """The grid's, unless the design document fixes a factor for this site."""
        field = self.field["grid_ef"]
        if not field.given:
            return self.grid.combined_margin
        return stated_factor(
            field, _("grid factor fixed in the design document"), "EF_grid", FIXED_GRID_FACTOR
        )

    def scenario(self, options: Mapping[str, str]) -> str:
        return self.field["scenario"].choice(_("what supplies this site"), options, Topic.SCENARIO)
