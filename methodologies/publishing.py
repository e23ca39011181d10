"""Publishing a draft as a version that never changes."""

from uuid import UUID

from django.db import IntegrityError, transaction

from accounts.models import Membership
from audit import log
from common.errors import Refused
from evidence.models import Evidence
from methodologies import files
from methodologies.drafting import unchanged_draft
from methodologies.examining import ALREADY_PUBLISHED, examine
from methodologies.models import Decision, Methodology
from methodologies.shipped import unsaved


def keep(methodology: Methodology) -> Methodology:
    """The stored row, which a shipped one gets here on its first use."""
    stored = Methodology.objects.filter(id=methodology.id)
    if not stored.exists():
        Methodology.objects.bulk_create([methodology], ignore_conflicts=True)
    return stored.get()


@transaction.atomic
def publish(actor: Membership, draft_id: UUID, *, seen: str) -> Methodology:
    """The version starts unconfirmed, and takes the draft's place."""
    draft = unchanged_draft(actor, draft_id, seen)
    examined = examine(draft)
    if examined.problems:
        raise Refused(*(problem.in_full for problem in examined.problems[: files.MOST_FAULTS]))
    assert examined.definition
    methodology = unsaved(files.document_of(examined.definition))
    methodology.published_by = actor
    try:
        methodology.save(force_insert=True)
    except IntegrityError:  # another draft of it was published just now
        raise Refused(ALREADY_PUBLISHED.format(name=methodology.name)) from None
    log.record(
        actor.organisation_id,
        "methodology.published",
        by=actor.signature,
        methodology=str(methodology.id),
        name=methodology.name,
        definition=methodology.sha256,
        draft=str(draft.id),
    )
    if draft.text:
        record_decision(actor, methodology, Decision.Kind.ATTACHED, draft.text)
    draft.delete()
    return methodology


def record_decision(
    actor: Membership, methodology: Methodology, kind: str, text: Evidence | None, reason: str = ""
) -> None:
    number = methodology.decisions.count() + 1
    methodology.decisions.create(number=number, kind=kind, text=text, reason=reason, by=actor)
    log.record(
        actor.organisation_id,
        f"methodology.{kind}",
        by=actor.signature,
        methodology=str(methodology.id),
        name=methodology.name,
        definition=methodology.sha256,
        text=text and text.blob_id,
        reason=reason,
    )
