"""What must hold before a report goes to technical review, and again when it is signed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.urls import reverse

from calc import ENGINE_VERSION
from common import formats
from monitoring.amendments import in_question
from monitoring.amendments.hard_blocks import hard_blocks_of
from monitoring.checks.calibration import overdue_meters
from monitoring.checks.counted_twice import meters_counted_twice
from monitoring.models import ACCEPTED, Amendment, Period, Submission
from monitoring.results import runs
from monitoring.snapshotting.patches import as_amended
from phrases import _, ngettext
from projects.engagements import objections_to, works_for_entity
from verification.casework import visits
from verification.casework.working_file import casework_of
from verification.models import POSITIVE
from verification.review import threads
from verification.review.draft_findings import drafts_of
from verification.review.parameters import Review

Faults = Iterator[str]


def _impartial(submission: Submission) -> Faults:
    for member, declaration in submission.engagement.members():
        if declaration is None:
            yield _("{member} has not declared impartiality.").format(member=member)
        if works_for_entity(member, submission.period.project):
            yield _("{member} is or was a member of the entity, and must leave the team.").format(
                member=member
            )
    yield from objections_to(submission.engagement.acva, submission.period.project, by=submission.end)


def _planned(submission: Submission) -> Faults:
    casework = casework_of(submission)
    if not (casework.plan and casework.risks):
        yield _("Record the verification plan, and at least one risk.")


def _calculated(submission: Submission) -> Faults:
    run = submission.current_run
    if run.result is None:
        yield _("The calculation has not finished. The result page shows how it stands.")
    elif run.result.faults:
        yield _(
            "The calculation was refused. The result page says why; return the period to have it corrected."
        )
    elif run.result.engine != ENGINE_VERSION:
        yield _(
            "Satyapan's calculation rules have changed since this result. Recalculate, on the result page."
        )
    elif not runs.is_current(run):
        yield _("What the previous period carries over has changed. Recalculate, on the result page.")


def earlier_periods_stand(period: Period) -> Faults:
    for earlier in period.siblings.filter(number__lt=period.number):
        if earlier.status not in ACCEPTED:
            yield _(
                "This result builds on period {earlier_number}, which the registry has not accepted yet."
            ).format(earlier_number=earlier.number)


def _reviewed(submission: Submission) -> Faults:
    if unsettled := Review(submission).unsettled:
        yield ngettext(
            "{number} parameter must still be approved.",
            "{number} parameters must still be approved.",
            len(unsettled),
        ).format(number=formats.number(len(unsettled)))


def _unchanged(submission: Submission) -> Faults:
    """A review that was resumed without an answer may be of data that the entity has since corrected."""
    if submission.impacts.filter(
        amendment__cause=Amendment.Cause.RETURNED, judgement__is_routine=False
    ).exists():
        yield _("The entity has changed its data since this submission. Return it, to be resubmitted.")


def _amended_beyond_reason(submission: Submission) -> Faults:
    """What the submission itself has, other conditions report."""
    if submission.impacts.exists():
        run = submission.current_run
        submitted = hard_blocks_of(run, submission.snapshot)
        for fault in (
            fault for fault in hard_blocks_of(run, as_amended(submission)) if fault not in submitted
        ):
            yield _("After an amendment, no reason or assessment lifts this: {fault}").format(fault=fault)


def _findings_closed(submission: Submission) -> Faults:
    outstanding = [thread for thread in threads.of_period(submission.period) if thread.is_outstanding]
    if own := threads.names(thread for thread in outstanding if not thread.is_inherited):
        yield _("Still open: {own}.").format(own=own)
    if inherited := threads.names(thread for thread in outstanding if thread.is_inherited):
        yield _("Inherited, and still to be assessed: {inherited}.").format(inherited=inherited)


def _drafts_disposed_of(submission: Submission) -> Faults:
    if waiting := sum(draft.disposal is None for draft in drafts_of(submission)):
        yield ngettext(
            "{number} drafted finding must be raised or dismissed.",
            "{number} drafted findings must be raised or dismissed.",
            waiting,
        ).format(number=formats.number(waiting))


def _visited(submission: Submission) -> Faults:
    if not casework_of(submission).visits and (why := visits.why_due(submission)):
        yield _("A site visit is due, because {why}. Record it.").format(why=why)


def _meters_tested(submission: Submission) -> Faults:
    outcome = submission.current_run.result
    for meter in overdue_meters(submission.snapshot, outcome.checks if outcome else ()):
        yield _(
            "{meter} is overdue for calibration. Return the period, so that the entity has it tested."
        ).format(meter=meter)


def _meters_count_once(submission: Submission) -> Faults:
    for fault in meters_counted_twice(submission.snapshot):
        yield _("No reason lifts this. Return the period, and tell the entity: {fault}").format(fault=fault)


@dataclass(frozen=True)
class Condition:
    name: str
    faults: Callable[[Submission], Faults]
    route: str  # the period's page on which to meet it
    binds_every_opinion: bool = False


CONDITIONS = (
    Condition(_("The team is impartial, and the agency accredited"), _impartial, "casework", True),
    Condition(_("The plan and its risks are recorded"), _planned, "casework", True),
    Condition(_("The result is calculated, and current"), _calculated, "period-result", True),
    Condition(_("Earlier periods are accepted"), lambda s: earlier_periods_stand(s.period), "period", True),
    Condition(
        _("No amendment or correction puts the result in question"),
        lambda s: iter(in_question.obstacles(s.period)),
        "period",
        True,
    ),
    Condition(_("Any site visit that is due is recorded"), _visited, "casework"),
    Condition(_("Every parameter has been reviewed"), _reviewed, "parameters"),
    Condition(_("The submission is the entity's latest data"), _unchanged, "period"),
    Condition(_("Amendments leave no fault that must be put right"), _amended_beyond_reason, "period"),
    Condition(_("Every drafted finding is raised or dismissed"), _drafts_disposed_of, "findings"),
    Condition(_("No CAR or CL is open, and inherited FARs are assessed"), _findings_closed, "findings"),
    Condition(_("No meter that can be tested is overdue"), _meters_tested, "period-result"),
    Condition(_("No meter is counted twice"), _meters_count_once, "period-result"),
)


def gate(submission: Submission) -> list[tuple[Condition, list[str], str]]:
    """Each condition of the chosen opinion, with what stands in its way and where to go."""
    is_positive = casework_of(submission).opinion in POSITIVE
    return [
        (condition, list(condition.faults(submission)), reverse(condition.route, args=[submission.period_id]))
        for condition in CONDITIONS
        if is_positive or condition.binds_every_opinion
    ]


def gate_is_clear(period: Period) -> list[str]:
    return [fault for _, faults, _ in gate(period.submissions.latest("number")) for fault in faults]
