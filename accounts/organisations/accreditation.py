"""The registry accredits an ACVA, corrects or renews that, and suspends or reinstates it."""

from collections.abc import Collection
from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import Accreditation, Kind, Membership, Organisation, Scope
from accounts.organisations.signup import for_the_registry, organisations_visible_to, tell_admins
from audit import log
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, find
from phrases import _

TERMS = ("number", "granted_by", "scopes", "valid_from", "valid_to")


def agency(actor: Membership, acva_id: UUID, *, lock: bool = False) -> Organisation:
    acva = for_the_registry(actor, acva_id, to=_("change an accreditation"), lock=lock)
    if acva.kind != Kind.ACVA:
        raise NotFound
    return acva


def accreditations_visible_to(actor: Membership) -> QuerySet[Accreditation]:
    return Accreditation.objects.filter(acva__in=organisations_visible_to(actor)).order_by("-valid_to")


def never_accredited() -> QuerySet[Organisation]:
    return Organisation.objects.filter(
        kind=Kind.ACVA, status=Organisation.Status.APPROVED, accreditations=None
    )


def terms_of(accreditation: Accreditation) -> dict[str, Any]:
    return {name: getattr(accreditation, name) for name in TERMS}


def revision(accreditation: Accreditation) -> str:
    return fingerprint(terms_of(accreditation))


def _save(actor: Membership, one: Accreditation, event: str, subject: str) -> None:
    if not one.number.strip():
        raise Refused(_("Give the accreditation's number."), field="number")
    if not one.scopes or not set(one.scopes) <= set(Scope.values):
        raise Refused(_("Choose at least one of the scopes offered."), field="scopes")
    if one.valid_to < one.valid_from:
        raise Refused(_("The last day cannot be before the first."), field="valid_to")
    one.scopes = sorted({str(scope) for scope in one.scopes})
    if any(terms_of(other) == terms_of(one) for other in one.acva.accreditations.exclude(id=one.id)):
        raise Refused(_("This very accreditation is already on record."))
    one.save()
    log.record(one.acva_id, event, by=actor.signature, accreditation=one.id, **terms_of(one))
    days = formats.days(one.valid_from, one.valid_to)
    tell_admins(
        one.acva,
        subject,
        _("Number: {one_number}\nScopes: {scope_names}\nValid: {days}").format(
            one_number=one.number, scope_names=one.scope_names, days=days
        ),
    )


@transaction.atomic
def grant(
    actor: Membership,
    acva_id: UUID,
    *,
    number: str,
    scopes: Collection[str],
    valid_from: date,
    valid_to: date,
    granted_by: str = "",
) -> Accreditation:
    """A renewal is one more, so that what held on an earlier day stays on record."""
    acva = agency(actor, acva_id, lock=True)
    if not acva.is_approved:
        raise Refused(_("Approve the sign-up of {acva} first.").format(acva=acva))
    granted = Accreditation(
        acva=acva,
        number=number,
        scopes=scopes,
        valid_from=valid_from,
        valid_to=valid_to,
        granted_by=granted_by,
    )
    _save(actor, granted, "acva.accredited", _("An accreditation of {acva} is on record").format(acva=acva))
    return granted


@transaction.atomic
def correct(actor: Membership, accreditation_id: UUID, *, seen: str, **terms: Any) -> None:
    acva = agency(actor, find(accreditations_visible_to(actor), id=accreditation_id).acva_id, lock=True)
    one = acva.accreditations.get(id=accreditation_id)
    if seen != revision(one):
        raise Stale(_("The accreditation"))
    for name in TERMS:
        setattr(one, name, terms.get(name, getattr(one, name)))
    if seen != revision(one):
        _save(
            actor,
            one,
            "acva.accreditation_corrected",
            _("An accreditation of {acva} was corrected").format(acva=acva),
        )


@transaction.atomic
def suspend(actor: Membership, acva_id: UUID, *, reason: str) -> None:
    acva = agency(actor, acva_id, lock=True)
    if acva.suspended_at:
        raise Refused(_("{acva} is already suspended.").format(acva=acva))
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    acva.suspended_at, acva.suspended_because = timezone.now(), reason
    acva.save(update_fields=["suspended_at", "suspended_because"])
    log.record(acva.id, "acva.suspended", by=actor.signature, reason=reason)
    tell_admins(acva, _("The accreditation of {acva} is suspended").format(acva=acva), reason)


def suspension_token(acva: Organisation) -> str:
    return acva.suspended_at.isoformat() if acva.suspended_at else "-"


@transaction.atomic
def reinstate(actor: Membership, acva_id: UUID, *, seen: str) -> None:
    acva = agency(actor, acva_id, lock=True)
    if not acva.suspended_at:
        raise Refused(_("{acva} is not suspended.").format(acva=acva))
    if seen != suspension_token(acva):
        raise Stale(_("The suspension"))
    acva.suspended_at, acva.suspended_because = None, ""
    acva.save(update_fields=["suspended_at", "suspended_because"])
    log.record(acva.id, "acva.reinstated", by=actor.signature)
    tell_admins(acva, _("The suspension of {acva} is lifted").format(acva=acva), "")


@transaction.atomic
def set_cad_trust_name(actor: Membership, acva_id: UUID, *, seen: str, cad_trust_name: str) -> None:
    acva = agency(actor, acva_id, lock=True)
    if seen != fingerprint(acva.cad_trust_name):
        raise Stale(_("The name"))
    acva.cad_trust_name = cad_trust_name
    acva.save(update_fields=["cad_trust_name"])
    log.record(acva.id, "acva.cad_trust_name_set", by=actor.signature, name=cad_trust_name)
