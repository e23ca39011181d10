"""An ACVA's internal notes. Nothing outside this module reads them, and they are never logged."""

from uuid import UUID

from django.db.models import QuerySet

from accounts.models import Membership
from common.errors import Refused
from monitoring.access import visible_period
from monitoring.models import Period
from phrases import _
from projects.engagements import own_engagement
from verification.models import Note


def notes_on(actor: Membership, period: Period, key: str = "") -> QuerySet[Note]:
    own = Note.objects.filter(engagement__acva=actor.organisation, period=period, key=key)
    return own.select_related("author__user")


def add_note(actor: Membership, period_id: UUID, *, text: str, key: str = "") -> Note:
    period = visible_period(actor, period_id)
    engagement = own_engagement(actor, period.project)
    if not text.strip():
        raise Refused(_("Write the note."), field="text")
    return Note.objects.create(engagement=engagement, period=period, key=key, text=text, author=actor)
