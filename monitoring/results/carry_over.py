"""What each period carries over to the next.

A stored result serves while it rests on the right carry-over and records. After a correction or an
amendment, those that it touches are calculated again here, so that it reaches every later period.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

from django.db.models import Case, OuterRef, QuerySet, Subquery, When

from calc.decimals import show_rounded_up
from calc.questions.opening import opening_position
from monitoring.amendments.holds import Projects
from monitoring.models import Judgement, Outcome, Period
from monitoring.snapshots.cases import compute, credits_of, tree_of
from monitoring.snapshots.patches import as_amended
from monitoring.snapshots.taking import Snapshot

# A stored figure is rounded to six places, so a loss may be this much more.
ROUNDING = Fraction(1, 2_000_000)


@dataclass(frozen=True)
class CarriedPeriod:
    """One period, as it would be on what it should bring forward."""

    outcome: Outcome
    credits: int
    carried_forward: dict[str, Any]
    as_amended: int | None  # its credits on today's records, where those count for less


def _history(one: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """Of one meter. The lowest day fills a gap in export, and the highest one in consumption."""
    merged, days = {**other, **one}, [each.get("earlier_daily", {}) for each in (one, other)]
    for name, pick in (("lowest", min), ("highest", max)):
        if stated := [each[name] for each in days if name in each]:
            merged["earlier_daily"] = {**merged["earlier_daily"], name: pick(stated, key=Fraction)}
    if gaps := [each["earlier_gap"] for each in (one, other) if "earlier_gap" in each]:
        merged["earlier_gap"] = max(gaps)
    return merged


def less_favourable(one: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """Of two carry-overs, part by part. It equals the first where the second is nowhere worse."""
    merged = deepcopy(dict(one))
    if Fraction(other.get("deficit_tco2") or 0) > Fraction(one.get("deficit_tco2") or 0):
        merged["deficit_tco2"] = other["deficit_tco2"]
    for key, history in other.get("quantities", {}).items():
        quantities = merged.setdefault("quantities", {})
        quantities[key] = _history(quantities.get(key, {}), history)
    for site, plants in other.get("earlier_fuels", {}).items():
        for plant, fuels in plants.items():
            fired = merged.setdefault("earlier_fuels", {}).setdefault(site, {}).setdefault(plant, [])
            fired += [fuel for fuel in fuels if fuel not in fired]
    return merged


def _loss(results: Iterable[Mapping[str, Any]]) -> Fraction:
    tonnes = (Fraction(result["reductions_tco2"]) for result in results)
    return sum((ROUNDING - each for each in tonnes if each < 0), Fraction(0))


def _stored(outcome: Outcome) -> list[Mapping[str, Any]]:
    return [vintage.result for vintage in outcome.vintages.all()]


def _openings(period: Period, *snapshots: Snapshot) -> list[Mapping[str, Any]]:
    """As these have it, and as registered."""
    registration = period.project.registration
    assert registration is not None
    return [opening_position(tree_of(each)) for each in (*snapshots, registration.snapshot)]


def _uncertified(
    period: Period, brought: Sequence[Mapping[str, Any]], versions: Sequence[Sequence[Mapping[str, Any]]]
) -> str:
    """Figures that nobody certified repay no deficit and erase none, but every vintage's loss adds to it."""
    owed = max(Fraction(each.get("deficit_tco2") or 0) for each in brought)
    accepted = (move.submission.current_run.outcome for move in period.moves.filter(transition="accept"))
    return show_rounded_up(owed + max(map(_loss, [*versions, *map(_stored, accepted)])))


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
    deficit = _uncertified(run.period, starts, [stated or _stored(outcome), lowered])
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


def chains(projects: Projects) -> Iterator[CarriedPeriod]:
    """Those of whole projects, one after another."""
    results = _results().filter(run__period__project__in=projects)
    for _, of_one in groupby(results, lambda outcome: outcome.run.period.project_id):
        yield from _carried_periods(of_one)


def brought_forward(period: Period) -> dict[str, Any]:
    links = list(chain(period))
    return links[-1].carried_forward if links else {}
