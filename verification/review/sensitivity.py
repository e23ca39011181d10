"""The worker's weighing of each parameter: what a 1% error in it would move, and what its last change did."""

from decimal import Decimal
from fractions import Fraction
from uuid import UUID

from calc.decimals import show
from jobs import queue
from monitoring.models import Run
from monitoring.results.trials import scaled, trial
from snapshots.schema import Row
from snapshots.values import without_whole_bills
from verification.models import Weighing
from verification.review.parameters import Review

JOB = "run.weigh"
# The second serves where the first is refused, as for a share of 100%.
ERRORS = (Decimal("1.01"), Decimal("0.99"))


def request_weighing(run: Run) -> None:
    """The caller holds the project's lock."""
    if not Weighing.objects.filter(run=run).exists():
        Weighing.objects.create(run=run, job=queue.enqueue(JOB, run.id))


def _weight(run: Run, row: Row, actual: Fraction) -> str | None:
    for factor in ERRORS:
        if (value := scaled(row, factor)) is None:
            break
        if (reductions := trial(run, {row["key"]: value}).reductions) is not None:
            return show(abs(reductions - actual))
    return None


def weigh(run_id: UUID) -> None:
    run = Run.objects.select_related("submission").get(id=run_id)
    actual = trial(run, {}).reductions
    assert run.submission is not None and actual is not None
    weights = {row["key"]: _weight(run, row, actual) for row in run.snapshot["parameters"]}
    effects = {}
    for before, after in Review(run.submission).changes:
        if before and after and without_whole_bills(before) != without_whole_bills(after):
            reverted = trial(run, {after["key"]: before["value"]}).reductions
            effects[after["key"]] = None if reverted is None else show(actual - reverted)
    Weighing.objects.filter(run=run).update(weights=weights, effects=effects)
