"""What the registry decides about a published version: its official text, confirming it, withdrawing it."""

from typing import Any
from uuid import UUID

from django.core.files import File
from django.db import transaction

from accounts.models import Membership
from common.errors import Refused, Stale
from evidence.models import Evidence
from evidence.store import add_evidence
from methodologies.access import require_editor
from methodologies.models import Decision, Methodology, Standing
from methodologies.publishing import keep, record_decision
from methodologies.selectors import find_published
from phrases import _

Kind = Decision.Kind
WITH_A_REASON = (Kind.CONFIRMED, Kind.UNCONFIRMED, Kind.WITHDRAWN)


def obstacle_to(kind: str, standing: Standing) -> str:
    if standing.confirmation and kind in (Kind.ATTACHED, Kind.DETACHED):
        return _("This version is confirmed against the text that is attached. Take that back first.")
    blocked: dict[str, tuple[object, str]] = {
        Kind.DETACHED: (not standing.text, _("No official text is attached.")),
        Kind.CONFIRMED: (standing.confirmation, _("This version is already confirmed.")),
        Kind.UNCONFIRMED: (not standing.confirmation, _("This version is not confirmed.")),
        Kind.WITHDRAWN: (standing.withdrawal, _("This version is already withdrawn.")),
        Kind.OFFERED: (not standing.withdrawal, _("This version is already offered to new projects.")),
    }
    is_blocked, obstacle = blocked.get(kind, (False, ""))
    return obstacle if is_blocked else ""


def takes_a_text(kind: str, standing: Standing) -> bool:
    return kind == Kind.ATTACHED or (kind == Kind.CONFIRMED and not standing.text)


@transaction.atomic
def decide(
    actor: Membership,
    methodology_id: UUID,
    kind: str,
    *,
    seen: str,
    reason: str = "",
    file: "File[Any] | None" = None,
) -> Methodology:
    """`file` is the official text: to attach, or to confirm against where none is attached."""
    require_editor(actor)
    kept = keep(find_published(methodology_id))
    methodology = Methodology.objects.select_for_update(no_key=True).get(id=kept.id)
    standing = methodology.standing
    if seen != str(standing.decisions):
        raise Stale(methodology.name)
    if obstacle := obstacle_to(kind, standing):
        raise Refused(obstacle)
    if kind in WITH_A_REASON and not reason.strip():
        raise Refused(_("Fill this in to go on."), field="reason")
    if takes_a_text(kind, standing) and file is None:
        raise Refused(_("Choose the file that holds the official text."), field="file")
    if file is not None and not takes_a_text(kind, standing):
        raise Refused(_("This takes no file. Attach or replace the official text by itself."), field="file")
    text = standing.text if file is None else add_evidence(actor, file, Evidence.Kind.OTHER)
    if file is not None and kind == Kind.CONFIRMED:
        record_decision(actor, methodology, Kind.ATTACHED, text)
    record_decision(
        actor, methodology, kind, text if kind in (Kind.ATTACHED, Kind.CONFIRMED) else None, reason
    )
    return methodology
