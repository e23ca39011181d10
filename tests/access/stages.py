"""Each brings some of the world's records to the stage at which a call succeeds. The caller undoes it."""

from datetime import date

from monitoring import lifecycle
from monitoring.models import Period
from projects.models import Project
from projects.plan import editing
from registry.double_counting import overlaps
from registry.registration import return_project
from satyapan.demo.steps import Steps
from tests.access.rules import LEAD, PARTIES, REGISTRAR, SIGNATORY
from verification.reports.corrections import ask_for_correction


def _move(world, who, period, name):
    seen = Period.objects.get(id=period.id).revision
    lifecycle.move(world.members[who], period.id, name, seen=seen, reason="For the test.")


def project_returned(world):
    return_project(world.members[REGISTRAR], world.awaiting_project.id, seen=1, reason="Send it again.")


def item_retired(world):
    editing.retire_item(world.members[SIGNATORY], world.revised_project.id, world.revised_source, version=1)


def period_returned(world):
    _move(world, LEAD, world.in_review, "return")


def report_recalled(world):
    _move(world, LEAD, world.technical_review, "recall")


def correction_asked(world):
    ask_for_correction(world.members[SIGNATORY], world.signed.id, reason="A reading is wrong.")


def report_accepted(world):
    _move(world, REGISTRAR, world.signed, "accept")


def report_overstated(world):
    report_accepted(world)
    steps = Steps(*(world.tenants[party] for party in PARTIES), Project.objects.get(id=world.project.id))
    steps.add_bill("New motors", date(2025, 4, 1), date(2025, 4, 30), **{"import": "260"})


def ready_to_issue(world):
    """The world's pumps share their meters' serial numbers, which would hold the issuance."""
    report_accepted(world)
    registrar = world.members[REGISTRAR]
    for overlap in overlaps.overlaps_visible_to(registrar):
        overlaps.clear_overlap(registrar, overlap.id, seen=overlap.facts, reason="They are other meters.")
