"""The registry accredits an ACVA, corrects or renews that, and suspends or reinstates it."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import Accreditation, CdmScope, Coverage, Kind, Membership, Organisation, Sector
from accounts.organisations.signup import for_the_registry, organisations_visible_to, tell_admins
from accounts.services import current_accreditations
from audit import log
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, find
from phrases import _

SECTORS_OF_SCOPE = {
    CdmScope.ENERGY_INDUSTRIES: (Sector.ENERGY,),
    CdmScope.ENERGY_DISTRIBUTION: (Sector.ENERGY,),
    CdmScope.ENERGY_DEMAND: (Sector.ENERGY, Sector.INDUSTRIES),
    CdmScope.MANUFACTURING: (Sector.INDUSTRIES,),
}
TERMS = ("number", "granted_by", "sectors", "valid_from", "valid_to")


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


def to_record_afresh() -> QuerySet[Organisation]:
    """Agencies that work today under nothing but accreditations limited to the CDM's scopes."""
    held = list(current_accreditations())
    limited = {one.acva_id for one in held} - {one.acva_id for one in held if not one.is_limited}
    return Organisation.objects.filter(id__in=limited)


def is_renewed(accreditation: Accreditation) -> bool:
    """Whether all that it covers is still covered on the day after its last."""
    last = accreditation.valid_to
    renewals = accreditation.acva.accreditations.filter(
        valid_from__lte=last + timedelta(days=1), valid_to__gt=last
    )
    needs = [Coverage(sector) for sector in Sector] + [
        Coverage(sector, scope) for scope, sectors in SECTORS_OF_SCOPE.items() for sector in sectors
    ]
    return all(any(one.covers(need) for one in renewals) for need in needs if accreditation.covers(need))


def terms_of(accreditation: Accreditation) -> dict[str, Any]:
    return {name: getattr(accreditation, name) for name in (*TERMS, "cdm_scopes", "is_limited")}


def revision(accreditation: Accreditation) -> str:
    return fingerprint(terms_of(accreditation))


def _save(actor: Membership, one: Accreditation, event: str, subject: str) -> None:
    if not one.number.strip():
        raise Refused(_("Give the accreditation's number."), field="number")
    if not one.sectors or not set(one.sectors) <= set(Sector.values):
        raise Refused(_("Choose at least one of the sectors offered."), field="sectors")
    if one.valid_to < one.valid_from:
        raise Refused(_("The last day cannot be before the first."), field="valid_to")
    one.sectors = sorted({str(sector) for sector in one.sectors})
    if any(terms_of(other) == terms_of(one) for other in one.acva.accreditations.exclude(id=one.id)):
        raise Refused(_("This very accreditation is already on record."))
    one.save()
    log.record(one.acva_id, event, by=actor.signature, accreditation=one.id, **terms_of(one))
    days = formats.days(one.valid_from, one.valid_to)
    tell_admins(
        one.acva,
        subject,
        _("Number: {one_number}\nSectors: {sectors}\nValid: {days}\n{limit}").format(
            one_number=one.number, sectors=one.sector_names, days=days, limit=one.carried_over
        ),
    )


@transaction.atomic
def grant(
    actor: Membership,
    acva_id: UUID,
    *,
    number: str,
    sectors: Collection[str],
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
        sectors=sectors,
        valid_from=valid_from,
        valid_to=valid_to,
        granted_by=granted_by,
    )
    _save(actor, granted, "acva.accredited", _("An accreditation of {acva} is on record").format(acva=acva))
    return granted


@transaction.atomic
def correct(
    actor: Membership, accreditation_id: UUID, *, seen: str, lifts_limit: bool = False, **terms: Any
) -> None:
    """One that had only some of the CDM's scopes is limited to them, unless the registry says otherwise."""
    acva = agency(actor, find(accreditations_visible_to(actor), id=accreditation_id).acva_id, lock=True)
    one = acva.accreditations.get(id=accreditation_id)
    if seen != revision(one):
        raise Stale(_("The accreditation"))
    sectors = set(terms.get("sectors", one.sectors))
    if one.has_some_scopes:
        one.is_limited = not lifts_limit
    elif sectors != set(one.sectors):
        one.cdm_scopes = []
    if one.is_limited and sectors - {
        sector for scope in one.cdm_scopes for sector in SECTORS_OF_SCOPE[scope]
    }:
        raise Refused(
            _("To add a sector, also tick that the certificate grants the whole of each sector."),
            field="sectors",
        )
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
