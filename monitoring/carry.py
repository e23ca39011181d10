"""What each period carries over to the next.

A stored result serves while it rests on the right carry-over. After a correction, the ones that follow are
calculated again here, so that it reaches every later period.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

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


def chain(period: Period, *, including: bool = False) -> Iterator[Link]:
    """The latest result of each period before this one, in order."""
    submitted = Outcome.objects.filter(
        run__period__project=period.project_id,
        run__period__number__lt=period.number + including,
        run__submission__isnull=False,
    )
    in_order = submitted.exclude(credits=None).select_related("run__period")
    latest = {o.run.period_id: o for o in in_order.order_by("run__period__number", "run__number")}
    carried: dict[str, Any] = {}
    for outcome in latest.values():
        link = _link(outcome, carried)
        carried = link.carried_forward
        yield link


def brought_forward(period: Period) -> dict[str, Any]:
    links = list(chain(period))
    return links[-1].carried_forward if links else {}
