"""What each period carries over to the next.

A stored result serves while it rests on the right carry-over and records. After a correction, those that it
touches are calculated again here, so that it reaches every later period.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from django.db.models import F, QuerySet

from calc.decimals import show_rounded_up
from calc.questions.opening import opening_position
from monitoring.cases import compute, tree_of
from monitoring.models import Outcome, Period, Restatement
from monitoring.snapshots import Snapshot

# A stored figure is rounded to six places, so a loss may be this much more.
ROUNDING = Fraction(1, 2_000_000)


@dataclass(frozen=True)
class Link:
    """One period, as it would be on what it should bring forward."""

    outcome: Outcome
    credits: int
    carried_forward: dict[str, Any]
    restatement: Restatement | None


def _loss(results: Iterable[Mapping[str, Any]]) -> Fraction:
    tonnes = (Fraction(result["reductions_tco2"]) for result in results)
    return sum((ROUNDING - each for each in tonnes if each < 0), Fraction(0))


def _stored(outcome: Outcome) -> list[Mapping[str, Any]]:
    return [vintage.result for vintage in outcome.vintages.all()]


def _openings(period: Period, snapshot: Snapshot) -> list[Mapping[str, Any]]:
    """As submitted, and as registered."""
    registration = period.project.registration
    assert registration is not None
    return [opening_position(tree_of(each)) for each in (snapshot, registration.snapshot)]


def _uncertified(
    period: Period, brought: Sequence[Mapping[str, Any]], results: Sequence[Mapping[str, Any]]
) -> str:
    """Figures that nobody certified repay no deficit and erase none, but every vintage's loss adds to it."""
    owed = max(Fraction(each.get("deficit_tco2") or 0) for each in brought)
    accepted = (move.submission.current_run.outcome for move in period.moves.filter(transition="accept"))
    return show_rounded_up(owed + max(map(_loss, [results, *map(_stored, accepted)])))


def _link(outcome: Outcome, brought: Mapping[str, Any]) -> Link:
    run, credits, carried = outcome.run, outcome.credits or 0, outcome.carried_forward
    results, restatement = [], None
    if restatement_id := getattr(outcome, "restatement_id", None):
        restatement = Restatement.objects.filter(id=restatement_id).first()
    if restatement or run.brought_forward != brought:
        again = list(compute((restatement or run).snapshot, run.doubts, brought))
        results = [vintage.result for vintage in again if vintage.result]
        # A period that would now be refused can certify nothing.
        is_whole = len(results) == len(again)
        credits = sum(result.credits for result in results) if is_whole else 0
        carried = dict(again[-1].carried_forward)
    if not run.period.is_uncertified:
        return Link(outcome, credits, carried, restatement)
    stated = [result.as_json() for result in results] or _stored(outcome)
    starts = [brought] if brought else _openings(run.period, (restatement or run).snapshot)
    deficit = _uncertified(run.period, starts, stated)
    return Link(outcome, 0, {**carried, "deficit_tco2": deficit}, restatement)


def _results() -> QuerySet[Outcome]:
    submitted = Outcome.objects.filter(run__submission__isnull=False).exclude(credits=None)
    in_order = submitted.order_by("run__period__project", "run__period__number", "run__number")
    return in_order.select_related("run__period").annotate(restatement_id=F("run__submission__restatement"))


def _links(of_one_project: Iterable[Outcome]) -> Iterator[Link]:
    carried: dict[str, Any] = {}
    for outcome in {outcome.run.period_id: outcome for outcome in of_one_project}.values():
        link = _link(outcome, carried)
        carried = link.carried_forward
        yield link


def chain(period: Period, *, including: bool = False) -> Iterator[Link]:
    """The latest result of each period before this one, in order."""
    results = _results().filter(run__period__project=period.project_id)
    return _links(results.filter(run__period__number__lt=period.number + including))


def chains(projects: QuerySet[Any, Any]) -> Iterator[Link]:
    """Those of whole projects, one after another."""
    results = _results().filter(run__period__project__in=projects)
    for _, of_one in groupby(results, lambda outcome: outcome.run.period.project_id):
        yield from _links(of_one)


def brought_forward(period: Period) -> dict[str, Any]:
    links = list(chain(period))
    return links[-1].carried_forward if links else {}
