"""A meter that another project has is put before the registry at registration, and before nobody else."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse
from django.utils import timezone

from calc.meter_serials import serial_key
from common.canonical import fingerprint
from projects.plan.answers import AnswerInput
from registry.double_counting.overlaps import clear_overlap
from registry.models import Claim, Overlap
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.registry.credited import submitted

WARNED = "More than one project plans to use this meter from 1 Apr 2025"


def applicant(tenants, serial, **days):
    steps = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"], "A rival's pumps")
    steps.add_meter("Old motors", serial, **days)
    return steps


def deciding(steps):
    url = reverse("project-register", args=[steps.project.id])
    return text_of(client_of(steps.registry["admin"]).get(url))


def test_the_registry_is_warned_as_it_decides_though_the_worker_is_behind(solar, tenants):
    solar.work()
    rival = applicant(tenants, "main 0132")
    rival.send_for_registration()
    assert WARNED in deciding(rival)
    assert not Overlap.objects.get().holds_issuance  # or a stranger's application would stop these credits
    for steps in (solar, rival):
        for url in ("/", steps.project.get_absolute_url()):
            assert "plans to use" not in text_of(client_of(steps.entity["admin"]).get(url))


def test_a_meter_added_after_registration_is_known_from_its_submission(pumps, tenants):
    submitted(pumps)
    rival = applicant(tenants, "DH-NEW", **{"from": date(2026, 1, 1)})
    rival.send_for_registration()
    assert "plans to use this meter from 1 Jan 2026" in deciding(rival)


def test_a_meter_that_the_other_project_has_since_given_up_is_no_warning(parties, tenants):
    steps = projects.pumps(*parties)
    steps.add_meter("Old motors", "M-7")
    steps.register()
    steps.change("M-7", to=date(2025, 4, 30), testable="yes")
    submitted(steps)
    rival = applicant(tenants, "M-7", **{"from": date(2025, 5, 1)})
    rival.send_for_registration()
    assert "plans to use" not in deciding(rival)


@pytest.mark.parametrize(("second", "is_warned"), [("yes", False), ("no", True)])
def test_owners_who_all_pool_a_meter_are_no_warning(parties, second, is_warned):
    for title, pooled in (("Owner A", "yes"), ("Owner B", second)):
        steps = projects.power_plant(*parties, title)
        steps.change("132 kV substation", pooled=AnswerInput(pooled, note="The utility."))
        if pooled == "yes":
            steps.change("132 kV substation", shared_by_third_party="yes")
        steps.send_for_registration()
        steps.work()
    assert (WARNED in deciding(steps)) == is_warned


def test_an_upgrade_compares_serials_anew_and_keeps_what_was_cleared(pumps, tenants):
    rival = applicant(tenants, "K-01")
    rival.register()
    rival.add_meter("New motors", "X0012")
    pumps.add_meter("Old motors", "K-01")
    pumps.add_meter("New motors", "X12")
    for steps in (pumps, rival):
        submitted(steps)
    cleared = Overlap.objects.get(name="K-01")
    clear_overlap(pumps.registry["admin"], cleared.id, seen=cleared.facts, reason="Two makers.")
    # As the first release left them: zeros after a letter counted, and plans made no claims.
    Overlap.objects.exclude(id=cleared.id).delete()
    Claim.objects.filter(particulars__has_any_keys=["in_service", "tests"]).delete()
    for name, spelt in (("K-01", "k01"), ("X0012", "x0012"), ("X12", "x12")):
        for model in (Claim, Overlap):
            model.objects.filter(name=name).update(key=fingerprint(["meter", [spelt]]))

    import_module("registry.migrations.0006_compare_serials_anew").compare_anew(apps, None)
    pumps.work()
    assert Overlap.objects.get(cleared_at__isnull=False).id == cleared.id
    assert Overlap.objects.get(kind="meter", cleared_at=None).name in ("X12", "X0012")
    assert Claim.objects.filter(particulars__has_key="in_service").exists()


def test_an_upgrade_that_joins_two_spellings_keeps_the_open_warning(db):
    alike = {"kind": "meter", "finding": "-", "holds_issuance": True, "since": timezone.now()}
    for name, cleared_at in (("X12", timezone.now()), ("X0012", None)):
        key = fingerprint(["meter", [serial_key(name) if cleared_at else "x0012"]])
        Overlap.objects.create(key=key, name=name, cleared_at=cleared_at, **alike)
    import_module("registry.migrations.0006_compare_serials_anew").compare_anew(apps, None)
    assert Overlap.objects.get().is_open
