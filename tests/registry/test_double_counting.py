"""The registry, and only the registry, is warned when two projects rest on the same thing."""

from datetime import date

import pytest
from django.urls import reverse

from common.errors import Refused, Stale
from evidence.models import Evidence
from projects.plan.answers import AnswerInput
from registry.double_counting.overlaps import clear_overlap
from registry.models import Overlap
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
