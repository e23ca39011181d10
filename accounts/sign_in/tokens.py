"""API tokens. Each acts for one membership, and only its hash is kept."""

import secrets
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.encryption import digest
from accounts.models import Membership, Role, Token
from accounts.services import current_memberships
from audit import log
from common.errors import Refused, find, one_or_none
from phrases import _

MOST_IN_FORCE = 50


def in_force() -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None).exclude(expires_at__lte=timezone.now())


def tokens_visible_to(actor: Membership) -> QuerySet[Token]:
    """A person's own, and for an admin those of the organisation's other members too."""
    ours = Token.objects.filter(membership__organisation=actor.organisation, membership__ended_at=None)
    return ours if actor.holds(actor.kind, Role.ADMIN) else ours.filter(membership=actor)


@transaction.atomic
def issue_token(actor: Membership, *, name: str, can_write: bool = False, days: int = 90) -> str:
    """The secret, which cannot be had again."""
    Membership.objects.select_for_update(no_key=True).get(id=actor.id)
    held = in_force().filter(membership=actor)
    if held.filter(name=name).exists():
        raise Refused(
            _("You have a token of this name. Choose another name, or revoke that one."), field="name"
        )
    if held.count() >= MOST_IN_FORCE:
        raise Refused(
            _("You have {most} tokens. Revoke one that you no longer use.").format(most=MOST_IN_FORCE)
        )
    secret, expires_at = f"sat_{secrets.token_urlsafe(32)}", timezone.now() + timedelta(days=days)
    terms = {"name": name, "can_write": can_write, "expires_at": expires_at}
    Token.objects.create(membership=actor, sha256=digest(secret), **terms)
    log.record(actor.organisation_id, "token.issued", by=actor.signature, **terms)
    return secret


@transaction.atomic
def revoke_token(actor: Membership, token_id: UUID) -> None:
    token = find(tokens_visible_to(actor), id=token_id)
    if Token.objects.filter(id=token.id, revoked_at=None).update(revoked_at=timezone.now()):
        holder = token.membership.signature
        log.record(actor.organisation_id, "token.revoked", by=actor.signature, name=token.name, holder=holder)


def use_token(secret: str) -> Token | None:
    """The token, if it is in force and its holder may act. The day of its use is noted."""
    token = one_or_none(in_force().filter(sha256=digest(secret)))
    member = one_or_none(current_memberships().filter(id=token.membership_id)) if token else None
    if token is None or member is None:
        return None
    token.membership, today = member, timezone.localdate()
    if token.last_used_on != today:
        Token.objects.filter(id=token.id).update(last_used_on=today)
    return token
