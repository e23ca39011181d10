"""What each period carries over to the next.

A stored result serves while it rests on the right carry-over and records. After a correction or an
amendment, those that it touches are calculated again here, so that it reaches every later period.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.db.models import Case, OuterRef, QuerySet, Subquery, When

from calc.amended_carry_over import less_favourable, uncertified_deficit
from calc.questions.opening import opening_position
from monitoring.models import Judgement, Outcome, Period
from monitoring.snapshotting.cases import compute, credits_of, tree_of
from monitoring.snapshotting.patches import as_amended
from projects.access import ProjectIds
from snapshots.schema import Snapshot


@dataclass(frozen=True)
class CarriedPeriod:
    """One period, as it would be on what it should bring forward."""

    outcome: Outcome
    credits: int
    carried_forward: dict[str, Any]
    as_amended: int | None  # its credits on today's records, where those count for less


def _stored(outcome: Outcome) -> list[Mapping[str, Any]]:
    return [vintage.result for vintage in outcome.vintages.all()]


def _openings(period: Period, *snapshots: Snapshot) -> list[Mapping[str, Any]]:
    """As these have it, and as registered."""
    registration = period.project.registration
    assert registration is not None
    return [opening_position(tree_of(each)) for each in (*snapshots, registration.snapshot)]


def _accepted(period: Period) -> Iterator[list[Mapping[str, Any]]]:
    return (_stored(move.submission.current_run.outcome) for move in period.moves.filter(transition="accept"))


def _carried_period(outcome: Outcome, brought: Mapping[str, Any]) -> CarriedPeriod:
    run, credits, carried = outcome.run, outcome.credits or 0, outcome.carried_forward
    again, amended, today = [], [], None
    if run.brought_forward != brought:
        again = compute(run.snapshot, run.doubts, brought)
        # A period that would now be refused can certify nothing.
        credits, carried = credits_of(again) or 0, dict(again[-1].carried_forward)
    if (number := getattr(outcome, "lowered_by", None)) and run.submission:
        # An assessment lets the credits stand, but a loss on today's records is still owed.
        amended = compute(today := as_amended(run.submission, up_to=number), run.doubts, brought)
        carried = less_favourable(carried, amended[-1].carried_forward)
    if not run.period.is_uncertified:
        return CarriedPeriod(outcome, credits, carried, credits_of(amended) if amended else None)
    stated, lowered = ([v.result.as_json() for v in vintages if v.result] for vintages in (again, amended))
    starts = [brought] if brought else _openings(run.period, run.snapshot, today or run.snapshot)
    deficit = uncertified_deficit(starts, [stated or _stored(outcome), lowered, *_accepted(run.period)])
    return CarriedPeriod(outcome, 0, {**carried, "deficit_tco2": deficit}, None)


def _results() -> QuerySet[Outcome]:
    submitted = Outcome.objects.filter(run__submission__isnull=False).exclude(credits=None)
    in_order = submitted.order_by("run__period__project", "run__period__number", "run__number")
    # Records that cannot be calculated show no gain, so the last state that could be still counts.
    judged = Judgement.objects.filter(impact__submission=OuterRef("run__submission")).exclude(
        credits_today=None
    )
    lowering = judged.annotate(by=Case(When(counts_for_less=True, then="impact__amendment__number")))
    latest = lowering.order_by("-impact__amendment__number").values("by")[:1]
    return in_order.select_related("run__period").annotate(lowered_by=Subquery(latest))


def _carried_periods(of_one_project: Iterable[Outcome]) -> Iterator[CarriedPeriod]:
    carried: dict[str, Any] = {}
    for outcome in {outcome.run.period_id: outcome for outcome in of_one_project}.values():
        link = _carried_period(outcome, carried)
        carried = link.carried_forward
        yield link


def chain(period: Period) -> Iterator[CarriedPeriod]:
    """The latest result of each period before this one, in order."""
    results = _results().filter(run__period__project=period.project_id)
    return _carried_periods(results.filter(run__period__number__lt=period.number))


def chains(projects: ProjectIds) -> Iterator[CarriedPeriod]:
    """Those of whole projects, one after another."""
    results = _results().filter(run__period__project__in=projects)
    for _, of_one in groupby(results, lambda outcome: outcome.run.period.project_id):
        yield from _carried_periods(of_one)


def brought_forward(period: Period) -> dict[str, Any]:
    links = list(chain(period))
    return links[-1].carried_forward if links else {}
