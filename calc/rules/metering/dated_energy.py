"""Energy over runs of days. Part of a run is taken in proportion to its days."""

from collections.abc import Iterable
from dataclasses import dataclass

from calc.figures import Expression, total
from calc.parsing.periods import Period


@dataclass(frozen=True, eq=False)
class DatedEnergy:
    days: Period
    mwh: Expression

    def cut_to(self, days: Period) -> "DatedEnergy":
        return self if days == self.days else DatedEnergy(days, self.mwh * days.duration / self.days.duration)


def within(stretches: Iterable[DatedEnergy], period: Period) -> list[DatedEnergy]:
    return [stretch.cut_to(days) for stretch in stretches if (days := stretch.days.within(period))]


def mwh_over(stretches: Iterable[DatedEnergy], period: Period) -> Expression:
    return total(stretch.mwh for stretch in within(stretches, period))
