"""A project's verifier: its invitation, its team, and their impartiality."""

from typing import Any

from rest_framework import serializers

from accounts.models import Kind, Membership, Role
from accounts.services import members, require
from api.calls import Call, without
from api.request_serializers import IdField, optional, request_serializer, seen
from api.resources import finders
from api.resources.lookups import Organisation
from api.response_serializers import Person, ResponseSerializer, seen_token, text
from api.routing import Routes
from common.canonical import fingerprint
from projects import engagements
from projects.forms import particulars
from projects.models import Project

routes = Routes("Engagements")


class TeamMember(ResponseSerializer):
    person = Person()
    is_lead = serializers.BooleanField()
    has_declared = serializers.BooleanField()
    threats = text("To impartiality, as disclosed.")


class Candidate(Person):
    roles = serializers.ListField(child=serializers.CharField())


class Engagement(ResponseSerializer):
    status = serializers.ChoiceField(["none", "invited", "accepted"])
    acva = Organisation(allow_null=True)
    team = TeamMember(many=True)
    candidates = Candidate(many=True, help_text="For the team. Only those who may name it are told.")
    declaration = serializers.CharField(help_text="Of impartiality.")
    seen = seen_token()


def _presented(actor: Membership, project: Project) -> dict[str, Any]:
    current = engagements.current_engagement(project)
    found: dict[str, Any] = {"declaration": engagements.IMPARTIALITY, "team": [], "candidates": []}
    if current is None or (actor.holds(Kind.ACVA) and current.acva_id != actor.organisation_id):
        return found | {"status": "none", "acva": None, "seen": fingerprint(None)}
    if actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER):
        found["candidates"] = members(current.acva, Role.VERIFIER, Role.LEAD_VERIFIER)
    team = [
        {
            "person": member,
            "is_lead": member.id == current.lead_id,
            "has_declared": declaration is not None,
            "threats": declaration.threats if declaration else "",
        }
        for member, declaration in current.members()
    ]
    return found | {
        "status": "accepted" if current.accepted_at else "invited",
        "acva": current.acva,
        "team": team,
        "seen": fingerprint([current.id, current.lead_id, engagements.team_token(current)]),
    }


def _check_seen(call: Call, project: Project) -> None:
    call.has_seen(_presented(call.actor, project)["seen"], "The engagement")


def _to_invite(call: Call) -> Project:
    project = finders.working_project(call)
    require(call.actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to="invite a verifier")
    return project


def _engaged(call: Call) -> Project:
    engagements.own_engagement(call.actor, project := finders.project(call))
    return project


def _to_staff(call: Call) -> Project:
    project = _engaged(call)
    require(call.actor, Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER, to="name the team")
    return project


one = routes.at("projects/<uuid:id>/engagement/", "projects-engagement", finders.project)
Invitation = request_serializer(
    "Invitation", seen=seen("the engagement"), acva=IdField(help_text="From `acvas/`.")
)


@one.get(Engagement)
def read(call: Call, project: Project) -> dict[str, Any]:
    """Read who verifies a project."""
    return _presented(call.actor, project)


@one.post(Invitation, Engagement, on=_to_invite)
def invite(call: Call, project: Project) -> dict[str, Any]:
    """Invite a verifier, in place of any other."""
    _check_seen(call, project)
    acva = call.form(particulars.AppointForm, without(call.given, "seen")).cleaned_data["acva"]
    engagements.appoint(call.actor, call.id, acva)
    return _presented(call.actor, project)


Team = request_serializer(
    "Team",
    seen=seen("the engagement"),
    lead=IdField(help_text="One of the `candidates` who is a lead verifier."),
    verifiers=optional(serializers.ListField, child=IdField(), max_length=200, help_text="The others."),
)


@routes.at("projects/<uuid:id>/engagement/team/", "projects-team", _to_staff).put(Team, Engagement)
def name_team(call: Call, project: Project) -> dict[str, Any]:
    """Name the team. The first time, this accepts the invitation."""
    _check_seen(call, project)
    engagement = engagements.own_engagement(call.actor, project)
    typed = call.given | {"seen": engagements.team_token(engagement)}
    form = call.form(particulars.TeamForm, typed, acva=engagement.acva)
    engagements.name_team(call.actor, call.id, **form.cleaned_data)
    return _presented(call.actor, project)


impartiality = routes.at("projects/<uuid:id>/engagement/impartiality/", "projects-impartiality", _engaged)


@impartiality.post(request_serializer("Impartiality", particulars.ImpartialityForm), Engagement)
def declare(call: Call, project: Project) -> dict[str, Any]:
    """Declare your impartiality."""
    threats = call.form(particulars.ImpartialityForm).cleaned_data["threats"]
    engagements.declare_impartiality(call.actor, call.id, threats=threats)
    return _presented(call.actor, project)


def _to_end(call: Call) -> Project:
    project = finders.project(call)
    if call.actor.holds(Kind.ENTITY):
        require(call.actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to="end an engagement")
    else:
        engagements.engagement_to_end(call.actor, project)
    return project


ending = routes.at("projects/<uuid:id>/engagement/end/", "projects-disengage", _to_end)


@ending.post(request_serializer("Ending", particulars.EndingForm, seen=seen("the engagement")), Engagement)
def end(call: Call, project: Project) -> dict[str, Any]:
    """End the engagement, or decline the invitation."""
    _check_seen(call, project)
    form = call.form(particulars.EndingForm, without(call.given, "seen"))
    engagements.end_engagement(call.actor, call.id, **form.cleaned_data)
    return _presented(call.actor, project)
