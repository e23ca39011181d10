"""What the desk shows beside a parameter, and what stays inside the agency."""

from datetime import date

import pytest
from django.urls import reverse

from audit.models import Entry
from common.canonical import fingerprint
from monitoring.models import Run
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from satyapan.demo import projects
from tests.pages import client_of, send, text_of

TDL, OLD = "Grid losses (TDL)", "Baseline consumption"


def page_of(steps, period, label):
    key = next(
        standing.row["key"] for standing in steps.review(period).standings if standing.row["label"] == label
    )
    return reverse("parameter", args=[period.id, key])


def test_parameters_are_weighed_and_worked_through_heaviest_first(pumps, in_review):
    review, client = pumps.review(in_review), client_of(pumps.acva["verifier"])
    # 1% of 900 MWh, of 600 and of the 300 saved, each × 0.704675 × 1.04; then 0.04 points of losses
    assert [(s.row["label"], review.weight(s)) for s in review.in_order(by_weight=True)[:4]] == [
        (OLD, "6.595758"),
        ("Project consumption", "4.397172"),
        ("Grid emission factor", "2.198586"),
        (TDL, "0.084561"),
    ]
    listed = text_of(client.get(reverse("parameters", args=[in_review.id]), {"order": "weight"}))
    assert (
        listed.index(OLD) < listed.index(TDL)
        and "3 months Days MWh 1 Apr 2025 to 30 Apr 2025 300.000" in listed
    )
    first = page_of(pumps, in_review, OLD)
    assert "Say how you checked it" in text_of(send(client, first, outcome="approved"))
    following = send(client, first, outcome="approved", method="recalculated").url
    assert following == page_of(pumps, in_review, "Project consumption")
    assert client.get(following).context["form"]["method"].value() == "recalculated"


def test_approving_many_is_logged_for_each(pumps, in_review):
    pumps.approve_rest(in_review)
    logged = Entry.objects.filter(chain=pumps.project.id, text__contains="parameter.approved")
    assert logged.count() == len(in_review.latest_submission.snapshot["parameters"])


def test_another_value_can_be_tried_and_nothing_is_touched(pumps, in_review):
    client, entries = client_of(pumps.acva["verifier"]), Entry.objects.count()
    for label, value, shown in (
        (TDL, "3", "217.745 tCO₂ (−2.114), for 217 credits in place of 219"),
        (OLD, "1,000", "293.145 tCO₂ (+73.286)"),
        ("Grid emission factor", "21.0/2023-24", "236.103 tCO₂"),
        (TDL, "70", "It cannot be calculated that way"),
        (TDL, "x", "Enter a number"),
    ):
        assert shown in text_of(client.get(page_of(pumps, in_review, label), {"value": value}))
    submission = in_review.latest_submission
    assert (Entry.objects.count(), Run.objects.count()) == (entries, 1)
    assert "Try another value" not in text_of(client_of(pumps.preparer).get(page_of(pumps, in_review, TDL)))
    assert fingerprint(submission.stored_snapshot) == submission.sha256


@pytest.mark.long
def test_any_parameter_takes_any_trial_without_an_error(factory):
    period, client = projects.factory_period(factory), client_of(factory.acva["verifier"])
    factory.submit(period)
    for standing in factory.review(period).standings:
        url = reverse("parameter", args=[period.id, standing.row["key"]])
        if form := client.get(url).context.get("trial_form"):
            options = [key for key, _ in getattr(form.fields["value"], "choices", ())]
            value = options[-1] if options else "1/1/2030" if standing.row["kind"] == "date" else "0.5"
            assert "trial" in client.get(url, {"value": value}).context, standing.row["label"]


def test_last_periods_value_stands_beside_this_ones(pumps, in_review):
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31))
    pumps.submit(second)
    page = text_of(client_of(pumps.acva["verifier"]).get(page_of(pumps, second, OLD)))
    assert "In period 1 900.000 MWh 1 Apr 2025 to 30 Jun 2025" in page


def test_an_internal_note_reaches_colleagues_and_no_log(pumps, in_review):
    url = page_of(pumps, in_review, TDL)
    typed = {"note": "Smells wrong.", "key": url.split("/")[-2]}
    client_of(pumps.acva["verifier"]).post(reverse("note", args=[in_review.id]), typed)
    readers = (pumps.acva["technical_reviewer"], pumps.preparer, pumps.registry["admin"])
    assert ["Smells wrong." in text_of(client_of(reader).get(url)) for reader in readers] == [
        True,
        False,
        False,
    ]
    assert not Entry.objects.filter(text__contains="Smells").exists()


def test_the_queue_holds_what_waits_for_each_person(pumps, in_review, plain_reports):
    def queues():
        roles = ("admin", "verifier", "technical_reviewer")
        return [
            [entry.step for entry in client_of(pumps.acva[role]).get("/").context["waiting"]]
            for role in roles
        ]

    asked = pumps.raise_finding(in_review, "CL", "Whose?", "Say.")
    pumps.reply(asked, "Ours.")
    assert queues() == [[], ["assess 1 answered finding"], []]
    pumps.assess(in_review, asked, "closed")
    pumps.approve_rest(in_review)
    pumps.prepare_report(in_review)
    assert queues() == [[], [], ["do the technical review"]]


def test_a_renamed_certificate_and_reworded_text_show_as_changes(pumps, in_review):
    pumps.approve_rest(in_review)
    pumps.move(pumps.acva["verifier"], in_review, "return", "Tidy up.")
    entity, certificate = client_of(pumps.preparer), pumps.project.items.filter(kind="calibration").first()
    seen = AnswerSet(pumps.project).revision(str(certificate.id))
    editing.change_item(
        pumps.preparer, pumps.project.id, str(certificate.id), seen=seen, name="Other", entries={}
    )
    url = reverse("monitoring-report-text", args=[in_review.id])
    send(
        entity,
        url,
        **entity.get(url).context["form"].initial | {"implementation": "The pumps were bypassed."},
    )
    pumps.submit(in_review)
    assert {standing.row["item"] for standing in pumps.review(in_review).unsettled} == {str(certificate.id)}
    page = text_of(client_of(pumps.acva["verifier"]).get(reverse("parameters", args=[in_review.id])))
    assert "The pumps were bypassed. Before: The monitoring plan covers" in page


def test_a_comparison_with_documents_that_are_not_attached_must_name_them(pumps, in_review):
    client, url = client_of(pumps.acva["verifier"]), page_of(pumps, in_review, OLD)
    assert "Say which document you saw" in text_of(send(client, url, outcome="approved", method="document"))
    assert send(client, url, outcome="approved", method="document", text="The log book.").status_code == 302
