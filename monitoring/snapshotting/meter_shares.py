"""The share of its meter that a quantity takes on each day, for the checks on counting twice."""

from decimal import Decimal
from fractions import Fraction

from calc.meter_sharing import Taken, shares_taken
from calc.parsing.periods import Period
from calc.questions.model import Node
from calc.rules.metering.pooled_share import share_of
from reference.vintages import edges
from snapshots.schema import MeteredValue


def shares_of(point: Node, field: str, days: Period, *, zero_takes_a_share: bool) -> list[Taken]:
    """A gap that is filled takes a share too."""
    value: MeteredValue | None = point[field]
    read = [
        (Period(*edges(each)), share_of(each) if zero_takes_a_share or Decimal(each["mwh"]) else Fraction(0))
        for each in (value["readings"] if value else ())
    ]
    return shares_taken(days, read, fills_gaps=point[f"{field}_gap_method"] not in (None, "zero"))
