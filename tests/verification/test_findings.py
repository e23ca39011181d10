"""CARs, CLs and FARs, and the drafts that they may start from."""

from datetime import date

import pytest
from django.urls import reverse

from common.errors import Forbidden, Refused, Stale
from monitoring.access import evidence_visible_to
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of, send, text_of
from tests.replay import replayed
from verification.review import findings, threads
from verification.review.draft_findings import drafts_of

pytestmark = pytest.mark.usefixtures("plain_reports")
TDL = "Grid losses (TDL)"


def states(period):
    return {str(thread.finding): thread.state for thread in threads.of_period(period)}


def next_period(steps, month=7):
    period = projects.pumps_period(steps, date(2025, month, 1), date(2025, month, 31))
    steps.submit(period)
    steps.start_review(period)
    return period


def finish(steps, period):
    steps.approve_rest(period)
    steps.sign(steps.prepare_report(period))
    steps.accept(period)


def test_a_car_goes_round_until_the_acva_closes_it_and_shows_the_tonnes_before_and_after(pumps, in_review):
    pumps.approve_rest(in_review)
    car = pumps.raise_finding(in_review, "CAR", "Wrong losses", "The order says 3%.", TDL)
    pumps.raise_finding(in_review, "CL", "Whose?", "Say.")
    assert [standing.row["label"] for standing in pumps.review(in_review).unsettled] == [TDL]
    with pytest.raises(Refused, match="Close CAR-1 before"):
        pumps.judge(in_review, TDL, "approved")
    pumps.reply(car, "It says 4%.")
    assert states(in_review) == {"CAR-1": "answered", "CL-1": "open"}
    pumps.assess(in_review, car, "open", "Look at its table 2.")
    pumps.move(pumps.acva["verifier"], in_review, "return", "See CAR-1.")
    entity = client_of(pumps.preparer)
    assert (
        f"/data/2025-26/{pumps.item_id('Dye house')}/?back=" in entity.get(in_review.get_absolute_url()).text
    )
    assert "Answer CAR-1" in text_of(entity.get("/"))
    with pytest.raises(Refused, match="Wait for the entity to resubmit"):
        pumps.assess(in_review, car, "closed")
    pumps.answer(in_review, "Dye house", tdl="3")
    pumps.submit(in_review)
    pumps.assess(in_review, car, "corrected")
    # 300 MWh × 0.704675, with losses of 4% and then of 3%
    assert "219.859 tCO₂ when raised, and 217.745 when closed" in text_of(entity.get(car.get_absolute_url()))
    assert "−2.114" in text_of(entity.get(reverse("parameters", args=[in_review.id])))
    with pytest.raises(Refused, match="takes no more replies"):
        pumps.reply(car, "One more thing.")


@pytest.mark.parametrize(
    "who", [("entity", "signatory"), ("registry", "admin"), ("acva", "technical_reviewer")]
)
def test_only_the_team_closes_a_finding(pumps, in_review, who):
    finding = pumps.raise_finding(in_review, "CL", "Whose?", "Say.")
    with pytest.raises(Forbidden):
        findings.assess(
            getattr(pumps, who[0])[who[1]], in_review.id, finding.id, seen="1.0", outcome="closed", text="-"
        )


def test_nobody_closes_a_finding_over_a_reply_that_they_have_not_seen(pumps, in_review):
    finding = pumps.raise_finding(in_review, "CL", "Whose?", "Say.")
    pumps.reply(finding, "Not ours, after all.")
    with pytest.raises(Stale):
        findings.assess(
            pumps.acva["verifier"], in_review.id, finding.id, seen="1.0", outcome="closed", text="Fine."
        )


def test_reopening_a_finding_takes_back_its_parameters_approval(pumps, in_review):
    car = pumps.raise_finding(in_review, "CAR", "Wrong losses", "Check.", TDL)
    pumps.assess(in_review, car, "closed")
    pumps.approve_rest(in_review)
    pumps.assess(in_review, car, "open", "On second thoughts.")
    assert [standing.state for standing in pumps.review(in_review).unsettled] == ["raised"]


