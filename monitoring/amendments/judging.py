"""Whether an amendment is harmless to one submission. Nothing is saved here.

It is judged alone, so that a kinder change cannot hide it. It is also judged on top of the earlier ones,
because two changes that are each harmless can do harm together.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from calc.amended_carry_over import less_favourable
from calc.checks import Severity
from calc.questions.model import Origin, QuestionKind
from monitoring.amendments.hard_blocks import faults_in
from monitoring.amendments.later_days import later_items
from monitoring.checks import all_checks
from monitoring.checks.methodology import TO_BE_EXPLAINED
from monitoring.models import Judgement, Outcome, Run
from monitoring.snapshotting.cases import compute, credits_of
from monitoring.snapshotting.patches import is_same, patched, with_whole_items
from snapshots.schema import Patch, Snapshot
from snapshots.values import doubtable_claims, rows_by_key

Finding = Mapping[str, Any]  # a fault or a check
# On a later certificate, this would hide a failed test.
OTHER_SERIAL = "certificate_for_other_meter"


@dataclass(frozen=True)
class Recalculation:
    credits: int | None  # None if the calculation is refused
    tonnes: list[Fraction]  # by vintage
    vintages: dict[str, int]  # their credits
    carried: dict[str, Any]
    faults: list[Finding]
    blocking: list[Finding]
    hard_blocks: list[str]

    @property
    def deficit(self) -> Fraction:
        return Fraction(self.carried.get("deficit_tco2") or 0)

    def is_below(self, other: "Recalculation") -> bool:
        if self.credits is None or other.credits is None:
            return False
        return self.credits < other.credits or self.deficit > other.deficit or bool(self.lowered(other))

    def lowered(self, other: "Recalculation") -> list[list[Any]]:
        """Each vintage with fewer credits, with the other's and its own. Serials are issued by vintage."""
        both = ((label, other.vintages.get(label, 0), own) for label, own in self.vintages.items())
        return [[label, theirs, own] for label, theirs, own in both if own < theirs]


def _figures(run: Run, snapshot: Snapshot, doubts: Sequence[Sequence[str]] | None = None) -> Recalculation:
    vintages = compute(snapshot, run.doubts if doubts is None else doubts, run.brought_forward)
    # What a later certificate still lacks is for the period that it belongs to.
    later = later_items(run.snapshot, snapshot)
    checks = (
        c for c in all_checks(snapshot, vintages) if c["item"] not in later or c["code"] == OTHER_SERIAL
    )
    return Recalculation(
        credits_of(vintages),
        [vintage.result.reductions_tco2 for vintage in vintages if vintage.result],
        {vintage.vintage: vintage.result.credits for vintage in vintages if vintage.result},
        dict(vintages[-1].carried_forward),
        [fault for vintage in vintages for fault in vintage.faults],
        [check for check in checks if check["severity"] == Severity.BLOCKING],
        faults_in(snapshot, vintages),
    )


def _stored(outcome: Outcome) -> Recalculation:
    return Recalculation(
        outcome.credits, [], {}, outcome.carried_forward, outcome.faults, list(outcome.blocking_checks), []
    )


def _words(finding: Finding) -> str:
    return f"{finding.get('where') or ''}: {finding['message']}".lstrip(": ")


def _new(found: Sequence[Finding], *known: Sequence[Finding]) -> list[str]:
    """A check with other figures in it is new: no reason that a verifier gave was about those."""
    old = {(f.get("code"), f.get("key"), f["message"]) for findings in known for f in findings}
    return [_words(f) for f in found if (f.get("code"), f.get("key"), f["message"]) not in old]


def _counts_for_less(today: Recalculation, submitted: Recalculation) -> bool:
    if today.credits is None:
        return False
    has_fewer_tonnes = any(now < then for now, then in zip(today.tonnes, submitted.tonnes, strict=False))
    carries_less = less_favourable(submitted.carried, today.carried) != submitted.carried
    return has_fewer_tonnes or carries_less or today.is_below(submitted)


def _comparisons(
    run: Run, amended: Snapshot, today: Recalculation, submitted: Recalculation
) -> Iterator[tuple[Recalculation, Recalculation]]:
    yield today, submitted
    if run.result:
        yield today, _stored(run.result)
    # The verifier may yet raise a doubt, or lift one.
    claims = doubtable_claims(run.snapshot)
    for doubts in ([], claims) if claims else ():
        yield _figures(run, amended, doubts), _figures(run, run.snapshot, doubts)


