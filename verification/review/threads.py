"""Where each finding stands, as one organisation sees it or as one period's verification does."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import Count, Prefetch, Q, QuerySet

from evidence.models import Evidence
from monitoring.models import Period, Run
from phrases import _
from verification.models import Finding, Round

CLOSING = (Round.Outcome.CORRECTED, Round.Outcome.CLOSED, Round.Outcome.BECAME_CAR)
STATES = {
    "open": _("With the entity"),
    "answered": _("Answered"),
    "carried": _("For the next period"),
    "closed": _("Closed"),
}


@dataclass(frozen=True)
class Thread:
    finding: Finding
    rounds: list[Round]
    period: Period | None = None  # whose verification this is a view from
    engagement_id: UUID | None = None  # of the agency that does it

    @property
    def assessments(self) -> list[Round]:
        """By period, as a correction may assess a FAR after a later verification has."""
        made = (round for round in self.rounds if round.outcome != Round.Outcome.REPLY)
        return sorted(made, key=lambda round: round.period.number if round.period else 0)

    @property
    def is_closed(self) -> bool:
        return any(last.outcome in CLOSING for last in self.assessments[-1:])

    @property
    def is_inherited(self) -> bool:
        return self.period is not None and self.finding.period_id != self.period.id

    @property
    def is_carried(self) -> bool:
        """A FAR with which this verification has finished."""
        if self.finding.kind != Finding.Kind.FAR or self.is_closed:
            return False
        here = [
            a for a in self.assessments if (a.period, a.engagement_id) == (self.period, self.engagement_id)
        ]
        return not self.is_inherited or any(last.outcome == Round.Outcome.NEXT_TIME for last in here[-1:])

    @property
    def state(self) -> str:
        if self.is_closed or self.is_carried:
            return "closed" if self.is_closed else "carried"
        return "answered" if self.rounds and self.rounds[-1].outcome == Round.Outcome.REPLY else "open"

    @property
    def state_name(self) -> str:
        return STATES[self.state]

    @property
    def is_outstanding(self) -> bool:
        """It stands in the way of a positive opinion."""
        return self.state in ("open", "answered")

    @property
    def since(self) -> datetime:
        return (self.rounds[-1] if self.rounds else self.finding).created_at

    @property
    def run_after(self) -> Run | None:
        last = self.assessments[-1] if self.is_closed else None
        return last.run if last and last.period_id == self.finding.period_id else None

    @property
    def seen(self) -> str:
        """Counts every round, those of later verifications too."""
        return str(self.finding.round_count)  # type: ignore[attr-defined]


def threads(
    findings: QuerySet[Finding], rounds: QuerySet[Round], period: Period | None = None
) -> list[Thread]:
    """A fixed number of queries."""
    related = ("author__user", "author__organisation", "run__outcome", "period")
    documents = Prefetch("documents", Evidence.objects.select_related("blob"))
    detailed = rounds.select_related(*related).defer("run__stored_draft").prefetch_related(documents)
    found = findings.select_related("raised_by__user", "raised_by__organisation", "period", "run__outcome")
    counted = found.annotate(round_count=Count("rounds")).order_by("created_at", "number")
    agency = period.submissions.values_list("engagement", flat=True).last() if period else None
    listed = counted.prefetch_related(Prefetch("rounds", detailed))
    return [Thread(finding, list(finding.rounds.all()), period, agency) for finding in listed]


def of_period(
    period: Period, findings: QuerySet[Finding] | None = None, rounds: QuerySet[Round] | None = None
) -> list[Thread]:
    """The FARs that it inherits, then its own findings. Later verifications' assessments are left out."""
    findings = Finding.objects.all() if findings is None else findings
    rounds = Round.objects.all() if rounds is None else rounds
    earlier = Q(kind=Finding.Kind.FAR) & (Q(period=None) | Q(period__number__lt=period.number))
    so_far = rounds.filter(Q(period=None) | Q(period__number__lte=period.number))
    found = threads(findings.filter(Q(period=period) | earlier, project=period.project_id), so_far, period)
    return sorted(filter(_concerns_period, found), key=lambda thread: not thread.is_inherited)


def _concerns_period(thread: Thread) -> bool:
    assert thread.period is not None
    return not (
        thread.is_inherited and thread.is_closed and thread.assessments[-1].period_id != thread.period.id
    )


def names(found: Iterable[Thread]) -> str:
    return ", ".join(str(thread.finding) for thread in found)
