"""Changing the scheme settings. A change is a new version, and earlier ones stay as they were."""

from typing import Any

from django.db import transaction

from accounts.models import Kind, Membership, Organisation, Role
from accounts.services import require
from audit import log
from common.errors import Refused, Stale
from monitoring.models import Period, Status
from phrases import _
from projects.access import lock_project
from reference.models import SchemeSettings
from reference.selectors import scheme_settings
from registry.credits import ledger

SETTINGS = (
    "vintage_start_month",
    "earliest_crediting_start",
    "longest_crediting_years",
    "renewable_crediting_years",
    "most_renewals",
    "renewal_opens_months",
    "earliest_project_start",
    "validation_within_years",
    "issuance_within_years",
    "laboratories_need_nabl",
    "methane_gwp",
    "nitrous_oxide_gwp",
    "validator_may_verify",
    "issuing_rulebooks",
    "issuing_opinions",
    "check_meter_per_cent",
    "materiality",
    "site_visit_years",
    "site_visit_tonnes",
    "days_allowed",
)


def change_settings(actor: Membership, *, seen: int, reason: str, **changes: Any) -> SchemeSettings:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("change the scheme settings"))
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    with transaction.atomic():
        Organisation.objects.select_for_update(no_key=True).get(id=actor.organisation_id)
        old = scheme_settings()
        if seen != old.version:
            raise Stale(_("A setting"))
        held = {name: getattr(old, name) for name in SETTINGS}
        if not (changed := {name: value for name, value in changes.items() if value != held[name]}):
            raise Refused(_("Nothing differs from the current version."))
        new = SchemeSettings.objects.create(
            version=old.version + 1, changed_by=actor, reason=reason, **held | changed
        )
        log.record(
            actor.organisation_id,
            "scheme.changed",
            by=actor.signature,
            version=new.version,
            reason=reason,
            **changed,
        )
    _apply(new, changed)
    return new


def _apply(new: SchemeSettings, changed: dict[str, Any]) -> None:
    """One project's lock at a time, and never under the registry's: others take them the other way round."""
    # A draft's answers are kept by vintage, so it cannot follow a change of the vintage year.
    drafts = Period.objects.filter(status=Status.DRAFT, scheme__vintage_start_month=new.vintage_start_month)
    drafts.filter(scheme__version__lt=new.version).update(scheme=new)
    if changed.keys() & {"issuing_rulebooks", "issuing_opinions", "issuance_within_years"}:
        for period in Period.objects.filter(status=Status.ACCEPTED):
            with transaction.atomic():
                lock_project(period.project_id)
                period.refresh_from_db()
                ledger.note_what_is_due(period)
