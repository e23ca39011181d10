"""What keeps each period under one version of the plan: the one that is in force on all its days."""

from collections.abc import Iterator
from datetime import date

from common import formats
from monitoring.lifecycle import guards
from monitoring.models import EDITABLE, Period, Status, Submission
from monitoring.snapshots import plan_version_of
from projects.models import Project, Revision
from projects.revisions import DAY_GUARDS, REACHED, SENDING_GUARDS
from projects.versions import open_revision, version_on
from reference.vintages import DAY


def revision_reaching(period: Period) -> Revision | None:
    """An open revision that would apply to some of the period's days."""
    revision = open_revision(period.project)
    return revision if revision and revision.applies_from <= period.end else None


@guards("submit", "resubmit")
def plan_is_settled(period: Period) -> Iterator[str]:
    if revision := revision_reaching(period):
        way_out = (
            "Send it to the registry, or abandon it" if revision.is_editable else "Wait for the registry"
        )
        yield (
            f"Revision {revision.number} of the plan would apply from {formats.day(revision.applies_from)}, "
            f"and is not approved. {way_out}."
        )


@guards("resume")
def submission_follows_the_plan(period: Period) -> Iterator[str]:
    last = period.latest_submission
    if last and plan_version_of(last.snapshot) != version_on(period.project, last.end):
        yield "The plan for these days has been revised since the last submission. Wait for the next."


def no_submitted_day_is_reached(project: Project, day: date) -> Iterator[str]:
    fixed = project.periods.exclude(status__in=[*EDITABLE, Status.DISCARDED])
    if period := fixed.filter(end__gte=day).last():
        yield (
            f"Period {period.number} runs to {formats.day(period.end)}, and was submitted under the plan "
            f"as it stands. A revision can apply from {formats.day(period.end + DAY)}, or earlier only "
            "once the periods that it reaches are returned or withdrawn."
        )


def no_period_straddles(project: Project, day: date) -> Iterator[str]:
    for period in project.periods.filter(status__in=EDITABLE, start__lt=day, end__gte=day):
        first = formats.day(period.start)
        way_out = f"Change its last day to {formats.day(day - DAY)}, or apply the revision from {first}"
        if period.siblings.filter(number__gt=period.number, submissions__isnull=False).exists():
            way_out = f"Apply the revision from {first}, or from {formats.day(period.end + DAY)}"
        yield f"Period {period.number} runs across {formats.day(day)}, and a period has one plan. {way_out}."


def submitted_before(project: Project, day: date) -> Iterator[str]:
    sent = Submission.objects.filter(period__project=project, end__gte=day).order_by(
        "period__number", "number"
    )
    for number, (start, end) in {
        n: days for n, *days in sent.values_list("period__number", "start", "end")
    }.items():
        yield (
            f"It reaches back over period {number} ({formats.days(start, end)}), which has been submitted "
            "under the earlier plan, so its result there is already known."
        )


DAY_GUARDS.append(no_submitted_day_is_reached)
SENDING_GUARDS.append(no_period_straddles)
REACHED.append(submitted_before)
