"""Submitting a period, and its other moves."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.errors import invalid
from api.pagination import page_of
from api.request_serializers import long_text, request_serializer, seen
from api.resources import finders, periods
from api.resources.registration import Contents, Declaration, ToDeclare, declared, to_declare
from api.response_serializers import Person, ResponseSerializer, obstacle_list, seen_token, text, texts
from api.routing import Routes
from common.errors import find
from monitoring import lifecycle, models
from monitoring.access import submissions_visible_to
from monitoring.views.period import flags_for, history
from monitoring.workflow import submitting
from monitoring.workflow.summary import PeriodSummary, summary_of
from monitoring.workflow.tasklist import DraftPeriod

routes = Routes("Submission and moves")
# The rest take more than a reason, and have routes of their own. Signing has only a page.
PLAIN = [name for name, transition in lifecycle.TRANSITIONS.items() if not transition.route]
OWN_ROUTES = {"submit": "submit/", "resubmit": "submit/", "send-for-technical-review": "report/prepare/"}
OWN_ROUTES |= {"accept": "accept/", "issue": "credits/"}


class Covered(ResponseSerializer):
    number = serializers.IntegerField()
    start = serializers.DateField()
    end = serializers.DateField()


class PeriodContents(Contents):
    period = Covered()
    narrative = serializers.DictField(child=text(), default=dict, help_text="The monitoring report's text.")


class PeriodToDeclare(PeriodContents, ToDeclare):
    pass


def _to_submit(call: Call) -> models.Period:
    period = finders.working_period(call)
    lifecycle.require_party(call.actor, period, lifecycle.SIGNATORY, to="submit for verification")
    return period


submit = routes.at("periods/<uuid:id>/submit/", "periods-submit", finders.working_period)


@submit.get(PeriodToDeclare)
def check(call: Call, period: models.Period) -> dict[str, Any]:
    """Check what would be submitted."""
    obstacles = lifecycle.obstacles(period, submitting.transition_for(period))
    return to_declare(DraftPeriod(period).snapshot, submitting.DECLARATION, obstacles)


@submit.post(Declaration, periods.Period, on=_to_submit)
def send(call: Call, period: models.Period) -> PeriodSummary:
    """Submit a period for verification, or resubmit it.

    For the entity's signatory. The worker then calculates the reply's `run`.
    """
    submitting.submit_period(call.actor, call.id, seen=declared(call))
    return summary_of(call.actor, call.id)


class Submission(ResponseSerializer):
    id = serializers.UUIDField()
    number = serializers.IntegerField()
    acva = serializers.CharField(source="engagement.acva.name")
    submitted_by = Person()
    submitted_at = serializers.DateTimeField(source="created_at")
    declaration = serializers.CharField()
    sha256 = serializers.CharField(help_text="Of what was frozen.")


class FrozenSubmission(Submission):
    contents = PeriodContents(source="snapshot")


listing = routes.at("periods/<uuid:id>/submissions/", "periods-submissions-list", finders.period)


@listing.get(Submission, is_paged=True)
def listed(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """List a period's submissions."""
    visible = submissions_visible_to(call.actor).filter(period=call.id).defer("stored_snapshot")
    return page_of(call, visible.select_related("engagement__acva", "submitted_by__user"))


def _submission(call: Call) -> models.Submission:
    return find(submissions_visible_to(call.actor), id=call.id)


@routes.at("submissions/<uuid:id>/", "submissions-detail", _submission).get(FrozenSubmission)
def read(call: Call, submission: models.Submission) -> models.Submission:
    """Read what a submission froze."""
    return submission


class OpenMove(ResponseSerializer):
    move = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    explanation = text()
    asks_reason = text("If set, the move needs a reason that answers this.")
    route = serializers.CharField(allow_null=True, help_text="Under the period's. Null for signing.")
    obstacles = obstacle_list()


class PastMove(ResponseSerializer):
    move = serializers.CharField(source="move.transition")
    done = serializers.CharField()
    reason = text()
    by = Person(source="move.made_by")
    organisation = serializers.CharField(source="move.made_by.organisation.name")
    at = serializers.DateTimeField(source="move.created_at")


class Moves(ResponseSerializer):
    open = OpenMove(many=True, help_text="Those that are yours to make from this status.")
    history = PastMove(many=True, help_text="The latest first.")
    warnings = texts("Of amendments, and of earlier periods that were corrected.")
    seen = seen_token()


moves = routes.at("periods/<uuid:id>/moves/", "periods-moves", finders.period)


@moves.get(Moves)
def read_moves(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read how a period has moved, and how you can move it."""
    period = summary.period
    mine = [
        {
            **vars(transition),
            "move": transition.name,
            "route": OWN_ROUTES.get(transition.name, None if transition.route else "moves/"),
            "obstacles": lifecycle.obstacles(period, transition.name),
        }
        for transition in lifecycle.open_to(call.actor, period)
    ]
    warnings = [flag.message for flag in flags_for(summary)]
    return {
        "open": mine,
        "history": history(summary),
        "warnings": warnings,
        "seen": periods.token_of(summary),
    }


def _to_move(call: Call) -> PeriodSummary:
    summary, transition = finders.period(call), lifecycle.TRANSITIONS[call.given["move"]]
    lifecycle.require_party(call.actor, summary.period, transition.party, to=transition.label.lower())
    return summary


Move = request_serializer(
    "Move",
    seen=seen("the period"),
    move=serializers.ChoiceField([(name, lifecycle.TRANSITIONS[name].label) for name in PLAIN]),
    reason=long_text("Where the move asks for one", required=False),
)


@moves.post(Move, periods.Period, on=_to_move)
def move(call: Call, summary: PeriodSummary) -> PeriodSummary:
    """Move a period: start its review, return it, withdraw it, and so on."""
    name, reason = call.given["move"], call.given.get("reason", "")
    if reason and not lifecycle.TRANSITIONS[name].asks_reason:
        raise invalid("reason", "This move takes no reason. Leave it out.")
    call.has_seen(periods.token_of(summary), "The period")
    lifecycle.move(call.actor, call.id, name, seen=summary.period.revision, reason=reason)
    return summary_of(call.actor, call.id)
