"""One grid factor for a whole case: the margin that suits a rise, or a fall, in its consumption."""

from collections.abc import Sequence
from functools import cached_property

from calc import rulings
from calc.figures import Figure
from calc.notes import Decision
from calc.parsing.refusals import Refusal
from calc.rules.sites import Site
from calc.rules.sources import ConsumptionBalance, Trend
from calc.topics import Topic


class GridMargin:
    """Nothing is read, or recorded, unless a site asks for the factor."""

    def __init__(self, sites: Sequence[Site]) -> None:
        self._sites = sites

    def factor(self) -> Figure:
        if isinstance(self._settled, Refusal):
            raise Refusal(self._settled.problems)
        return self._settled

    @cached_property
    def _settled(self) -> Figure | Refusal:
        # A refusal is kept too, or each site would add up every other site's sources again.
        try:
            return self._choose()
        except Refusal as refusal:
            return refusal

    def _choose(self) -> Figure:
        balance = sum((site.load.balance for site in self._sites), ConsumptionBalance())
        grid, field = self._sites[0].grid, self._sites[0].case.field["grid"]
        if balance.trend is Trend.FALLING:
            chosen, factor = "The operating margin", grid.operating_margin
        else:
            chosen, factor = "The combined margin", grid.combined_margin
        if balance.trend is Trend.LEVEL or len(self._sites) > 1:
            field.notes.rely_on(rulings.ONE_GRID_MARGIN)
        reason = f"Over the whole case, {balance}."
        field.notes.record(
            Decision("grid_margin", field.path, "Grid factor", chosen, reason, Topic.GRID_FACTOR)
        )
        return factor
