"""Whether several projects' claims on one meter, invoice or file count anything twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import combinations, pairwise
from uuid import UUID

from calc.decimals import show, trim
from calc.parsing.periods import Period
from common import formats
from monitoring.metering.failed_calibrations import missed_failures
from monitoring.models import Reading
from phrases import _, joined, ngettext
from reference.vintages import DAY, length
from registry.models import Claim


@dataclass(frozen=True)
class Clash:
    finding: str
    facts: list[object]  # a code, and all that the finding states. Others open a cleared warning again
    claims: list[Claim]
    holds_issuance: bool = True
    doubted: Sequence[Claim] = ()  # if only some of the claims are


@dataclass(frozen=True)
class ClaimedDays:
    first: date
    last: date
    share: Fraction
    claim: Claim


def _runs(claims: Sequence[Claim], flow: str) -> Iterator[ClaimedDays]:
    for claim in claims:
        # A meter that is not pooled is wholly one project's, whatever it measures and in which direction.
        if claim.particulars["flow"] == flow or not claim.particulars["is_pooled"]:
            for first, last, share in claim.particulars["runs"]:
                yield ClaimedDays(date.fromisoformat(first), date.fromisoformat(last), Fraction(share), claim)


def _taken(runs: Sequence[ClaimedDays]) -> Fraction:
    """A project's delivery points add up. Two of its submissions are versions of one claim, and do not."""
    by_source: dict[tuple[UUID, UUID], Fraction] = defaultdict(Fraction)
    for run in runs:
        by_source[run.claim.project_id, run.claim.source_id] += run.share
    by_project: dict[UUID, Fraction] = defaultdict(Fraction)
    for (project, __), share in by_source.items():
        by_project[project] = max(by_project[project], min(share, Fraction(1)))
    return sum(by_project.values(), Fraction(0))


def _meter(claims: Sequence[Claim]) -> Clash | None:
    over: dict[date, Fraction] = {}
    involved: dict[UUID, Claim] = {}
    for flow in Reading.Direction.values:
        runs = list(_runs(claims, flow))
        cuts = sorted({day for run in runs for day in (run.first, run.last + DAY)})
        for first, following in pairwise(cuts):
            here = [run for run in runs if run.first <= first <= run.last]
            if (taken := _taken(here)) > 1:
                involved |= {run.claim.id: run.claim for run in here}
                for day in (first + DAY * number for number in range(length(first, following - DAY))):
                    over[day] = max(taken, over.get(day, taken))
    if not over:
        return None
    when = ngettext(
        "on {number} day, from {over} to {day}", "on {number} days, from {over} to {day}", len(over)
    ).format(number=formats.number(len(over)), over=formats.day(min(over)), day=formats.day(max(over)))
    facts: list[object] = ["meter", len(over), min(over), max(over)]
    if all(claim.particulars["is_pooled"] for claim in involved.values()):
        most = trim(show(max(over.values()) * 100, 3))
        facts.append(most)
        finding = _("The shares of this pooled meter exceed the whole {when}. They reach {most}%.").format(
            when=when, most=most
        )
    else:
        finding = _(
            "This meter is in more than one project {when}, and not all of them declare it as pooled."
        ).format(when=when)
    return Clash(finding, facts, list(involved.values()))


