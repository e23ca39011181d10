"""Whether a period rests on an earlier one whose report has been withdrawn or corrected."""

from collections.abc import Iterator
from dataclasses import dataclass

from common import formats
from monitoring import runs
from monitoring.cases import compute
from monitoring.models import Period, Status

SIGNED = (Status.SIGNED, Status.ACCEPTED)


@dataclass(frozen=True)
class Flag:
    message: str
    must_be_corrected: bool = False
    is_harmless: bool = False


def _under_correction(period: Period) -> Iterator[Flag]:
    earlier = period.siblings.filter(number__lt=period.number, moves__transition="retract")
    for other in earlier.exclude(status=Status.ACCEPTED).distinct():
        yield Flag(
            f"The report on period {other.number} was withdrawn, and its correction is not yet accepted. "
            "This period builds on it, so its result may change."
        )


def outdated(period: Period) -> Flag | None:
    """For a signed period, what the carry-over as it now stands would do."""
    submission = period.latest_submission
    if period.status not in SIGNED or submission is None or runs.is_current(run := submission.current_run):
        return None
    vintages = list(compute(run.snapshot, run.doubts, runs.brought_forward(period)))
    credits = sum(vintage.result.credits for vintage in vintages if vintage.result)
    start = f"What period {period.number} brought forward has since been corrected."
    if (credits, vintages[-1].carried_forward) == (run.outcome.credits, run.outcome.carried_forward):
        return Flag(f"{start} That changes neither its credits nor what it carries over.", is_harmless=True)
    effect = "what it carries over would change"
    if credits != run.outcome.credits:
        effect = f"it would give {formats.count(credits, 'credit')}, not {run.outcome.credits:,}"
    return Flag(
        f"{start} On the new figures {effect}, so its report must be withdrawn and corrected too.",
        must_be_corrected=True,
    )


def flags(period: Period) -> list[Flag]:
    return [*_under_correction(period), *filter(None, [outdated(period)])]
