"""Findings: raised by the verifier, answered by the entity, and assessed until they close."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from accounts.models import Membership
from api.calls import Call, without
from api.pagination import page_of
from api.request_serializers import IdField, field_like, optional, request_serializer, seen
from api.resources import finders
from api.resources.evidence import Evidence
from api.resources.periods import token_of
from api.resources.verdicts import Remark
from api.response_serializers import Person, ResponseSerializer, seen_token, text, texts
from api.routing import Routes
from common.errors import Forbidden, find
from monitoring import lifecycle
from monitoring.access import periods_visible_to, submissions_visible_to, visible_period
from monitoring.models import Status
from monitoring.workflow.summary import PeriodSummary, summarise
from projects.access import lock_project
from projects.models import Project
from verification import models, team
from verification.access import findings_visible_to, rounds_visible_to
from verification.forms.findings import AnswerForm, AssessmentForm, FarForm, FindingForm
from verification.review import findings, threads
from verification.views.findings import thread_of

routes = Routes("Findings")
Outcome = models.Round.Outcome


class Round(Remark):
    outcome = serializers.ChoiceField(Outcome.choices)
    organisation = serializers.CharField(source="author.organisation.name")
    documents = Evidence(many=True)


class ListedFinding(ResponseSerializer):
    id = serializers.UUIDField()
    reference = serializers.CharField(help_text="Such as CAR-1.")
    project = serializers.UUIDField(source="project_id")
    period = serializers.UUIDField(source="period_id", allow_null=True, help_text="Null for an earlier FAR.")
    kind = serializers.ChoiceField(models.Finding.Kind.choices)
    status = serializers.ChoiceField(list(threads.STATES.items()))
    title = serializers.CharField()
    description = serializers.CharField()
    requirement = text()
    section = serializers.CharField()
    key = text("Of the parameter concerned.")
    where = text()
    raised_by = Person()
    raised_at = serializers.DateTimeField(source="created_at")
    rounds = Round(many=True)


class Finding(ListedFinding):
    in_hand = serializers.UUIDField(
        allow_null=True, help_text="The period in whose verification it stands so."
    )
    may_reply = serializers.BooleanField()
    outcomes = texts("Those that you can now give it.")
    seen = seen_token()


def _listed(thread: threads.Thread) -> dict[str, Any]:
    finding = thread.finding
    more = {"reference": str(finding), "status": thread.state, "rounds": thread.rounds}
    return {**vars(finding), "raised_by": finding.raised_by, **more}


def _in_full(actor: Membership, finding: models.Finding) -> dict[str, Any]:
    thread, is_owner = thread_of(actor, finding), finding.project.owner_id == actor.organisation_id
    period, token, outcomes = thread.period, thread.seen, []
    submission = submissions_visible_to(actor).filter(period=period).last() if period else None
    if period and submission and not is_owner:
        token = f"{submission.number}.{token}"
        if team.may_work(actor, period, findings.OPEN_TO_FINDINGS):
            outcomes = findings.outcomes_for(thread, submission)
            outcomes = [o for o in outcomes if period.status != Status.RETURNED or o == Outcome.OPEN]
    more = {"in_hand": period and period.id, "may_reply": is_owner and findings.may_reply(thread)}
    return _listed(thread) | more | {"outcomes": outcomes, "seen": token}


listing = routes.at("findings/", "findings-list")
Filters = request_serializer(
    "FindingFilters",
    project=optional(IdField),
    period=optional(
        IdField, help_text="Its own findings and the FARs that it inherits, as they stand in it."
    ),
    kind=optional(serializers.ChoiceField, models.Finding.Kind.values),
    status=optional(serializers.ChoiceField, list(threads.STATES)),
)


@listing.get(ListedFinding, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List findings."""
    given, rounds = call.given, rounds_visible_to(call.actor)
    visible = findings_visible_to(call.actor).filter(**without(given, "period", "status"))
    period = periods_visible_to(call.actor).filter(id=given["period"]).first() if "period" in given else None

    def threads_among(found: Any) -> list[threads.Thread]:
        return threads.of_period(period, found, rounds) if period else threads.threads(found, rounds)

    def present(page: Sequence[models.Finding]) -> list[dict[str, Any]]:
        by_id = {t.finding.id: t for t in threads_among(visible.filter(id__in=[each.id for each in page]))}
        return [_listed(by_id[each.id]) for each in page if each.id in by_id]

    if "period" in given and period is None:
        visible = visible.none()
    elif period or "status" in given:
        wanted = (t.finding.id for t in threads_among(visible) if given.get("status", t.state) == t.state)
        visible = visible.filter(id__in=list(wanted))
    return page_of(call, visible, present)


