"""The registry, and only the registry, is warned when two projects rest on the same thing."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse
from django.utils import timezone

from common.canonical import fingerprint
from common.errors import Refused, Stale
from evidence.models import Evidence
from projects.plan.answers import AnswerInput
from registry.double_counting.overlaps import clear_overlap
from registry.models import Claim, Overlap
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of, send, text_of
from tests.registry.credited import accepted, submitted
from tests.replay import replayed

pytestmark = [pytest.mark.usefixtures("plain_reports"), pytest.mark.long]

POINT, APRIL = "132 kV substation", (date(2025, 4, 1), date(2025, 4, 30))
RIVAL = "A rival's pumps"


@replayed
def rival(tenants):
    steps = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"], RIVAL)
    steps.register()
    steps.add_meter("Old motors", "RIVAL-OLD")
    return steps


def warnings():
    return {(o.kind, o.name): o.finding for o in Overlap.objects.filter(holds_issuance=True)}


@pytest.mark.parametrize("serial", ["DH-NEW", "dh new", "00DH/NEW"])
def test_one_meter_over_the_same_days_however_its_serial_is_typed(pumps, rival, serial):
    rival.add_meter("New motors", serial, (date(2025, 1, 2), "0.1"))
    submitted(pumps, 4, months=2)
    assert not warnings()
    submitted(rival, 5, months=2)
    [finding] = warnings().values()
    assert "on 31 days, from 1 May 2025 to 31 May 2025" in finding


def test_a_meter_that_moved_to_another_project_is_no_warning(pumps, rival):
    rival.add_meter("New motors", "DH-NEW", (date(2025, 1, 2), "0.1"))
    submitted(pumps, 4)
    submitted(rival, 5)
    assert not warnings()


def test_a_draft_raises_nothing_and_a_withdrawal_ends_the_warning(pumps, rival):
    submitted(pumps)
    rival.add_meter("New motors", "DH-NEW", (date(2025, 1, 2), "0.1"))
    period = projects.pumps_period(rival, *APRIL)
    rival.work()
    assert not warnings()
    rival.submit(period)
    assert warnings()
    rival.move(rival.entity["signatory"], period, "withdraw", "Not ours.")
    rival.work()
    assert not warnings()


def take_share(parties, title, own, *, pooled=True):
    steps = projects.power_plant(*parties, title)
    if pooled:
        steps.change(POINT, pooled=AnswerInput("yes", note="The utility."), shared_by_third_party="yes")
    steps.register()
    period = steps.open(*APRIL)
    for direction, mwh in (("export", "9000"), ("import", "90")):
        steps.type_monthly(period, POINT, mwh, direction=direction)
        if pooled:
            steps.detail_readings(POINT, direction, {"share": {"own": own, "all": "3"}})
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    steps.submit(period)


def test_a_pooled_meter_warns_only_when_the_shares_exceed_the_whole(parties):
    for owner in "ABC":
        take_share(parties, f"Owner {owner}", "1")
    assert not warnings()
    take_share(parties, "Owner D", "0.003")
    assert "They reach 100.1%" in warnings()["meter", "MAIN-132"]


def test_a_meter_that_only_one_project_calls_pooled(parties):
    take_share(parties, "Owner A", "1")
    take_share(parties, "Owner B", "", pooled=False)
    assert "not all of them declare it as pooled" in warnings()["meter", "MAIN-132"]


def billed(steps, number, *lines):
    period = projects.pumps_period(steps, *APRIL)
    cited = steps.cite(paper("bill.pdf", "Bill", *lines), Evidence.Kind.INVOICE)
    steps.add_bill("New motors", *APRIL, number=number, cited=cited, **{"import": "200"})
    steps.submit(period)


@pytest.mark.parametrize(
    ("number", "scan", "kinds"),
    [("ht 2504 17", "Second", {"invoice"}), ("HT-9", "First", {"file"}), ("HT-9", "Second", set())],
)
def test_one_invoice_by_its_number_or_by_its_file(pumps, rival, number, scan, kinds):
    rival.add_meter("New motors", "RIVAL-NEW")
    billed(pumps, "HT/2504/17", "First")
    billed(rival, number, scan)
    assert {kind for kind, _ in warnings()} == kinds


def billed_as_seven(steps, **mwh):
    period = projects.pumps_period(steps, *APRIL)
    for motors, figure in mwh.items():
        steps.add_bill(f"{motors} motors", *APRIL, number="7", **{"import": figure})
    steps.submit(period)
    return period


def test_a_cleared_short_number_opens_again_when_another_quantity_agrees(pumps, rival):
    rival.add_meter("New motors", "RIVAL-NEW")
    billed_as_seven(pumps, New="200", Old="800")
    period = billed_as_seven(rival, New="200")
    warning = Overlap.objects.get()
    clear_overlap(pumps.registry["admin"], warning.id, seen=warning.facts, reason="Two sellers.")
    rival.move(rival.acva["lead_verifier"], period, "start-review")
    rival.move(rival.acva["lead_verifier"], period, "return", "A bill is missing.")
    rival.add_bill("Old motors", *APRIL, number="7", **{"import": "800"})
    rival.submit(period)
    assert Overlap.objects.get().is_open


@pytest.mark.parametrize("cleared", [["200"], ["200", "800"]])
def test_an_upgrade_joins_the_warnings_on_one_number_and_clears_none(pumps, rival, cleared):
    rival.add_meter("New motors", "RIVAL-NEW")
    for steps in (pumps, rival):
        billed_as_seven(steps, New="200", Old="800")
    # As release 0.1.0 left them: a short number had a key, and so a warning, for each quantity.
    joined, days = Overlap.objects.get(), list(map(str, APRIL))
    where = [sorted(each.values_list("id", flat=True)) for each in (joined.projects, joined.periods)]
    Overlap.objects.all().delete()
    for quantity in ("200", "800"):
        key, facts = fingerprint(["invoice", ["7", *days, quantity]]), fingerprint([joined.finding, *where])
        own = [claim.id for claim in Claim.objects.all() if claim.particulars.get("quantity") == quantity]
        Claim.objects.filter(id__in=own).update(key=key, particulars={"days": days})
        alike = {name: getattr(joined, name) for name in ("kind", "name", "finding", "holds_issuance")}
        warning = Overlap.objects.create(key=key, facts=facts, since=timezone.now(), **alike)
        if quantity in cleared:
            clear_overlap(pumps.registry["admin"], warning.id, seen=facts, reason="Two sellers.")

    import_module("registry.migrations.0007_compare_invoice_numbers_anew").compare_anew(apps, None)
    pumps.work()
    assert Overlap.objects.get().is_open == ("800" not in cleared)


def test_a_shared_public_document_is_only_a_note(pumps, rival):
    rival.add_meter("New motors", "RIVAL-NEW")
    for steps in (pumps, rival):
        period = projects.pumps_period(steps, *APRIL)
        steps.answer(period, "Dye house", tdl=steps.shown_by("4", "Tariff order"))
        steps.submit(period)
    assert [(o.name, o.holds_issuance) for o in Overlap.objects.all()] == [("tariff-order.pdf", False)]


@replayed
def held(pumps, rival):
    rival.add_meter("New motors", "DH-NEW", (date(2025, 1, 2), "0.1"))
    period = accepted(pumps, months=2)
    submitted(rival)
    return period


def test_a_warning_holds_issuance_until_it_is_cleared_and_new_facts_reopen_it(pumps, rival, held):
    with pytest.raises(Refused, match="1 warning of double counting"):
        pumps.issue(held)
    registrar, overlap = pumps.registry["admin"], Overlap.objects.get()
    url, browser = reverse("overlap", args=[overlap.id]), client_of(registrar)
    page = text_of(browser.get(url))
    assert RIVAL in page and pumps.project.title in page
    assert send(browser, url, reason=" ").status_code == 200
    assert send(browser, url, reason="Two makers use this serial.").status_code == 302
    submitted(rival, 5)
    with pytest.raises(Refused, match="double counting"):
        pumps.issue(held)
    with pytest.raises(Stale):
        clear_overlap(registrar, overlap.id, seen=overlap.facts, reason="As before.")
    send(browser, url, reason="Two makers use this serial.")
    assert pumps.issue(held).issued == 146


def test_neither_entity_nor_its_verifier_learns_anything(pumps, rival, held):
    overlap = Overlap.objects.get()
    clear_overlap(pumps.registry["admin"], overlap.id, seen=overlap.facts, reason="Two makers.")
    submitted(rival, 5)
    urls = ["/", pumps.project.get_absolute_url(), held.get_absolute_url(), f"/api/v1/periods/{held.id}/"]
    urls += [reverse("period-credits", args=[held.id]), reverse("periods")]
    for member in (pumps.entity["admin"], pumps.acva["lead_verifier"]):
        for url in urls:
            page = text_of(client_of(member).get(url)).lower()
            for secret in (RIVAL, rival.entity.organisation.name, "double counting", "Two makers"):
                assert secret.lower() not in page, url
