"""What a series of readings has shown in the crediting period so far."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction


@dataclass(frozen=True)
class MeterHistory:
    """`last_gap` is the first day of the last gap that qualified for an estimate."""

    lowest_daily: Fraction | None
    highest_daily: Fraction | None
    last_gap: date | None
