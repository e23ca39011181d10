"""The verifier's work, through the API."""

import pytest
from django.utils import timezone

from satyapan.demo.steps import CONCLUSION, PLAN, RISK
from tests.api.programs import Program, item_page, values
from verification.models import Report

pytestmark = pytest.mark.usefixtures("plain_reports")


def move(program, route, name, **more):
    return program.post(f"{route}moves/", seen=program.seen(route), move=name, **more)


def tokens(parameters):
    return [{"key": each["key"], "seen": each["seen"]} for each in parameters]


@pytest.mark.long
def test_a_review_goes_through_a_finding_and_a_resubmission_to_a_report_that_awaits_signing(pumps, in_review):
    lead, entity = Program(pumps.acva["lead_verifier"]), Program(pumps.entity["signatory"])
    route = f"periods/{in_review.id}/"
    parameters = lead.listed(f"{route}parameters/")
    [losses] = (each for each in parameters if each["label"] == "Grid losses (TDL)")
    one = f"{route}parameters/{losses['key']}/"
    assert float(lead.get(f"{one}trial/", value="3")["change_tco2"]) < 0
    approval = {"outcome": "approved", "method": "cross_check"}
    lead.post(f"{route}verdicts/", parameters=tokens(p for p in parameters if p != losses), **approval)
    lead.post(f"{route}verdicts/", parameters=tokens([losses]), outcome="commented", text="Whence?")
    lead.refused(412, "post", f"{route}verdicts/", parameters=tokens([losses]), **approval)
    replied = entity.post(f"{one}replies/", seen=entity.seen(one), text="The tariff order.")
    assert replied["verdicts"][0]["replies"][0]["text"] == "The tariff order."

    words = {"kind": "CAR", "title": "Wrong losses", "description": "It is 3%.", "key": losses["key"]}
    raised = lead.post("findings/", period=str(in_review.id), seen=lead.seen(route), **words)
    finding = f"findings/{raised['id']}/"
    assert [each["reference"] for each in entity.listed("findings/", status=raised["status"])] == ["CAR-1"]
    move(lead, route, "return", reason="Correct the losses.")
    site = item_page(pumps, in_review, "Dye house")
    entity.patch(site, seen=entity.seen(site), answers=values(tdl="3"))
    assert lead.get(one)["value"] == "4"
    order = entity.upload(pumps.project.id, "order.txt", "3%")
    entity.post(f"{finding}replies/", seen=entity.seen(finding), text="Corrected.", documents=[order])
    entity.post(f"{route}submit/", seen=entity.seen(f"{route}submit/"), declared=True)
    pumps.work()
    assert (lead.get(one)["value"], lead.get(one)["before"]["value"]) == ("3", "4")
    closed = lead.post(f"{finding}assessments/", seen=lead.seen(finding), outcome="closed", text="Seen.")
    assert closed["status"] == "closed"
    lead.post(f"{route}verdicts/", parameters=tokens([lead.get(one)]), **approval)

    prepare, reviewer = f"{route}report/prepare/", str(pumps.acva["technical_reviewer"].id)
    lead.refused(409, "post", prepare, seen=lead.seen(prepare), reviewer=reviewer)
    casework, today = f"{route}casework/", str(timezone.localdate())
    lead.put(f"{casework}plan/", seen=lead.seen(casework), plan=PLAN)
    risk = lead.post(f"{casework}risks/", **RISK)
    lead.put(f"{casework}risks/{risk['id']}/", seen=risk["seen"], **RISK | {"level": "High"})
    visit = dict.fromkeys(("place", "attendees", "activities"), "At the meters")
    lead.post(f"{casework}visits/", first_day=today, last_day=today, **visit)
    interview = dict.fromkeys(("person", "affiliation", "subject", "interviewer"), "The plant's engineer")
    lead.post(f"{casework}interviews/", day=today, **interview)
    drafts = [draft["id"] for draft in lead.listed(f"{route}draft-findings/")]
    lead.post(f"{route}draft-findings/dismiss/", drafts=drafts, reason="It overstates nothing.")
    lead.patch(f"{route}report/text/", seen=lead.seen(f"{route}report/text/"), conclusion=CONCLUSION)
    reasons = [f"We checked {check['code']}." for check in lead.get(prepare)["blocking_checks"]]
    version = lead.post(prepare, seen=lead.seen(prepare), reviewer=reviewer, reasons=reasons)
    pumps.work()
    assert lead.download(f"{route}report/versions/{version['id']}/pdf/").startswith(b"%PDF")
    assert entity.get(f"{route}report/")["versions"] == entity.listed("reports/") == []
    assert "move" in lead.refused(400, "post", f"{route}moves/", seen=lead.seen(route), move="sign")

    pumps.sign(Report.objects.get())
    assert [report["credits"] for report in entity.listed("reports/")] == [217]
    entity.post(f"{route}report/correction/", seen=entity.seen(f"{route}report/"), reason="Misread.")
    declined = lead.post(
        f"{route}report/correction/decline/", seen=lead.seen(f"{route}report/"), reason="No."
    )
    assert declined["versions"][0]["correction_requests"][0]["declined_because"] == "No."


def test_notes_and_a_reviewers_reason_stay_inside_the_agency(pumps, in_review):
    route, reviewer = f"periods/{in_review.id}/", Program(pumps.acva["technical_reviewer"])
    pumps.approve_rest(in_review)
    pumps.prepare_report(in_review)
    reviewer.post(f"{route}notes/", text="Between ourselves")
    move(reviewer, route, "send-back", reason="Sloppy")
    lead = Program(pumps.acva["lead_verifier"])
    assert lead.get(f"{route}moves/")["history"][0]["reason"] == "Sloppy"
    assert [note["text"] for note in lead.listed(f"{route}notes/")] == ["Between ourselves"]
    for outsider in (Program(pumps.entity["admin"]), Program(pumps.registry["admin"])):
        assert outsider.get(f"{route}moves/")["history"][0]["reason"] == ""
        outsider.refused(404, "get", f"{route}notes/")
