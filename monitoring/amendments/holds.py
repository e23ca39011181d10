"""The amendments that hold a period, and every later one."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from monitoring.models import EDITABLE, Impact, Status, Submission
from projects.access import ProjectIds


def _is_standing(via: str = "") -> Q:
    """A period's latest submission, unless the period is back with its entity."""
    later = Submission.objects.filter(period=OuterRef(f"{via}period"), number__gt=OuterRef(f"{via}number"))
    return ~Q((f"{via}period__status__in", [*EDITABLE, Status.DISCARDED])) & ~Q(Exists(later))


def standing_submissions(projects: ProjectIds) -> QuerySet[Submission]:
    standing = Submission.objects.filter(_is_standing(), period__project__in=projects)
    return standing.select_related("period__project", "period__scheme").order_by("period__number")


def all_holds() -> QuerySet[Impact]:
    """Not shown to be harmless, not assessed, and on a submission that still stands."""
    is_adverse = Q(judgement=None) | Q(judgement__holds=True)
    return Impact.objects.filter(is_adverse, _is_standing("submission__"), amendment__assessment=None)


def holds_in(projects: ProjectIds) -> QuerySet[Impact]:
    held = all_holds().filter(amendment__project__in=projects)
    held = held.select_related("amendment", "judgement", "submission__period")
    return held.defer("stored_patch", "submission__stored_snapshot").order_by(
        "submission__period__number", "amendment__number"
    )
