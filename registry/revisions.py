"""The registry's side of revising a monitoring plan. It reads only what was sent."""

from collections.abc import Iterator
from uuid import UUID

from django.db import transaction

from accounts.models import Kind, Membership, Role
from accounts.organisations.hosting import outside_registry
from accounts.services import require
from common import formats
from common.errors import Refused, Stale
from phrases import _
from projects.models import Revision
from projects.revisions import proposing
from projects.revisions.access import revisions_visible_to, visible_revision
from registry.models import OutsideRecord
from registry.outside_decisions import OutsideDecision, keep
from verification.worklist import WorkItem

NEXT_ON_REVISION: dict[str, tuple[Kind, str]] = {
    Revision.Status.DRAFT: (Kind.ENTITY, _("finish the revision and send it to the registry")),
    Revision.Status.RETURNED: (Kind.ENTITY, _("correct the revision and send it again")),
    Revision.Status.WITHDRAWN: (Kind.ENTITY, _("send the revision again, or abandon it")),
    Revision.Status.SUBMITTED: (Kind.REGISTRY, _("approve the revision or return it")),
}


def revisions_waiting_for(actor: Membership, most: int) -> Iterator[WorkItem]:
    statuses = [status for status, (kind, _) in NEXT_ON_REVISION.items() if kind == actor.kind]
    waiting = revisions_visible_to(actor).filter(status__in=statuses).select_related("project")
    for revision in waiting.order_by("status_since")[:most]:
        yield WorkItem(
            revision.project.title,
            revision.title,
            NEXT_ON_REVISION[revision.status][1],
            revision.status_since,
            revision.get_absolute_url(),
        )


def undecidable(revision: Revision) -> list[str]:
    if revision.status == Revision.Status.SUBMITTED:
        return []
    return [
        _("This revision is not awaiting a decision: its status is “{status}”.").format(
            status=revision.get_status_display()
        )
    ]


def obstacles(revision: Revision) -> list[str]:
    """What stands in the way of approval. A verifier may have resumed a period since it was sent."""
    return undecidable(revision) or proposing.faults(revision)


def _awaiting(actor: Membership, revision_id: UUID, seen: int) -> Revision:
    revision = visible_revision(actor, revision_id, lock=True)
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("decide on a revision"))
    if reasons := undecidable(revision):
        raise Refused(*reasons)
    if revision.sent is None or seen != revision.sent.number:
        raise Stale(_("The revision"))
    return revision


@transaction.atomic
def approve_revision(
    actor: Membership,
    revision_id: UUID,
    *,
    seen: int,
    remarks: str = "",
    outside: OutsideDecision | None = None,
) -> Revision:
    """`seen` is the number of the sending that was read."""
    revision = _awaiting(actor, revision_id, seen)
    if in_the_way := obstacles(revision):
        raise Refused(*in_the_way)
    if proposing.cautions(revision) and not remarks.strip():
        raise Refused(_("Say why you approve it in spite of the points above."), field="remarks")
    project, kind = revision.project, OutsideRecord.Kind.REVISION
    earliest = max(filter(None, (project.registered_on, revision.validated_on)))
    if recorded := keep(actor, project, kind, revision.id, outside, not_before=earliest):
        day = formats.day(recorded.decided_on)
        revision.outside_reference = _("{outside_registry}, {reference} of {day}").format(
            outside_registry=outside_registry()[:170], reference=recorded.reference, day=day
        )
    revision.remarks = remarks.strip()
    proposing.set_status(revision, Revision.Status.APPROVED)
    revision.project.items.filter(id__in=[item["id"] for item in revision.snapshot["items"]]).update(
        on_record=True
    )
    proposing.note(
        revision,
        actor,
        "revision.approved",
        applies_from=revision.applies_from,
        sending=seen,
        reason=revision.remarks,
    )
    return revision


@transaction.atomic
def return_revision(actor: Membership, revision_id: UUID, *, seen: int, reason: str) -> Revision:
    revision = _awaiting(actor, revision_id, seen)
    if not reason.strip():
        raise Refused(_("Say what the entity must put right."), field="reason")
    revision.remarks = reason
    proposing.set_status(revision, Revision.Status.RETURNED)
    proposing.note(revision, actor, "revision.returned", sending=seen, reason=reason)
    return revision
