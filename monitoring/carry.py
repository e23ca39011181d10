"""What each period carries over to the next.

A stored result serves while it rests on the right carry-over. After a correction, the ones that follow are
calculated again here, so that it reaches every later period.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from django.db.models import QuerySet

from calc.decimals import show_rounded_up
from calc.questions.opening import opening_position
from monitoring.cases import compute, tree_of
from monitoring.models import Outcome, Period

# A stored figure is rounded to six places, so a loss may be this much more.
ROUNDING = Fraction(1, 2_000_000)


@dataclass(frozen=True)
class Link:
    """One period, as it would be on what it should bring forward."""

    outcome: Outcome
    credits: int
    carried_forward: dict[str, Any]


def _uncertified(outcome: Outcome, brought: Mapping[str, Any], reductions: Sequence[str]) -> str:
    """Reductions that nobody certified repay no deficit, but every vintage's loss still adds to it."""
    owed = (brought or opening_position(tree_of(outcome.run.snapshot))).get("deficit_tco2") or "0"
    losses = (ROUNDING - tonnes for tonnes in map(Fraction, reductions) if tonnes < 0)
    return show_rounded_up(sum(losses, Fraction(owed)))


def _link(outcome: Outcome, brought: Mapping[str, Any]) -> Link:
    run, credits, carried = outcome.run, outcome.credits or 0, outcome.carried_forward
    results = []
    if run.brought_forward != brought:
        again = list(compute(run.snapshot, run.doubts, brought))
        results = [vintage.result for vintage in again if vintage.result]
        # A period that would now be refused can certify nothing.
        is_whole = len(results) == len(again)
        credits = sum(result.credits for result in results) if is_whole else 0
        carried = dict(again[-1].carried_forward)
    if not run.period.is_uncertified:
        return Link(outcome, credits, carried)
    stated = [result.as_json() for result in results] or [
        vintage.result for vintage in outcome.vintages.all()
    ]
    deficit = _uncertified(outcome, brought, [result["reductions_tco2"] for result in stated])
    return Link(outcome, 0, {**carried, "deficit_tco2": deficit})


def _results() -> QuerySet[Outcome]:
    submitted = Outcome.objects.filter(run__submission__isnull=False).exclude(credits=None)
    in_order = submitted.order_by("run__period__project", "run__period__number", "run__number")
    return in_order.select_related("run__period")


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
