"""The team's work on a report, up to technical review."""

from typing import Any

from django.http import FileResponse
from rest_framework import serializers

from api.calls import Call, without
from api.errors import invalid
from api.request_serializers import IdField, long_text, optional, request_serializer, seen
from api.resources import finders, narratives
from api.resources.versions import Version
from api.response_serializers import Check, Person, ResponseSerializer, Work, obstacle_list, seen_token, text
from api.routing import Routes
from common.errors import NotFound, find
from evidence import store
from monitoring import lifecycle
from monitoring.workflow.summary import PeriodSummary
from verification import models
from verification.access import reports_visible_to
from verification.casework import working_file
from verification.casework.narrative import SECTIONS
from verification.forms.casework import OpinionForm
from verification.reports import gate, preparing

routes = Routes("Preparing a report")
REPORT = "periods/<uuid:id>/report/"


class Opinion(ResponseSerializer):
    opinion = serializers.ChoiceField(models.Opinion.choices)
    basis = text()
    seen = seen_token()


opinion = routes.at(f"{REPORT}opinion/", "reports-opinion", finders.agencys_own)


@opinion.get(Opinion)
def read_opinion(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read the opinion that the report will give."""
    held = working_file.casework_of(summary.submitted())
    return {"opinion": held.opinion, "basis": held.basis, "seen": working_file.opinion_token(held)}


@opinion.put(request_serializer("ChosenOpinion", OpinionForm), Opinion, on=finders.teams_own)
def choose_opinion(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Choose the opinion."""
    working_file.choose_opinion(call.actor, call.id, **call.form(OpinionForm).cleaned_data)
    return read_opinion(call, summary)


words = routes.at(f"{REPORT}text/", "reports-text", finders.agencys_own)


@words.get(narratives.Narrative)
def read_text(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read the report's text."""
    return narratives.presented(SECTIONS, working_file.written(summary.submitted()))


@words.patch(narratives.text_shape("ReportText", SECTIONS), narratives.Narrative, on=finders.teams_own)
def write_text(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Write sections of the report.

    They hold no figures: the report prints those from the record.
    """
    texts = narratives.edits(call, SECTIONS, working_file.written(summary.submitted()))
    working_file.write_narrative(call.actor, call.id, texts, seen=call.given["seen"])
    return read_text(call, summary)


class DraftReport(ResponseSerializer):
    pdf = Work(
        source="draft_job", allow_null=True, help_text="Null until it is asked for, and after a change."
    )


draft = routes.at(f"{REPORT}draft/", "reports-draft", finders.agencys_own)


@draft.get(DraftReport)
def read_draft(call: Call, summary: PeriodSummary) -> models.Casework:
    """See how the draft PDF stands."""
    return working_file.casework_of(summary.submitted())


@draft.post(None, DraftReport, on=finders.teams_own)
def request_draft(call: Call, summary: PeriodSummary) -> models.Casework:
    """Ask for a draft PDF."""
    return preparing.request_draft(call.actor, call.id)


@routes.at(f"{REPORT}draft/pdf/", "reports-draft-pdf", finders.agencys_own).get(store.PDF)
def draft_pdf(call: Call, summary: PeriodSummary) -> FileResponse:
    """Download the draft PDF."""
    if (held := working_file.casework_of(summary.submitted()).draft) is None:
        raise NotFound
    return store.download(held, "verification-report-draft.pdf")


class Condition(ResponseSerializer):
    name = serializers.CharField()
    obstacles = obstacle_list()


class Gate(ResponseSerializer):
    conditions = Condition(many=True, help_text="Those that the chosen opinion must meet.")
    obstacles = obstacle_list()
    blocking_checks = Check(many=True, help_text="Each needs a reason, in this order.")
    reviewers = Person(many=True, help_text="The technical reviewers who took no part.")
    seen = seen_token()


def _engaged(call: Call) -> PeriodSummary:
    if (summary := finders.agencys_own(call)).submitted().engagement.ended_at:
        raise NotFound
    return summary


prepare = routes.at(f"{REPORT}prepare/", "reports-prepare", _engaged)


@prepare.get(Gate)
def read_gate(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """See what must hold before the report goes to technical review."""
    submission = summary.submitted()
    return {
        "seen": preparing.seen_token(submission),
        "conditions": [{"name": each.name, "obstacles": faults} for each, faults, _ in gate.gate(submission)],
        "obstacles": lifecycle.obstacles(summary.period, preparing.MOVE),
        "blocking_checks": preparing.checks_needing_reasons(submission),
        "reviewers": preparing.possible_reviewers(submission),
    }


Preparation = request_serializer(
    "Preparation",
    seen=seen("a GET of this route"),
    reviewer=IdField(help_text="One of its `reviewers`."),
    reasons=optional(
        serializers.ListField, child=long_text("Why a blocking check does not bar your opinion")
    ),
)


@prepare.post(Preparation, Version, on=finders.for_party(lifecycle.LEAD, "prepare the report"), status=201)
def send(call: Call, summary: PeriodSummary) -> models.Report:
    """Prepare the report, and send it for technical review.

    The reviewer and the lead verifier then each sign it on a page.
    """
    possible = {member.id: member for member in preparing.possible_reviewers(summary.submitted())}
    if (reviewer := possible.get(call.given["reviewer"])) is None:
        raise invalid("reviewer", "Choose a technical reviewer who took no part in this verification.")
    report = preparing.prepare_report(
        call.actor, call.id, reviewer=reviewer, **without(call.given, "reviewer")
    )
    return find(reports_visible_to(call.actor), id=report.id)