def test_a_far_reaches_the_next_verification_under_another_acva(pumps, in_review, tenants):
    far, former = pumps.raise_finding(in_review, "FAR", "Keep a log", "From next period."), pumps.acva
    finish(pumps, in_review)
    pumps.engage(tenants["sample"])
    pumps.reply(far, "Here is the new log.", paper("new-log.pdf", "Log"))
    second = next_period(pumps)
    assert states(second) == {"FAR-1": "answered"}
    pumps.assess(second, far, "became_car", "The log has gaps.")
    assert (states(second), states(in_review)) == ({"FAR-1": "closed", "CAR-1": "open"}, {"FAR-1": "carried"})

    page = text_of(client_of(former["lead_verifier"]).get(far.get_absolute_url()))
    assert "From next period." in page and "new log" not in page and "has gaps" not in page
    seen = [evidence_visible_to(a["admin"]).filter(name="new-log.pdf").exists() for a in (former, pumps.acva)]
    assert seen == [False, True]


def test_a_far_is_carried_on_until_it_is_closed(pumps, in_review):
    words = {"title": "Seal the meter", "description": "Before the first period.", "source": "Validation"}
    far = findings.bring_far(pumps.preparer, pumps.project.id, **words)
    pumps.assess(in_review, far, "next_time")
    finish(pumps, in_review)
    second = next_period(pumps)
    assert states(second) == {"FAR-1": "open"}
    pumps.assess(second, far, "closed")
    assert states(next_period(pumps, 8)) == {}


def test_a_car_cannot_be_put_off_to_the_next_period(pumps, in_review):
    with pytest.raises(Refused, match="outcomes offered"):
        pumps.assess(in_review, pumps.raise_finding(in_review, "CAR", "Wrong", "Very."), "next_time")


@replayed
def misbilled(pumps):
    period = projects.pumps_period(pumps)
    pumps.add_bill("New motors", period.start, date(2025, 4, 30), number="B-4", **{"import": "210"})
    pumps.submit(period)
    pumps.start_review(period)
    return period


def draft_on_the_bill(period):
    return next(
        draft for draft in drafts_of(period.latest_submission) if draft.check["code"] == "bill_differs"
    )


def test_a_draft_is_raised_with_its_figures_once(pumps, misbilled):
    client = client_of(pumps.acva["verifier"])
    url = f"{reverse('finding-new', args=[misbilled.id])}?draft={draft_on_the_bill(misbilled).id}"
    offered = client.get(url).context["form"].initial
    send(client, url, **offered)
    finding = draft_on_the_bill(misbilled).disposal.finding
    assert "Invoice B-4 gives 210.000 MWh" in finding.description and finding.where.endswith(
        "Project consumption"
    )
    assert "changed after you opened" in text_of(send(client, url, **offered))


def test_a_dismissal_lasts_only_while_the_figures_do(pumps, misbilled):
    pumps.dismiss_drafts(misbilled)
    for mwh, is_still_dismissed in (("200", True), ("205", False)):
        pumps.move(pumps.acva["verifier"], misbilled, "return", "Again.")
        pumps.type_monthly(misbilled, "New motors", mwh, "200", "201")
        pumps.submit(misbilled)
        assert bool(draft_on_the_bill(misbilled).disposal) == is_still_dismissed


def test_a_new_agency_assesses_an_inherited_far_for_itself(pumps, in_review, tenants):
    far = findings.bring_far(
        pumps.preparer, pumps.project.id, title="Seal", description="It.", source="Validation"
    )
    assert "Answer FAR-1" in text_of(client_of(pumps.preparer).get("/"))
    pumps.assess(in_review, far, "next_time")
    pumps.move(pumps.entity["signatory"], in_review, "withdraw", "We are changing verifier.")
    pumps.engage(tenants["sample"])
    pumps.submit(in_review)
    assert states(in_review) == {"FAR-1": "open"}


def test_a_correction_can_assess_a_far_that_a_later_period_has_closed(pumps, in_review):
    far = findings.bring_far(
        pumps.preparer, pumps.project.id, title="Seal", description="It.", source="Validation"
    )
    second = next_period(pumps)
    pumps.assess(second, far, "closed")
    send(client_of(pumps.acva["verifier"]), far.get_absolute_url(), outcome="next_time", text="Not yet then.")
    assert (states(in_review), states(second)) == ({"FAR-1": "carried"}, {"FAR-1": "closed"})