def _judgement(
    submitted: Recalculation, worse: Sequence[Recalculation], today: Recalculation, **found: Any
) -> Judgement:
    below = [figures for figures in worse if figures.is_below(submitted)]
    lowest = min(below, key=lambda figures: (figures.credits, -figures.deficit), default=submitted)
    judgement = Judgement(
        submitted_credits=submitted.credits,
        submitted_deficit=submitted.carried.get("deficit_tco2") or "0",
        credits=lowest.credits,
        deficit=lowest.carried.get("deficit_tco2") or "0",
        lowered_vintages=lowest.lowered(submitted),
        credits_today=today.credits,
        **found,
    )
    judgement.holds = bool(worse or judgement.faults or judgement.blocking)
    return judgement


def _combined(before: Snapshot, patch: Patch) -> Patch:
    """The earlier state of each parameter that adds up several records, which one patch cannot part."""
    rows = rows_by_key(before)
    held = (rows[key] for key in patch["rows"] if key in rows)
    return Patch(
        items={},
        rows={
            r["key"]: r for r in held if r["kind"] == QuestionKind.METERED or r["origin"] == Origin.DELIVERIES
        },
    )


def judge(run: Run, before: Snapshot, patch: Patch, lacking: Sequence[str] = ()) -> Judgement:
    """`before` is the run's submission with every earlier amendment, and `lacking` the answers now missed."""
    known: list[tuple[Snapshot, Recalculation]] = []

    def figures(snapshot: Snapshot) -> Recalculation:
        """Most often the earlier amendments change nothing here, and five calculations are two."""
        for other, found in known:
            if other == snapshot:
                return found
        known.append((snapshot, _figures(run, snapshot)))
        return known[-1][1]

    amended, frozen = patched(before, patch), rows_by_key(run.snapshot)
    submitted, earlier, today = figures(run.snapshot), figures(before), figures(amended)
    start = figures(patched(run.snapshot, _combined(before, patch)))
    alone = figures(patched(run.snapshot, with_whole_items(patch, run.snapshot, amended)))
    restores = all(is_same(row, frozen.get(key)) for key, row in patch["rows"].items())
    has_moved = (alone.tonnes, alone.deficit) != (start.tonnes, start.deficit)
    worse = []
    if has_moved and alone.is_below(submitted):
        worse.append(alone)
    # A gain that nobody has verified pays for no loss. Only going back to what was submitted may undo it.
    has_fallen = today.is_below(earlier) if earlier.credits is not None else today.is_below(submitted)
    if has_fallen and (today.is_below(submitted) or not restores):
        worse.append(today)
    faults = [*map(str, lacking), *map(_words, alone.faults), *_new(today.faults, earlier.faults)]
    blocking = _new(alone.blocking, submitted.blocking, start.blocking)
    blocking += _new(today.blocking, submitted.blocking, earlier.blocking)
    if not blocking:  # most come with a check of their own
        blocking = [
            fault for fault in today.hard_blocks if fault not in submitted.hard_blocks + earlier.hard_blocks
        ]
    return _judgement(
        submitted,
        worse,
        today,
        faults=list(dict.fromkeys(faults)),
        blocking=list(dict.fromkeys(blocking)),
        counts_for_less=any(_counts_for_less(*pair) for pair in _comparisons(run, amended, today, submitted)),
    )


def judge_rules(run: Run, amended: Snapshot, missed: Sequence[str] = ()) -> Judgement:
    """Today's rules on what was submitted, against the stored result. A check's words may have changed."""
    now, today = _figures(run, run.snapshot), _figures(run, amended)
    stored = _stored(run.result) if run.result and not run.result.faults else now
    raised = {(check["code"], check.get("key")) for check in stored.blocking}
    # A check that only asks how the verifier worked says nothing against a period that was checked before it.
    against = (check for check in now.blocking if check["code"] not in TO_BE_EXPLAINED)
    blocking = [_words(check) for check in against if (check["code"], check.get("key")) not in raised]
    return _judgement(
        stored,
        [now] if now.is_below(stored) else [],
        today,
        faults=list(map(_words, now.faults)) if stored.credits is not None else [],
        blocking=blocking or list(missed),
        counts_for_less=any(_counts_for_less(*pair) for pair in _comparisons(run, amended, today, now)),
    )
