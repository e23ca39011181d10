"""Credits are issued once, in serial blocks per vintage; a correction moves only the difference."""

import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from common.errors import Forbidden, Refused, Stale
from registry.credits.issuance import AlreadyIssued, issue_credits
from registry.models import Block, Issuance
from registry.public import register
from tests.pages import client_of, send, text_of
from tests.registry.credited import accepted, correct, entries, submitted, withdraw_report

pytestmark = pytest.mark.usefixtures("plain_reports")


def fates(text):
    return [(s.serials.first, s.serials.last, s.status) for s in register.look_up(text)[1]]


def test_issuing_is_a_step_of_its_own_and_a_second_click_issues_nothing(pumps):
    period, registrar = accepted(pumps), client_of(pumps.registry["admin"])
    assert not Issuance.objects.exists()
    assert "Waiting for you Issue the credits" in text_of(registrar.get("/"))
    url, seen = reverse("period-credits", args=[period.id]), {"seen": period.revision}
    assert "Issue 73 credits" in text_of(registrar.get(url))
    first, second = (text_of(registrar.post(url, seen, follow=True)) for _ in range(2))
    assert "IS-P-00001-1-1 issues 73 credits." in first
    assert "done already, as IS-P-00001-1-1" in second
    assert entries(Issuance.objects.get()) == [("2025-26", 73, 1, 73)]
    assert "P00001-V2025-0000001 to 0000073" in text_of(client_of(pumps.preparer).get(url))
    assert "Nothing is waiting" in text_of(registrar.get("/"))
    with pytest.raises(AlreadyIssued):
        pumps.issue(period)


def test_each_vintage_has_its_own_run_of_serials(pumps):
    assert entries(pumps.issue(accepted(pumps, 2, 2026))) == [("2025-26", 73, 1, 73)]
    crossing = accepted(pumps, 3, 2026, 3)
    assert entries(pumps.issue(crossing)) == [("2025-26", 73, 74, 146), ("2026-27", 146, 1, 146)]


def test_the_database_itself_refuses_a_second_issuance_or_a_reused_serial(pumps):
    april = pumps.issue(accepted(pumps))
    may = pumps.issue(accepted(pumps, 5))
    other = accepted(pumps, 6).reports.get()
    same = {
        name: getattr(april, name) for name in ("scheme", "issued_by", "issued_on", "issued", "cancelled")
    }
    block = {"project": pumps.project, "issuance": may, "vintage": "2025", "year": 2025}
    for model, columns in (
        (Issuance, {**same, "report": april.report, "period": april.period, "number": 2}),
        (Issuance, {**same, "report": other, "period": april.period, "number": 1}),
        (Block, {**block, "credits": 5, "first": 74, "last": 78}),
        (Block, {**block, "credits": 5, "first": 147, "last": 999}),
        (Block, {**block, "credits": 5, "first": 147, "last": None}),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            model.objects.create(**columns)


@pytest.mark.long
def test_only_the_registry_issues_and_only_on_the_accepted_report_that_it_saw(pumps):
    period = submitted(pumps)
    pumps.verify(period)
    with pytest.raises(Refused, match="status is “Signed”"):
        pumps.issue(period)
    pumps.accept(period)
    with pytest.raises(Forbidden):
        issue_credits(pumps.acva["lead_verifier"], period.id, seen=period.revision)
    with pytest.raises(Refused, match="cannot be chosen"):
        issue_credits(pumps.registry["admin"], period.id, seen=period.revision, issued_outside={"2025-26": 9})
    seen = period.revision
    withdraw_report(pumps, period)
    with pytest.raises(Refused, match="status is “Returned”"):
        pumps.issue(period)
    correct(pumps, period, "210")
    with pytest.raises(Stale):
        issue_credits(pumps.registry["admin"], period.id, seen=seen)
    assert entries(pumps.issue(period)) == [("2025-26", 65, 1, 65)]


@pytest.mark.long
def test_corrections_issue_or_cancel_only_the_difference_and_no_serial_is_used_again(pumps):
    period = accepted(pumps)
    pumps.issue(period)
    moved = []
    for mwh in ("210", "190", "190", "250"):
        withdraw_report(pumps, period)
        assert fates("P00001-V2025-1") == [(1, 1, "in_question")]
        correct(pumps, period, mwh)
        moved.append([entry[1:] for entry in entries(pumps.issue(period))])
    assert moved == [[(-8, 66, 73)], [(15, 74, 88)], [], [(-29, 37, 65), (-15, 74, 88)]]
    assert fates("p00001 v2025 0000030 to 0000100") == [
        (30, 36, "issued"),
        (37, 65, "cancelled"),
        (66, 73, "cancelled"),
        (74, 88, "cancelled"),
    ]
    assert register.describe([pumps.project])[0].credits == period.reports.last().credits == 36


@pytest.mark.long
def test_a_correction_that_certifies_nothing_cancels_everything(pumps):
    period = accepted(pumps)
    pumps.issue(period)
    withdraw_report(pumps, period)
    assert "Issuance is halted" in text_of(
        client_of(pumps.preparer).get(reverse("period-credits", args=[period.id]))
    )
    correct(pumps, period, "210", opinion="adverse")
    page = send(client_of(pumps.registry["admin"]), reverse("period-credits", args=[period.id]))
    assert page.status_code == 302
    assert entries(period.issuances.last()) == [("2025-26", -73, 1, 73)]


@pytest.mark.long
def test_a_withdrawn_report_halts_later_periods_until_its_cancellation_is_made(pumps):
    april, may = accepted(pumps), accepted(pumps, 5)
    pumps.issue(april)
    withdraw_report(pumps, april)
    with pytest.raises(Refused, match="builds on period 1, whose report no longer stands"):
        pumps.issue(may)
    correct(pumps, april, "210")
    with pytest.raises(Refused, match="correction cancels credits"):
        pumps.issue(may)
    pumps.issue(april)
    assert entries(pumps.issue(may)) == [("2025-26", 73, 74, 146)]


@pytest.mark.long
def test_a_period_that_a_correction_leaves_overstated_gets_nothing(pumps):
    april, may = accepted(pumps), accepted(pumps, 5)
    withdraw_report(pumps, april)
    correct(pumps, april, "350")
    assert not april.awaits_issuance
    with pytest.raises(Refused, match="nothing to issue"):
        pumps.issue(april)
    with pytest.raises(Refused, match="would give 36 credits, not 73"):
        pumps.issue(may)
