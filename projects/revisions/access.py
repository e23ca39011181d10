"""Which revisions of a plan an organisation may see. Any but the entity reads only `Revision.sent`."""

from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import Kind, Membership
from common.errors import NotFound, find
from projects.access import lock_project, owns, project_is_visible
from projects.models import Engagement, Revision


def revisions_visible_to(actor: Membership) -> QuerySet[Revision]:
    revisions = Revision.objects.filter(project_is_visible(actor, "project__"))
    if actor.holds(Kind.ENTITY):
        return revisions
    sent = revisions.exclude(sent=None)
    if not actor.holds(Kind.ACVA):
        return sent
    # An agency that is only invited, or has left, sees no more than the plan as approved in its time.
    own = Engagement.objects.filter(project=OuterRef("project"), acva=actor.organisation)
    in_time = own.filter(Q(ended_at=None) | Q(has_submissions=True, ended_at__gte=OuterRef("status_since")))
    is_engaged = Exists(own.filter(ended_at=None).exclude(accepted_at=None))
    return sent.filter(is_engaged | Q(Exists(in_time), status=Revision.Status.APPROVED))


def visible_revision(actor: Membership, revision_id: UUID, *, lock: bool = False) -> Revision:
    visible = revisions_visible_to(actor).select_related("project__owner", "sent")
    if lock:
        lock_project(find(visible, id=revision_id).project_id)
    return find(visible, id=revision_id)


def own_revision(actor: Membership, revision_id: UUID, *, lock: bool = False) -> Revision:
    revision = visible_revision(actor, revision_id, lock=lock)
    if not owns(actor, revision.project):
        raise NotFound
    return revision
