"""The findings that the worker has drafted, for the team to raise or dismiss."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.request_serializers import long_text, request_serializer
from api.resources import finders
from api.response_serializers import Check, ResponseSerializer, text, whole
from api.routing import Routes
from monitoring.workflow.summary import PeriodSummary
from verification.review import findings
from verification.review.draft_findings import drafts_of
from verification.review.sections import topic_section

routes = Routes("Findings")


class DraftFinding(ResponseSerializer):
    id = serializers.CharField(help_text="A hash of the check: one with other figures is another draft.")
    status = serializers.ChoiceField(["waiting", "raised", "dismissed"])
    kind = serializers.CharField()
    title = serializers.CharField()
    section = serializers.CharField()
    check = Check()
    finding = serializers.UUIDField(allow_null=True)
    reason = text("Why it was dismissed.")


listing = routes.at("periods/<uuid:id>/draft-findings/", "draft-findings-list", finders.agencys_own)


@listing.get(whole(DraftFinding))
def listed(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """List the drafted findings.

    To raise one, name it as the `draft` of a new finding.
    """
    found = [
        {
            "id": draft.id,
            "status": "waiting"
            if not (done := draft.disposal)
            else "raised"
            if done.finding
            else "dismissed",
            "kind": draft.topic.kind,
            "title": draft.topic.title,
            "section": topic_section(draft.topic.section),
            "check": draft.check,
            "finding": done and done.finding_id,
            "reason": done.reason if done else "",
        }
        for draft in drafts_of(summary.submitted())
    ]
    return {"results": found}


Dismissal = request_serializer(
    "Dismissal",
    drafts=serializers.ListField(child=serializers.CharField(), allow_empty=False),
    reason=long_text("Why they need no finding. The report prints it"),
)
dismissing = routes.at(
    "periods/<uuid:id>/draft-findings/dismiss/", "draft-findings-dismiss", finders.teams_own
)


@dismissing.post(Dismissal, whole(DraftFinding))
def dismiss(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Dismiss drafted findings."""
    findings.dismiss_drafts(call.actor, call.id, call.given["drafts"], reason=call.given["reason"])
    return listed(call, summary)
