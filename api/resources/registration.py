"""Sending a project for registration, and the registry's decision."""

from typing import Any

from rest_framework import serializers

from accounts.models import Kind, Role
from accounts.services import require
from api.calls import Call
from api.request_serializers import long_text, request_serializer, seen
from api.resources import decisions, finders
from api.resources.projects import Particulars, Project, as_it_stands, check_seen
from api.response_serializers import ResponseSerializer, Row, obstacle_list, seen_token
from api.routing import Routes
from common.errors import NotFound
from projects import models, registration
from projects.forms.particulars import DeclarationForm
from projects.plan.answer_set import AnswerSet
from projects.views.project import DECLARATION
from registry.forms.decisions import ClassificationForm
from registry.registration import classify_project, register_project, return_project
from snapshots.schema import PlanContents
from snapshots.storage import hash_of

routes = Routes("Registration")
Declaration = request_serializer(
    "Declaration",
    seen=seen("a GET of this route"),
    declared=serializers.BooleanField(help_text="True: the signatory makes the `declaration` given there."),
)


class OutlinedItem(ResponseSerializer):
    id = serializers.UUIDField()
    kind = serializers.CharField()
    name = serializers.CharField()
    parent = serializers.UUIDField(allow_null=True)  # type: ignore[assignment]


class Contents(ResponseSerializer):
    project = Particulars()
    items = OutlinedItem(many=True)
    parameters = Row(many=True)


class ToDeclare(Contents):
    obstacles = obstacle_list()
    declaration = serializers.CharField()
    seen = seen_token()


def to_declare(snapshot: PlanContents, declaration: str, obstacles: list[str]) -> dict[str, Any]:
    return {**snapshot, "obstacles": obstacles, "declaration": declaration, "seen": hash_of(snapshot)}


def declared(call: Call) -> str:
    """The token of what the signatory declares true."""
    return str(call.form(DeclarationForm, declaration="").cleaned_data["seen"])


def _to_send(call: Call) -> models.Project:
    project = finders.working_project(call)
    require(call.actor, Kind.ENTITY, Role.SIGNATORY, to="send a project for registration")
    return project


submit = routes.at("projects/<uuid:id>/submit/", "projects-submit", finders.working_project)


@submit.get(ToDeclare)
def check(call: Call, project: models.Project) -> dict[str, Any]:
    """Check what would be sent for registration."""
    answer_set, sent = AnswerSet(project), ["This project has already been sent for registration."]
    obstacles = registration.obstacles(answer_set) if project.is_draft else sent
    return to_declare(registration.snapshot_of(answer_set), DECLARATION, obstacles)


@submit.post(Declaration, Project, on=_to_send)
def send(call: Call, project: models.Project) -> dict[str, Any]:
    """Send a project for registration.

    For the entity's signatory.
    """
    registration.submit_project(call.actor, call.id, seen=declared(call))
    return as_it_stands(call)


@routes.at("projects/<uuid:id>/registration/", "projects-registration", finders.project).get(Contents)
def frozen(call: Call, project: models.Project) -> Any:
    """Read the project and its plan as the registry has them."""
    if project.registration is None:
        raise NotFound
    return project.registration.snapshot


def to_decide(call: Call) -> models.Project:
    project = finders.project(call)
    require(call.actor, Kind.REGISTRY, Role.ADMIN, to="decide on a registration")
    return project


def _number_seen(call: Call, project: models.Project) -> int:
    check_seen(call, project)
    assert project.registration is not None
    return project.registration.number


registering = routes.at("projects/<uuid:id>/register/", "projects-register", to_decide)


@registering.post(decisions.shape_of("Registering", "the project"), Project, media_types=decisions.BODIES)
def register(call: Call, project: models.Project) -> dict[str, Any]:
    """Register a project."""
    number = _number_seen(call, project)
    register_project(call.actor, call.id, seen=number, outside=decisions.outside_of(call))
    return as_it_stands(call)


Return = request_serializer("Return", seen=seen(), reason=long_text("What must the entity put right?"))


@routes.at("projects/<uuid:id>/return/", "projects-return", to_decide).post(Return, Project)
def send_back(call: Call, project: models.Project) -> dict[str, Any]:
    """Return a project to its entity."""
    return_project(call.actor, call.id, seen=_number_seen(call, project), reason=call.given["reason"])
    return as_it_stands(call)


kind = routes.at("projects/<uuid:id>/classification/", "projects-classify", to_decide)


@kind.put(request_serializer("Classification", ClassificationForm), Project)
def classify(call: Call, project: models.Project) -> dict[str, Any]:
    """Say what kind of project a registered one is."""
    check_seen(call, project)
    activity = call.form(ClassificationForm).cleaned_data["activity"]
    classify_project(call.actor, call.id, seen=project.activity or "-", activity=activity)
    return as_it_stands(call)
