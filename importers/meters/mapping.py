"""All that says how a table is read. Rows are named by the numbers that a spreadsheet shows."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from importers.meters.clocks import DAY, INDIAN_OFFSET
from importers.meters.numerals import POINT
from importers.meters.quantities import Quantity
from importers.meters.units import FileUnit

DayForm = Literal[
    "given",  # the file has no dates
    "date",  # a day, a month or a range, in one column
    "range",  # from, to
    "parts",  # year, month and perhaps day
    "financial_year",  # 2025-26, April
    "month_by_date",  # April, and a date soon after it
    "day_of_month",  # Apr-25, 13
    "short_month",  # 04/25
    "stamp",  # a date with its time, in one column or as from and to
    "day_count",  # 45748.25
    "unix",
]
TimeForm = Literal["none", "stamp", "clock", "hour_and_minute", "block", "share_of_day"]


class Column(NamedTuple):
    at: int  # counting from 0
    name: str


@dataclass(frozen=True)
class Shape:
    """A table that is not `down` is first set out with a row for each value. `Column` refers to that."""

    kind: Literal["down", "across", "dump"] = "down"
    header_row: int = 0  # the last row before the readings
    across: tuple[tuple[int, str], ...] = ()  # each column of values, with its time, block, day or month
    beside: tuple[int, ...] = ()  # the columns that hold for their whole row
    period: str = ""  # the month or year that only a title gives
    names: tuple[str, ...] = ()  # for those beside, any period, what is across, and the value
    is_date_given: bool = False  # the month or the year is from a person's answer

    @property
    def body(self) -> int:
        """The place of the first row below the header, once the table is set out."""
        return self.header_row if self.kind == "down" else max(1, self.header_row)


@dataclass(frozen=True)
class When:
    """Where a row's date and time are written."""

    day_form: DayForm
    days: tuple[Column, ...] = ()
    time_form: TimeForm = "none"
    times: tuple[Column, ...] = ()
    date: datetime.date | None = None
    carried_by: tuple[int, ...] = ()  # a row with no date and one of these has the date of the row above

    @property
    def columns(self) -> tuple[Column, ...]:
        return tuple(dict.fromkeys(self.days + self.times))


@dataclass(frozen=True)
class Calendar:
    """What the dates and times mean."""

    order: str = "dmy"
    has_order: bool = False  # some date is written so that the order matters
    is_swapped: bool = False  # a spreadsheet swapped the day and month of those that it took for dates
    is_1904: bool = False
    zone: int = INDIAN_OFFSET  # seconds ahead of UTC, of times that state none
    block: int = 0  # seconds in a numbered block
    first_block: int = 1
    # Of two stamps that are a bill's: whether it runs through the second's date, or stops at its midnight.
    bills: Literal["", "through", "to_midnight"] = ""


@dataclass(frozen=True)
class Cadence:
    """How long each row lasts, where it does not say. All are in seconds."""

    step: int = DAY
    later_steps: tuple[tuple[int, int], ...] = ()  # from each instant on
    stamps: str = "start"
    slack: int = 0  # a time so near to a whole step after `phase` is moved to it
    phase: int = 0
    days: int = 1  # that a row with one date is for
    is_monthly: bool = False  # a date stands for its whole month
    ends_early: bool = False  # a bill's last date is the first of the next, unless it ends a month

    @property
    def within_days(self) -> bool:
        return self.step < DAY


@dataclass(frozen=True)
class Selection:
    """Which rows are read, and which of them make one series."""

    where: tuple[tuple[Column, str], ...] = ()
    is_summed: bool = False
    labels: tuple[Column, ...] = ()  # that tell apart the machines or zones that are added
    by_turn: bool = False  # the rows of one time are each another machine's, with no name
    left_out: frozenset[int] = frozenset()  # totals, captions and footers
    skipped: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Measure:
    """The column of values, and those that bear on it."""

    column: Column
    sought: Quantity
    unit: FileUnit
    mark: str = POINT
    unit_column: Column | None = None
    opening: Column | None = None
    factor: Column | None = None
    serial: Column | None = None
    weight: Column | None = None
    weight_mark: str = POINT
    weight_is_rate: bool = False


@dataclass(frozen=True)
class Mapping:
    shape: Shape
    when: When
    calendar: Calendar
    selection: Selection
    measure: Measure
    kind: str
    multiplier: Decimal | None = None
    cadence: Cadence = Cadence()
    rollovers: frozenset[int] = frozenset()  # rows at which a register has passed its highest reading
    new_meters: frozenset[int] = frozenset()  # rows at which it starts afresh
