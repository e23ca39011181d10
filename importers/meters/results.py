"""What reading a meter file gives."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from importers.errors import Problem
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
    how_read: list[str] = field(default_factory=list)  # the mapping in whole sentences
    mapping: dict[str, str] = field(default_factory=dict)  # as `Proposal.settled`
    answers: list[str] = field(default_factory=list)  # each doubt that a person settled, and how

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


Part = Literal[
    "date", "last_day", "year", "time", "value", "import", "opening", "factor", "unit", "label", "weight", ""
]


@dataclass(frozen=True)
class GridColumn:
    name: str  # as an option names it
    part: Part  # empty if it is not read
    could_be: list[
        str
    ]  # the options that may name it: column, import_column, date_column, time_column, where...
    unit: str | None = None
    direction: Direction | None = None
    labels: list[str] = field(
        default_factory=list
    )  # its values over the whole file, if it has few: for `where`


@dataclass(frozen=True)
class GridRow:
    number: int
    cells: list[str]
    part: Literal["title", "header", "reading", "doubtful", "left_out"]


@dataclass(frozen=True)
class Proposal:
    """A mapping as far as it is settled, over the file's own grid. With no questions, it has the readings."""

    sheets: list[str]  # those that seem to hold readings
    sheet: str | None
    columns: list[GridColumn]  # none while the sheet is still to be chosen
    rows: list[GridRow]  # the first, and those that are asked about with their neighbours
    settled: dict[str, str]  # by option, what was given or proposed, spelt as the command line takes it
    questions: list[Problem]
    readings: MeterReadings | None