def _planned_meter(claims: Sequence[Claim]) -> Clash | None:
    """Only while a project has yet to submit the meter's readings. From then on, those decide."""
    latest: dict[UUID, str] = defaultdict(str)
    for claim in claims:
        latest[claim.project_id] = max(latest[claim.project_id], claim.particulars["submitted_to"])
    current = [
        claim
        for claim in claims
        if claim.particulars["in_service"] and claim.particulars["submitted_to"] == latest[claim.project_id]
    ]
    involved: dict[UUID, Claim] = {}
    starts = []
    for pair in combinations(current, 2):
        firsts, lasts = zip(*(claim.particulars["in_service"] for claim in pair), strict=True)
        is_settled = any(all(c.particulars[fact] for c in pair) for fact in ("is_pooled", "submitted_to"))
        if pair[0].project_id != pair[1].project_id and max(firsts) <= min(lasts) and not is_settled:
            involved |= {claim.id: claim for claim in pair}
            starts.append(max(firsts))
    if not involved:
        return None
    finding = _(
        "More than one project plans to use this meter from {day}, and not all of them declare it as pooled. "
        "Issuance will be held if they submit the same days."
    ).format(day=formats.day(min(starts)))
    return Clash(finding, ["planned", min(starts)], list(involved.values()), holds_issuance=False)


def _tested_meter(claims: Sequence[Claim]) -> Clash | None:
    """One project found the meter outside its class, and another's readings do not allow for that."""
    doubted, involved, found = [], dict[UUID, Claim](), set()
    for claim in (claim for claim in claims if claim.particulars["read"]):
        days, own = Period(*map(date.fromisoformat, claim.particulars["read"])), claim.particulars["tests"]
        others = [other for other in claims if other.project_id != claim.project_id]
        theirs = [test for other in others for test in other.particulars["tests"]]
        if missed := missed_failures(days, claim.particulars["class"], own, theirs):
            doubted.append(claim)
            involved |= {each.id: each for each in (claim, *others)}
            found |= {(test["date"], test["error"]) for test in missed}
    if not doubted:
        return None
    tests = (_("{error}% on {day}").format(error=error, day=formats.day(day)) for day, error in sorted(found))
    finding = _(
        "One project's certificate shows this meter outside its class ({tests}). Another project's readings "
        "from before that test do not allow for the error. Ask its verifier to obtain the test's result."
    ).format(tests=joined("; ", tests))
    return Clash(finding, ["tested", *sorted(found)], list(involved.values()), doubted=doubted)


def _file(claims: Sequence[Claim]) -> Clash | None:
    pooled: dict[UUID, set[str]] = defaultdict(set)
    for claim in claims:
        pooled[claim.project_id].update(claim.particulars["pooled"])
    if set.intersection(*pooled.values()):
        return None  # the meter's own shares decide
    if any(claim.particulars["measures"] for claim in claims):
        return Clash(_("The very same file is evidence in more than one project."), ["file"], list(claims))
    finding = _(
        "The same file is in more than one project, but gives no quantity. It may be a public document."
    )
    return Clash(finding, ["public"], list(claims), holds_issuance=False)


def _invoice(claims: Sequence[Claim]) -> Clash | None:
    """A short number with another quantity is another invoice, which the registry has not yet seen."""
    involved, quantities = dict[UUID, Claim](), set[str]()
    for one, other in combinations(claims, 2):
        ours, theirs = one.particulars, other.particulars
        by_number = ours["is_distinctive"] and theirs["is_distinctive"]
        by_quantity = all(ours.get(fact) == theirs.get(fact) for fact in ("quantity", "kind"))
        if one.project_id != other.project_id and (by_number or by_quantity):
            involved |= {one.id: one, other.id: other}
            if not by_number:
                quantities.add(ours["quantity"])
    days = formats.days(*claims[0].particulars["days"])
    finding = _("An invoice of this number, for {days}, is in more than one project.").format(days=days)
    return Clash(finding, ["invoice", *sorted(quantities)], list(involved.values())) if involved else None


def clash_of(claims: Sequence[Claim]) -> Clash | None:
    """These all have one key."""
    if len({claim.project_id for claim in claims}) < 2:
        return None
    if claims[0].kind == Claim.Kind.INVOICE:
        return _invoice(claims)
    if claims[0].kind == Claim.Kind.FILE:
        return _file(claims)
    if "tests" in claims[0].particulars:
        return _tested_meter(claims)
    return _planned_meter(claims) if "in_service" in claims[0].particulars else _meter(claims)
