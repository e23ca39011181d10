"""What must hold before a report goes to technical review, and again when it is signed."""

from collections.abc import Iterator

from common import formats
from monitoring import runs
from monitoring.lifecycle import guards
from monitoring.models import Period, Status
from projects.engagements import objections_to
from verification.review import Review

GATED = ("send-for-technical-review", "sign")


@guards(*GATED)
def submission_is_verified(period: Period) -> Iterator[str]:
    submission = period.latest_submission
    assert submission is not None
    if unsettled := Review(submission).unsettled:
        yield f"{formats.count(len(unsettled), 'parameter')} must still be approved."
    run = submission.current_run
    if run.result is None:
        yield "The calculation has not finished. The result page shows how it stands."
    elif run.result.faults:
        yield "The calculation was refused. The result page says why; return the period to have it corrected."
    elif not runs.is_current(run):
        yield "What the previous period carries over has changed. Recalculate, on the result page."
    yield from objections_to(submission.engagement.acva, period.project)


@guards(*GATED)
def overdue_meters_are_tested(period: Period) -> Iterator[str]:
    """No reason lifts this check while the meter can still be tested."""
    submission = period.latest_submission
    assert submission is not None
    outcome, rows = submission.current_run.result, submission.snapshot["parameters"]
    gone = {row["item"] for row in rows if (row["field"], row["value"]) == ("testable", "no")}
    overdue = (check for check in outcome.checks if check["code"] == "calibration_overdue") if outcome else ()
    for meter in dict.fromkeys(check["where"] for check in overdue if check["item"] not in gone):
        yield f"{meter} is overdue for calibration. Return the period, so that the entity has it tested."


@guards(*GATED)
def previous_period_is_accepted(period: Period) -> Iterator[str]:
    if (previous := period.previous) and previous.status != Status.ACCEPTED:
        yield f"This result builds on period {previous.number}, which the registry has not accepted yet."
