"""What keeps each period under one version of the plan: the one that is in force on all its days."""

from collections.abc import Iterator
from datetime import date

from common import formats
from monitoring.models import EDITABLE, Period, Status, Submission
from monitoring.snapshotting.taking import plan_version_of
from phrases import _
from projects.models import Project, Revision
from projects.plan.versions import open_revision, version_on
from reference.vintages import DAY


def revision_reaching(period: Period) -> Revision | None:
    """An open revision that would apply to some of the period's days."""
    revision = open_revision(period.project)
    return revision if revision and revision.applies_from <= period.end else None


def plan_is_settled(period: Period) -> Iterator[str]:
    if revision := revision_reaching(period):
        way_out = (
            _("Send it to the registry, or abandon it")
            if revision.is_editable
            else _("Wait for the registry")
        )
        yield _(
            "Revision {revision_number} of the plan would apply from {applies_from}, and is not approved. "
            "{way_out}."
        ).format(
            revision_number=revision.number, applies_from=formats.day(revision.applies_from), way_out=way_out
        )


def submission_follows_the_plan(period: Period) -> Iterator[str]:
    last = period.latest_submission
    if last and plan_version_of(last.snapshot) != version_on(period.project, last.end):
        yield _("The plan for these days has been revised since the last submission. Wait for the next.")


def no_submitted_day_is_reached(project: Project, day: date) -> Iterator[str]:
    fixed = project.periods.exclude(status__in=[*EDITABLE, Status.DISCARDED])
    if period := fixed.filter(end__gte=day).last():
        yield _(
            "Period {period_number} runs to {end}, and was submitted under the plan as it stands. A "
            "revision can apply from {period_end}, or earlier only once the periods that it reaches are "
            "returned or withdrawn."
        ).format(
            period_number=period.number, end=formats.day(period.end), period_end=formats.day(period.end + DAY)
        )


def no_period_straddles(project: Project, day: date) -> Iterator[str]:
    for period in project.periods.filter(status__in=EDITABLE, start__lt=day, end__gte=day):
        first = formats.day(period.start)
        way_out = _("Change its last day to {day}, or apply the revision from {first}").format(
            day=formats.day(day - DAY), first=first
        )
        if period.siblings.filter(number__gt=period.number, submissions__isnull=False).exists():
            way_out = _("Apply the revision from {first}, or from {end}").format(
                first=first, end=formats.day(period.end + DAY)
            )
        yield _("Period {period_number} runs across {day}, and a period has one plan. {way_out}.").format(
            period_number=period.number, day=formats.day(day), way_out=way_out
        )


def submitted_before(project: Project, day: date) -> Iterator[str]:
    sent = Submission.objects.filter(period__project=project, end__gte=day).order_by(
        "period__number", "number"
    )
    for number, (start, end) in {
        n: days for n, *days in sent.values_list("period__number", "start", "end")
    }.items():
        yield _(
            "It reaches back over period {number} ({days}), which has been submitted under the earlier "
            "plan, so its result there is already known."
        ).format(number=number, days=formats.days(start, end))
