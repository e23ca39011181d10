"""Everyone may read a published version. A draft is the registry's alone."""

from uuid import UUID

from django.db.models import QuerySet

from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.errors import find
from methodologies.models import Draft
from phrases import _


def is_editor(actor: Membership) -> bool:
    return actor.holds(Kind.REGISTRY, Role.ADMIN)


def require_editor(actor: Membership) -> None:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("enter, publish or confirm a methodology"))


def drafts_visible_to(actor: Membership) -> QuerySet[Draft]:
    return Draft.objects.filter(owner=actor.organisation_id) if is_editor(actor) else Draft.objects.none()


def visible_draft(actor: Membership, draft_id: UUID, *, lock: bool = False) -> Draft:
    drafts = drafts_visible_to(actor)
    return find(drafts.select_for_update() if lock else drafts, id=draft_id)
