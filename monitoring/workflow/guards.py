"""What must hold before a period is submitted, and before its ACVA or team changes."""

from collections.abc import Iterator

from django.utils import timezone

from accounts.models import Membership
from common import formats
from monitoring.amendments import in_question
from monitoring.lifecycle import WITH_THE_ACVA
from monitoring.models import Period, Status
from monitoring.periods.data_entry import date_faults
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from projects.engagements import current_engagement, objections_to
from projects.models import Engagement


def project_is_ready(period: Period) -> Iterator[str]:
    if not period.project.is_registered:
        yield _("The project is not registered yet. The registry must register it first.")
    if engagement := current_engagement(period.project):
        yield from objections_to(engagement.acva, period.project, by=period.end)
        if engagement.accepted_at is None:
            yield _("{acva} has not accepted your invitation yet.").format(acva=engagement.acva)
    else:
        yield _("No verifier is engaged. An admin or signatory can invite one on the project's page.")


def dates_hold(period: Period) -> Iterator[str]:
    yield from dict.fromkeys(fault for _, fault in date_faults(period))
    if period.end >= timezone.localdate():
        yield _("The period is not over. It can be submitted after {end}.").format(
            end=formats.day(period.end)
        )


def previous_period_has_a_result(period: Period) -> Iterator[str]:
    if previous := period.previous:
        submission = previous.latest_submission
        if submission is None:
            yield _("Periods are reported in order. Submit period {previous_number} first.").format(
                previous_number=previous.number
            )
        elif submission.current_run.result is None:
            yield _("Period {previous_number} is still being calculated. Try again in a moment.").format(
                previous_number=previous.number
            )


def data_is_complete(period: Period) -> list[str]:
    return DraftPeriod(period).obstacles


def besides_the_data(period: Period) -> list[str]:
    return [*project_is_ready(period), *dates_hold(period), *previous_period_has_a_result(period)]


def submission_is_this_agencys(period: Period) -> Iterator[str]:
    if period.submissions.values_list("engagement__ended_at", flat=True).last():
        yield _("The last submission went to another agency. Wait for the entity to submit to yours.")


def keep_the_submitted_days(actor: Membership, period: Period) -> None:
    period.start, period.end = period.submissions.values_list("start", "end").latest("number")
    period.save(update_fields=["start", "end"])


def report_certifies_too_much(period: Period) -> Iterator[str]:
    if not in_question.must_be_corrected(period):
        yield _(
            "A report can be set aside only once a correction or amendment shows that it certifies too much."
        )


def nothing_is_under_way(engagement: Engagement) -> Iterator[str]:
    under_way = engagement.project.periods.filter(status__in=[*WITH_THE_ACVA, Status.RETURNED, Status.SIGNED])
    for period in under_way if engagement.accepted_at else ():
        is_signed = period.status == Status.SIGNED
        way_out = (
            _("Wait for the registry's decision") if is_signed else _("The entity must withdraw it first")
        )
        yield _("{acva} is verifying period {period_number}. {way_out}.").format(
            acva=engagement.acva, period_number=period.number, way_out=way_out
        )


def no_report_names_the_team(engagement: Engagement) -> Iterator[str]:
    for period in engagement.project.periods.filter(status=Status.TECHNICAL_REVIEW):
        yield _(
            "Period {period_number}'s report names the team. Take it back from technical review first."
        ).format(period_number=period.number)
