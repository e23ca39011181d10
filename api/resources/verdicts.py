"""The submitted parameters, and what the verifier and the entity say of them."""

from typing import Any

from rest_framework import serializers

from api.calls import Call, accepted, without
from api.errors import invalid
from api.request_serializers import RequestSerializer, optional, request_serializer, seen
from api.resources import finders
from api.response_serializers import (
    Check,
    Person,
    ResponseSerializer,
    Row,
    decimal,
    seen_token,
    text,
    texts,
    whole,
)
from api.routing import Routes
from common.errors import NotFound, Refused
from monitoring import lifecycle
from monitoring.workflow.summary import PeriodSummary
from verification import models
from verification.forms.review import ApprovalForm, ReplyForm
from verification.review import parameters, verdicts
from verification.views.parameter_context import trying

routes = Routes("Verdicts")


class Remark(ResponseSerializer):
    id = serializers.UUIDField()
    text = text()
    author = Person()
    at = serializers.DateTimeField(source="created_at")


class Verdict(Remark):
    outcome = serializers.ChoiceField(models.Verdict.Outcome.choices)
    method = text()
    submission = serializers.IntegerField(source="submission.number")
    replies = Remark(many=True)


class Parameter(Row):
    status = serializers.ChoiceField(list(parameters.STATES.items()))
    since = serializers.IntegerField(help_text="The submission since which it has not changed.")
    is_doubted = serializers.BooleanField()
    weight_tco2 = decimal("What a 1% error in it would move.", allow_null=True)
    verdicts = Verdict(many=True, help_text="Oldest first, over every round.")
    open_findings = serializers.ListField(child=serializers.UUIDField())
    seen = seen_token()


class ParameterInFull(Parameter):
    before = Row(allow_null=True, help_text="As it stood before its last change.")
    checks = Check(many=True)


class Parameters(whole(Parameter)):  # type: ignore[misc]
    dropped = Row(many=True, help_text="Those of the previous submission that this one does not have.")


def _presented(reviewed: parameters.Review, standing: parameters.ParameterStatus) -> dict[str, Any]:
    return {
        **standing.row,
        "status": standing.state,
        "is_doubted": standing.doubt_in_force,
        "weight_tco2": reviewed.weight(standing),
        "verdicts": standing.verdicts,
        "open_findings": [thread.finding.id for thread in standing.open_findings],
        "seen": standing.seen,
    }


Filters = request_serializer(
    "ParameterFilters", status=optional(serializers.ChoiceField, list(parameters.STATES))
)
listing = routes.at("periods/<uuid:id>/parameters/", "parameters-list", finders.submitted)


@listing.get(Parameters, Filters)
def listed(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """List the latest submission's parameters, with where each stands."""
    reviewed = parameters.Review(summary.submitted(), call.actor)
    found = [s for s in reviewed.standings if call.given.get("status", s.state) == s.state]
    dropped = [before for before, after in reviewed.changes if after is None]
    return {"results": [_presented(reviewed, standing) for standing in found], "dropped": dropped}


ONE = "periods/<uuid:id>/parameters/<str:key>/"


@routes.at(ONE, "parameters-detail", finders.submitted).get(ParameterInFull)
def read(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read a submitted parameter."""
    reviewed, key = parameters.Review(summary.submitted(), call.actor), call.route["key"]
    standing, result = reviewed.standing(key), summary.run.result if summary.run else None
    checks = [check for check in result.checks if check["key"] == key] if result else []
    return _presented(reviewed, standing) | {"before": reviewed.before(standing), "checks": checks}


class Judged(RequestSerializer):
    key = serializers.CharField()
    seen = seen("the parameter")


Judgement = request_serializer(
    "Judgement",
    ApprovalForm,
    outcome=serializers.ChoiceField([outcome.value for outcome in verdicts.GIVEN]),
    parameters=Judged(many=True, allow_empty=False, help_text="Only an approval can be of several."),
)
judging = finders.for_party(lifecycle.TEAM, "give a verdict")


@routes.at("periods/<uuid:id>/verdicts/", "verdicts", judging).post(Judgement, whole(Parameter), status=201)
def judge(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Approve parameters, or comment on or doubt one.

    An approval needs a `method`, and the others `text`. A doubt starts a new run; approving lifts it.
    """
    outcome, tokens = call.given["outcome"], {each["key"]: each["seen"] for each in call.given["parameters"]}
    if len(tokens) > 1 and outcome != models.Verdict.Outcome.APPROVED:
        raise invalid("parameters", "Comment on or doubt one parameter at a time.")
    said = call.form(ApprovalForm, without(call.given, "outcome", "parameters")).cleaned_data
    verdicts.judge(call.actor, call.id, tokens, outcome, **said)
    reviewed = parameters.Review(summary.submitted(), call.actor)
    return {"results": [_presented(reviewed, reviewed.standing(key)) for key in tokens]}


def _entitys(call: Call) -> PeriodSummary:
    finders.working_period(call)
    return finders.submitted(call)


NewReply = request_serializer("ParameterReply", ReplyForm, seen=seen("the parameter"))


@routes.at(f"{ONE}replies/", "parameters-replies", _entitys).post(NewReply, ParameterInFull, status=201)
def reply(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Reply to the verifier's last word on a parameter."""
    key = call.route["key"]
    call.has_seen(
        parameters.Review(summary.submitted()).standing(key).seen, "What was said of this parameter"
    )
    verdicts.reply(call.actor, call.id, key, **call.form(ReplyForm, without(call.given, "seen")).cleaned_data)
    return read(call, summary)


class Trial(ResponseSerializer):
    reductions_tco2 = decimal(allow_null=True)
    change_tco2 = decimal(allow_null=True)
    credits = serializers.IntegerField(allow_null=True)
    faults = texts("Why the calculation refuses that value.")


def _anothers(call: Call) -> PeriodSummary:
    if (summary := finders.submitted(call)).is_owner:
        raise NotFound
    return summary


Tried = request_serializer(
    "Tried",
    value=serializers.CharField(help_text="Another answer; for a meter, a total or a mean, in its unit."),
)


@routes.at(f"{ONE}trial/", "parameters-trial", _anothers).get(Trial, Tried)
def trial(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """See what the result would be with another value.

    For the verifier and the registry. Nothing is stored.
    """
    row = parameters.Review(summary.submitted()).standing(call.route["key"]).row
    if not (found := trying(call.given, summary, row)):
        raise Refused(
            "No other value can be tried: this is no quantity or choice, or there is no result yet."
        )
    form = found["trial_form"]
    if offered := form.errors and [
        value for value, _ in getattr(form.fields["value"], "choices", ()) if value
    ]:
        raise invalid("value", f"Choose one of: {', '.join(offered)}.")
    accepted(form, call.given)
    tried = found["trial"]
    return {
        "reductions_tco2": found.get("tried_tco2"),
        "change_tco2": found.get("tried_change"),
        "credits": None if tried.faults else tried.credits,
        "faults": tried.faults,
    }
