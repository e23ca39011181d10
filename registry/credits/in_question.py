"""Which issued credits are in question. Every page and export asks here, so that all give one answer."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import F, Sum

from monitoring.amendments import in_question
from monitoring.models import Status
from projects.access import ProjectIds
from registry.models import Issuance
from verification.models import Report


def periods_in_question(projects: ProjectIds) -> set[UUID]:
    """Those whose figures are, and those whose credits rest on a report that no longer stands."""
    unsettled = Issuance.objects.filter(period__project__in=projects).exclude(period__status=Status.ISSUED)
    return in_question.periods_in_question(projects) | set(unsettled.values_list("period", flat=True))


def credits_in_question(projects: ProjectIds) -> dict[UUID, int]:
    """By project, of those that are in force."""
    if not (periods := periods_in_question(projects)):
        return {}
    issued = Issuance.objects.filter(period__in=periods).order_by().values_list("period__project")
    return {key: int(net) for key, net in issued.annotate(net=Sum(F("issued") - F("cancelled")))}


def marked(issuances: Iterable[Issuance]) -> list[Issuance]:
    """Each gains `is_in_question`."""
    listed = list(issuances)
    periods = periods_in_question({issuance.period.project_id for issuance in listed}) if listed else set()
    for issuance in listed:
        issuance.is_in_question = issuance.period_id in periods
    return listed


def is_in_question(report: Report) -> bool:
    """Of a report that stands. A correction is not, only because the difference is still to be issued."""
    return report.is_live and report.period_id in in_question.periods_in_question([report.period.project_id])
