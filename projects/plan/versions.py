"""Which version of the monitoring plan is in force when. Version 0 is the registered one."""

from datetime import date

from django.utils import timezone

from common import formats
from phrases import _
from projects.crediting import crediting_periods
from projects.models import Project, Revision
from reference.vintages import DAY
from snapshots.schema import ApprovedRevision

_IS_ANOTHER = _("With another answer it would be another {}. In a revision, retire it and add a new one.")
# The options that not even a revision changes, and why.
NEVER_REVISED = {
    "fuel_mix": _("The methodology does not let this approach change, even by a revision."),
    "role": _IS_ANOTHER.format("source"),
    "fuel": _IS_ANOTHER.format("fuel"),
    "sign": _IS_ANOTHER.format(_("metering point")),
}
# Of those, the ones that hold only for a crediting period (BM-T-003 para 22).
CHOSEN_AT_RENEWAL = ("fuel_mix",)


def approved_revisions(project: Project) -> list[Revision]:
    """In order: the first makes version 1. None applies from an earlier day than the one before it."""
    return list(project.revisions.filter(status=Revision.Status.APPROVED))


def open_revision(project: Project) -> Revision | None:
    return project.revisions.filter(status__in=Revision.OPEN).first()


def version_on(project: Project, day: date) -> int:
    return project.revisions.filter(status=Revision.Status.APPROVED, applies_from__lte=day).count()


def days_of(project: Project, version: int) -> str:
    """An approved version's days, in words."""
    held = crediting_periods(project)
    starts = [revision.applies_from for revision in approved_revisions(project)]
    first, after = [held[0].start, *starts, held[-1].end + DAY][version : version + 2]
    return formats.days(first, after - DAY) if first < after else _("no day: a revision has replaced it")


def statement_of(revision: Revision) -> ApprovedRevision:
    """An approved revision, as a period's snapshot and its reports state it."""
    sent = revision.snapshot
    statement: ApprovedRevision = {
        "id": str(revision.id),
        "approved_on": timezone.localdate(revision.status_since).isoformat(),
        "remarks": revision.remarks,
        "outside_reference": revision.outside_reference,
        "number": sent["number"],
        "applies_from": sent["applies_from"],
        "reason": sent["reason"],
        "changes": sent["changes"],
    }
    if "renewal" in sent:
        statement["renewal"] = sent["renewal"]
    return statement
