"""Where another system is the registry, its decisions are recorded, and no serial is minted."""

from datetime import date, timedelta

import pytest
from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from common.errors import Refused
from registry.models import Issuance, OutsideRecord
from registry.outside_decisions import OutsideDecision
from registry.public import cad_trust, register
from registry.registration import register_project
from satyapan.demo import projects
from tests.pages import client_of, send, text_of
from tests.registry.credited import entries, submitted

pytestmark = pytest.mark.usefixtures("plain_reports")

OFFICIAL = "The Example National Registry"


def decided(reference, day="01/09/2025"):
    letter = ContentFile(reference.encode(), "letter.txt")
    return {"outside_reference": reference, "decided_on": day, "outside_document": letter}


@pytest.fixture
def sent(parties):
    registry = parties[2].organisation
    registry.outside_registry, registry.host = OFFICIAL, parties[1].organisation
    registry.save()
    steps = projects.pumps(*parties)
    steps.send_for_registration()
    return steps


def test_each_decision_is_recorded_with_its_reference_and_evidence(sent):
    host = client_of(sent.registry["admin"])
    assert f"The official registry is {OFFICIAL}" in text_of(Client().get(reverse("public-projects")))
    send(host, reverse("project-register", args=[sent.project.id]), **decided("REG/17", "2 Apr 2025"))
    sent.project.refresh_from_db()
    assert sent.project.registered_on == date(2025, 4, 2)
    sent.engage(sent.acva)
    period = submitted(sent)
    report = sent.verify(period)
    with pytest.raises(Refused, match=f"evidence of the decision by {OFFICIAL}"):
        sent.accept(period)
    send(host, reverse("period-accept", args=[period.id]), **decided("ACC/4"))
    with pytest.raises(Refused, match="evidence of the decision"):
        sent.issue(period)

    url = reverse("period-credits", args=[period.id])
    too_many = send(host, url, **decided("ISS/9"), credits__2025__26="74")
    assert "from 0 to 73 more credits" in text_of(too_many)
    assert OutsideRecord.objects.count() == 2
    send(host, url, **decided("ISS/9"), credits__2025__26="70")
    assert entries(Issuance.objects.get()) == [("2025-26", 70, None, None)]
    assert register.look_up("P00001-V2025-0000001")[1] == []
    assert "ISS/9" in text_of(Client().get(reverse("report-check", args=[report.token])))
    assert cad_trust.export(sent.registry["admin"]).records["unit"] == []

    letter = reverse("outside-document", args=[OutsideRecord.objects.get(reference="ISS/9").id])
    assert b"".join(client_of(sent.preparer).get(letter).streaming_content) == b"ISS/9"


@pytest.mark.parametrize(
    ("day", "why"),
    [(timezone.localdate() + timedelta(days=2), "still to come"), (date(2025, 3, 9), "before 10 Mar 2025")],
)
def test_a_decision_cannot_be_dated_when_it_could_not_be_made(sent, day, why):
    decision = OutsideDecision("REG/17", day, ContentFile(b"Registered", "letter.txt"))
    with pytest.raises(Refused, match=why):
        register_project(sent.registry["admin"], sent.project.id, seen=1, outside=decision)


def test_the_registry_itself_takes_no_outside_reference(parties):
    steps = projects.pumps(*parties)
    steps.send_for_registration()
    decision = OutsideDecision("REG/17", date(2025, 4, 1), ContentFile(b"Registered", "letter.txt"))
    with pytest.raises(Refused, match="This instance is the registry"):
        register_project(steps.registry["admin"], steps.project.id, seen=1, outside=decision)