def _named_period(call: Call) -> PeriodSummary:
    (summary,) = summarise(call.actor, [visible_period(call.actor, call.given["period"], lock=True)])
    summary.submitted()
    lifecycle.require_party(call.actor, summary.period, lifecycle.TEAM, to="raise a finding")
    return summary


NewFinding = request_serializer(
    "NewFinding",
    FindingForm,
    period=IdField(),
    seen=seen("the period"),
    section=field_like(FindingForm.base_fields["section"], required=False, default="E.6"),
    draft=optional(serializers.CharField, help_text="The id of the drafted finding that this takes up."),
)


@listing.post(NewFinding, Finding, on=_named_period, status=201)
def raise_finding(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Raise a finding.

    The entity sees it at once. It cannot be changed afterwards, only assessed and closed.
    """
    submission = summary.submitted()
    call.has_seen(token_of(summary), "The period")
    typed = without(call.given, "period", "draft") | {"seen": submission.number}
    keys = [(row["key"], "") for row in submission.snapshot["parameters"]]
    words = call.form(FindingForm, typed, parameters=keys).cleaned_data
    raised = findings.raise_finding(call.actor, summary.period.id, draft=call.given.get("draft", ""), **words)
    return _in_full(call.actor, raised)


def _visible(call: Call) -> models.Finding:
    finding = find(findings_visible_to(call.actor).select_related("project"), id=call.id)
    if call.is_write:
        lock_project(finding.project_id)
    return finding


@routes.at("findings/<uuid:id>/", "findings-detail", _visible).get(Finding)
def read(call: Call, finding: models.Finding) -> dict[str, Any]:
    """Read a finding, with its rounds."""
    return _in_full(call.actor, finding)


def _to_answer(call: Call) -> models.Finding:
    if (finding := _visible(call)).project.owner_id != call.actor.organisation_id:
        raise Forbidden("Only the entity can reply to a finding.")
    return finding


NewReply = request_serializer(
    "FindingReply",
    AnswerForm,
    documents=optional(
        serializers.ListField, child=IdField(), max_length=200, help_text="Uploaded to the project."
    ),
)


@routes.at("findings/<uuid:id>/replies/", "findings-replies", _to_answer).post(NewReply, Finding, status=201)
def reply(call: Call, finding: models.Finding) -> dict[str, Any]:
    """Reply to a finding."""
    said = call.form(AnswerForm, without(call.given, "documents"), held={}).cleaned_data
    documents = list(dict.fromkeys(call.given.get("documents", ())))
    findings.reply(call.actor, call.id, seen=said["seen"], text=said["text"], documents=documents)
    return _in_full(call.actor, finding)


def _to_assess(call: Call) -> threads.Thread:
    thread = thread_of(call.actor, _visible(call))
    if thread.period is None:
        raise Forbidden("Only the verification team can assess a finding, during a review.")
    lifecycle.require_party(call.actor, thread.period, lifecycle.TEAM, to="assess a finding")
    return thread


ASSESSED = [outcome for outcome in Outcome if outcome != Outcome.REPLY]
Assessment = request_serializer(
    "Assessment",
    AssessmentForm,
    outcome=serializers.ChoiceField(
        [(o.value, o.label) for o in ASSESSED], help_text="One of its `outcomes`."
    ),
)
assessments = routes.at("findings/<uuid:id>/assessments/", "findings-assessments", _to_assess)


@assessments.post(Assessment, Finding, status=201)
def assess(call: Call, thread: threads.Thread) -> dict[str, Any]:
    """Assess a finding: close it, keep it open, or reopen it."""
    assert thread.period is not None
    said = call.form(AssessmentForm, outcomes=ASSESSED).cleaned_data
    findings.assess(call.actor, thread.period.id, call.id, **said)
    return _in_full(call.actor, thread.finding)


earlier = routes.at("projects/<uuid:id>/earlier-fars/", "projects-earlier-fars", finders.working_project)


@earlier.post(request_serializer("EarlierFar", FarForm), Finding, status=201)
def bring_far(call: Call, project: Project) -> dict[str, Any]:
    """Record a FAR from validation, or from a period reported elsewhere."""
    return _in_full(call.actor, findings.bring_far(call.actor, call.id, **call.form(FarForm).cleaned_data))
