"""What reading a meter file gives."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from importers.meters.exact import EXACT, MEAN, plain, total

Direction = Literal["export", "import"]


@dataclass(frozen=True)
class EnergyColumn:
    name: str
    unit: str | None
    samples: list[str]
    direction: Direction | None = None
    is_register: bool = False  # only a hint


@dataclass(frozen=True)
class Survey:
    columns: list[EnergyColumn]  # none while the sheet is still to be chosen
    sheets: list[str]  # those that seem to hold readings
    sheet: str | None
    weights: list[str] = field(default_factory=list)  # columns that could weight an intensive one's mean


@dataclass(frozen=True)
class Excerpt:
    headings: list[str]
    rows: list[tuple[int, list[str]]]  # each with its number
    is_cut: bool


@dataclass(frozen=True)
class Span:
    """One day or one bill, in MWh or else the unit sought. Both days count, and `negative_mwh` is a size."""

    first_day: date
    last_day: date
    positive_mwh: Decimal
    negative_mwh: Decimal
    first_row: int
    last_row: int
    complete: bool
    missing: int = 0  # intervals, or 0 if that is not known


@dataclass(frozen=True)
class MeterReadings:
    column: str
    unit: str
    spans: list[Span]
    warnings: list[str]
    sheet: str | None = None
    row_count: int = 0  # rows that gave a value
    register_warnings: list[str] = field(default_factory=list)  # those that doubt a register's readings

    @property
    def positive_mwh(self) -> Decimal:
        return plain(total(span.positive_mwh for span in self.spans))

    @property
    def negative_mwh(self) -> Decimal:
        return plain(total(span.negative_mwh for span in self.spans))

    @property
    def net_mwh(self) -> Decimal:
        return plain(EXACT.subtract(self.positive_mwh, self.negative_mwh))

    @property
    def levels(self) -> list[Decimal]:
        """Of an intensive quantity."""
        return [EXACT.subtract(span.positive_mwh, span.negative_mwh) for span in self.spans]

    @property
    def mean(self) -> Decimal:
        """Over the days that have a level."""
        days = [Decimal((span.last_day - span.first_day).days + 1) for span in self.spans]
        return plain(MEAN.divide(total(map(EXACT.multiply, self.levels, days)), total(days)))

    @property
    def first_day(self) -> date:
        return self.spans[0].first_day

    @property
    def last_day(self) -> date:
        return self.spans[-1].last_day
