"""Where the official registry is another system, each decision is recorded with its reference and proof."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from django.core.files import File
from django.utils import timezone

from accounts.models import Membership
from accounts.organisations.hosting import outside_registry
from common import formats
from common.errors import Refused
from evidence.models import Evidence
from evidence.store import add_evidence
from phrases import _
from projects.access import record
from projects.models import Project
from registry.models import OutsideRecord

Kind = OutsideRecord.Kind


@dataclass(frozen=True)
class OutsideDecision:
    reference: str
    decided_on: date
    document: "File[Any]"


def _check(project: Project, kind: str, decision: OutsideDecision, not_before: date | None) -> None:
    if not 0 < len(decision.reference.strip()) <= 200:
        raise Refused(_("Give its reference, in at most 200 characters."), field="outside_reference")
    if decision.decided_on > timezone.localdate():
        raise Refused(_("This date is still to come. Enter the date of the decision."), field="decided_on")
    if not_before and decision.decided_on < not_before:
        raise Refused(
            _("It cannot have been decided before {not_before}.").format(not_before=formats.day(not_before)),
            field="decided_on",
        )
    same = OutsideRecord.objects.filter(kind=kind, reference__iexact=decision.reference.strip())
    if kind == Kind.REGISTRATION and (other := same.exclude(project=project).first()):
        message = _("{reference} is already recorded under this reference. Check it.").format(
            reference=other.project.reference
        )
        raise Refused(message, field="outside_reference")


def keep(
    actor: Membership,
    project: Project,
    kind: str,
    subject_id: UUID,
    decision: OutsideDecision | None,
    *,
    not_before: date | None = None,
) -> OutsideRecord | None:
    """Call it with every decision of the registry, under the project's lock. Only a host must give one."""
    if not (registry := outside_registry()):
        if decision:
            raise Refused(_("This instance is the registry, so it takes no outside reference."))
        return None
    if decision is None:
        raise Refused(
            _("Give the reference, date and evidence of the decision by {registry}.").format(
                registry=registry
            )
        )
    _check(project, kind, decision, not_before)
    document = add_evidence(actor, decision.document, Evidence.Kind.OTHER)
    stated = {"kind": kind, "reference": decision.reference.strip(), "decided_on": decision.decided_on}
    record(project, actor, "outside.recorded", **stated, sha256=document.blob_id)
    return OutsideRecord.objects.create(project=project, subject_id=subject_id, document=document, **stated)
