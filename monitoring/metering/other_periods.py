"""What a project's other periods counted for a meter, as each was last submitted.

A returned period's submission stands until the next, so that returning it changes no other period.
"""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import cast

from calc.questions.metered_case import draft_reading
from calc.questions.model import Question
from monitoring.models import Period, Submission
from monitoring.trace import StoredTrace
from reference.vintages import edges, gaps
from snapshots.schema import MeteredReading, SubmittedDays
from snapshots.values import metered_value, row_key


class OtherPeriods:
    def __init__(self, period: Period) -> None:
        self.period = period

    @cached_property
    def first_day(self) -> date:
        """No day before it can make up a bill."""
        return min([self.period.start, *self.period.siblings.values_list("start", flat=True)])

    @cached_property
    def _submissions(self) -> list[Submission]:
        sent = Submission.objects.filter(period__in=self.period.siblings).defer("stored_snapshot")
        return list({each.period_id: each for each in sent.order_by("period__number", "number")}.values())

    def submitted(self, item_id: str, question: Question, first: date, last: date) -> Iterator[SubmittedDays]:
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
                    missing = list(gaps(map(edges, value["readings"]), start, end))
                    fills = _fills(submission, vintage["label"], key) if missing else []
                    filled = zip(missing, fills, strict=True) if len(fills) == len(missing) else ()
                    yield {
                        "period": snapshot["period"]["number"],
                        "from": vintage["start"],
                        "to": vintage["end"],
                        "readings": [cast(MeteredReading, draft_reading(r)) for r in value["readings"]],
                        "gaps": [{"from": str(a), "to": str(b), "mwh": mwh} for (a, b), mwh in filled],
                        "bills": value.get("bills", []),
                    }


def _fills(submission: Submission, vintage: str, key: str) -> list[str]:
    outcome = submission.current_run.result
    result = outcome.vintages.filter(vintage=vintage).first() if outcome else None
    return StoredTrace(result, submission.snapshot).fills(key) if result else []
