"""Services that a page guards first must guard themselves too, because tasks and scripts call them."""

import copy
from contextlib import suppress

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.urls import reverse

from common.errors import Forbidden, NotFound, Refused
from projects import engagements, services
from projects.revisions import proposing
from reference import publishing
from registry import registration, scheme
from registry import revisions as decisions
from registry.credits import issuance
from tests.access.rules import ACVA, ENTITY, LEAD, REGISTRAR, REVIEWER, SIGNATORY
from verification.reports import corrections
from verification.signing import certificates

pytestmark = [pytest.mark.django_db, pytest.mark.long]

ACVA_ADMIN = (ACVA, "admin")
SIGNERS = {LEAD, REVIEWER, ("sample", "lead_verifier"), ("sample", "technical_reviewer")}
ENTITIES = {(entity, role) for entity in (ENTITY, "solar") for role in ("admin", "preparer", "signatory")}


def create_project(actor, world):
    services.create_project(actor, title="New", state="", rulebook="none", parent_methodology="")


def publish_edition(actor, world):
    publishing.publish_edition(actor, world.cea_upload.id, publishing.read_workbook(world.cea_upload))


# Each call is out of date or incomplete, so that only the service's own check of the role can forbid it.
SERVICES = {
    "create a project": (ENTITIES, create_project),
    "appoint": ({(ENTITY, "admin"), SIGNATORY}, lambda a, w: engagements.appoint(a, w.project.id, w.acva)),
    "name the team": (
        {LEAD, ACVA_ADMIN},
        lambda a, w: engagements.name_team(a, w.project.id, seen="", lead=a, verifiers=[]),
    ),
    "send a revision": ({SIGNATORY}, lambda a, w: proposing.submit_revision(a, w.draft_revision.id, seen="")),
    "take a revision back": (
        {SIGNATORY},
        lambda a, w: proposing.withdraw_revision(a, w.sent_revision.id, seen=""),
    ),
    "return a revision": (
        {REGISTRAR},
        lambda a, w: decisions.return_revision(a, w.sent_revision.id, seen=0, reason=""),
    ),
    "return a project": (
        {REGISTRAR},
        lambda a, w: registration.return_project(a, w.awaiting_project.id, seen=0, reason=""),
    ),
    "classify": (
        {REGISTRAR},
        lambda a, w: registration.classify_project(a, w.project.id, seen="", activity=""),
    ),
    "issue": ({REGISTRAR}, lambda a, w: issuance.issue_credits(a, w.signed.id, seen=0)),
    "change the scheme": ({REGISTRAR}, lambda a, w: scheme.change_settings(a, seen=0, reason="")),
    "upload a workbook": (
        {REGISTRAR},
        lambda a, w: publishing.upload_workbook(a, ContentFile(b"-", "a.xlsx")),
    ),
    "publish an edition": ({REGISTRAR}, publish_edition),
    "record a certificate": (SIGNERS, lambda a, w: certificates.record_certificate(a, b"")),
    "forget a certificate": (SIGNERS, lambda a, w: certificates.forget_certificate(a)),
    "ask for a correction": (
        {SIGNATORY},
        lambda a, w: corrections.ask_for_correction(a, w.signed.id, reason=""),
    ),
    "decline a correction": (
        {LEAD, ACVA_ADMIN},
        lambda a, w: corrections.decline_correction(a, w.signed.id, reason=""),
    ),
}


def lets_in(service, actor, world):
    try:
        with transaction.atomic(), suppress(Refused):
            service(actor, world)
            transaction.set_rollback(True)
    except (Forbidden, NotFound):
        return False
    return True


@pytest.mark.parametrize("name", SERVICES)
def test_a_service_lets_in_only_its_roles(world, name):
    allowed, service = SERVICES[name]
    assert {who for who, actor in world.members.items() if lets_in(service, actor, world)} == allowed


def test_a_consultant_limited_to_named_projects_creates_none(world):
    consultant = copy.copy(world.preparer)
    consultant.only_projects = [str(world.project.id)]
    assert not lets_in(create_project, consultant, world)
    with transaction.atomic():
        consultant.save()
        assert world.browsers[ENTITY, "preparer"].get(reverse("project-new")).status_code == 403
        transaction.set_rollback(True)
