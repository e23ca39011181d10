"""Runs of whole days."""

from dataclasses import dataclass
from datetime import date

from calc.reading.fields import Field
from calc.reading.refusals import gather

HOURS_PER_DAY = 24


@dataclass(frozen=True, order=True)
class Period:
    """Both ends are included."""

    start: date
    end: date

    def __str__(self) -> str:
        return f"{self.start}" if self.start == self.end else f"{self.start} to {self.end}"

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def hours(self) -> int:
        return self.days * HOURS_PER_DAY


def read_period(first: Field, last: Field) -> Period:
    start, end = gather(lambda: first.day("the first day"), lambda: last.day("the last day"))
    if end < start:
        raise last.refusal(f"The last day must be on or after the first, {start}.")
    return Period(start, end)
