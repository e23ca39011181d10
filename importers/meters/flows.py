"""The energy of a day or a bill in the file's own unit, and its conversion to the one sought."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from importers.meters.clocks import HOUR
from importers.meters.dates import Days
from importers.meters.exact import EXACT, RunningQuotient
from importers.meters.results import Span
from importers.meters.units import FileUnit


@dataclass(frozen=True)
class Flow:
    """For a unit of power, the amounts are power times seconds."""

    days: Days
    positive: Decimal
    negative: Decimal  # a size
    first_row: int
    last_row: int
    complete: bool = True
    missing: int = 0


def in_mwh(flows: Iterable[Flow], unit: FileUnit, multiplier: Decimal) -> list[Span]:
    scale = EXACT.multiply(unit.scale, multiplier)
    divisor = unit.divisor * (HOUR if unit.is_power else 1)
    positive, negative = RunningQuotient(divisor), RunningQuotient(divisor)
    return [
        Span(
            first_day=flow.days.first,
            last_day=flow.days.last,
            positive_mwh=positive.share(EXACT.multiply(flow.positive, scale)),
            negative_mwh=negative.share(EXACT.multiply(flow.negative, scale)),
            first_row=flow.first_row,
            last_row=flow.last_row,
            complete=flow.complete,
            missing=flow.missing,
        )
        for flow in flows
    ]
