"""What a project's other periods counted for a meter, as each was last submitted.

A returned period's submission stands until the next, so that returning it changes no other period.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property

from calc.questions.model import Question
from monitoring.metering.stretches import Stretch, over, profiled, share_of, within
from monitoring.models import Period, Submission
from monitoring.trace import StoredTrace
from reference.vintages import DAY, edges, gaps, length
from snapshots.schema import MeteredValue
from snapshots.values import metered_value, row_key


@dataclass(frozen=True)
class Counted:
    """One vintage of a submitted period, before any scaling for calibration: no bill gives that back."""

    number: int
    first: date
    last: date
    value: MeteredValue
    fills: list[str]
    is_high_side: bool

    def _conservative(self, *figures: Fraction) -> Fraction:
        return max(figures) if self.is_high_side else min(figures)

    def _metered(self, usual_day: Fraction) -> Iterator[Stretch]:
        for reading in self.value["readings"]:
            own = Fraction(reading["mwh"]) * share_of(reading)
            mwh = self._conservative(own, Fraction(reading.get("invoiced_mwh", own)))
            yield from profiled(*edges(reading), mwh, reading)
        missing = list(gaps(map(edges, self.value["readings"]), self.first, self.last))
        for index, days in enumerate(missing):
            unknown = Fraction(0) if self.is_high_side else usual_day * length(*days)
            yield Stretch(*days, Fraction(self.fills[index]) if len(self.fills) == len(missing) else unknown)

    def over(self, start: date, end: date, usual_day: Fraction) -> Fraction:
        """`usual_day` stands for a low-side gap whose fill no result shows."""
        parts = list(within(self._metered(usual_day), self.first, self.last))
        for bill in sorted(self.value.get("bills", ()), key=edges):
            first, last = edges(bill)
            before = over(parts, first, last)
            after = self._conservative(before, Fraction(bill["mwh"]))
            inside = within(parts, first, last) if before else [Stretch(first, last, Fraction(1))]
            parts = [
                *within(parts, self.first, first - DAY),
                *(part._replace(mwh=part.mwh * after / (before or 1)) for part in inside),
                *within(parts, last + DAY, self.last),
            ]
        return over(parts, start, end)


class OtherPeriods:
    def __init__(self, period: Period) -> None:
        self.period = period

    @cached_property
    def first_day(self) -> date:
        """No period counts a day before it."""
        return min([self.period.start, *self.period.siblings.values_list("start", flat=True)])

    @cached_property
    def _submissions(self) -> list[Submission]:
        sent = Submission.objects.filter(period__in=self.period.siblings).defer("stored_snapshot")
        return list({each.period_id: each for each in sent.order_by("period__number", "number")}.values())

    def counted(self, item_id: str, question: Question, first: date, last: date) -> Iterator[Counted]:
        """Each submitted vintage that has any of these days."""
        if self.period.start <= first and last <= self.period.end:
            return
        for submission in (s for s in self._submissions if s.start <= last and s.end >= first):
            snapshot = submission.snapshot
            values = {
                row["key"]: metered_value(row)
                for row in snapshot["parameters"]
                if row["kind"] == question.kind and row["value"]
            }
            for vintage in snapshot["vintages"]:
                start, end = date.fromisoformat(vintage["start"]), date.fromisoformat(vintage["end"])
                key = row_key(vintage["label"], item_id, question.field)
                if start <= last and end >= first and (value := values.get(key)):
                    has_gap = any(gaps(map(edges, value["readings"]), start, end))
                    fills = _fills(submission, vintage["label"], key) if has_gap else []
                    number = snapshot["period"]["number"]
                    yield Counted(number, start, end, value, fills, question.is_high_side)


def _fills(submission: Submission, vintage: str, key: str) -> list[str]:
    outcome = submission.current_run.result
    result = outcome.vintages.filter(vintage=vintage).first() if outcome else None
    return StoredTrace(result, submission.snapshot).fills(key) if result else []
