"""A project's particulars."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from rest_framework import serializers

from accounts.models import Kind, Membership
from accounts.services import require
from api.calls import Call
from api.errors import invalid
from api.pagination import page_of
from api.request_serializers import (
    ALL_OPTIONAL,
    DecimalTextField,
    IdField,
    Seen,
    optional,
    request_serializer,
    seen,
)
from api.resources import finders
from api.response_serializers import Citation, ResponseSerializer, decimal, seen_token, text
from api.routing import Routes
from calc.rulebooks import RULEBOOKS
from methodologies.selectors import offered
from projects import models, services
from projects.access import owns, projects_visible_to, visible_project
from projects.details import details_for
from projects.forms import particulars
from projects.forms.new_project import NewProjectForm

routes = Routes("Projects")
STATUSES = [pair for pair in models.Project.Status.choices if pair[0] != models.Project.Status.DISCARDED]


class Estimate(ResponseSerializer):
    start = serializers.DateField(source="from")
    end = serializers.DateField(source="to")
    tco2 = decimal()


class AppliedMethodology(ResponseSerializer):
    id = serializers.UUIDField()
    code = serializers.CharField()
    version = serializers.CharField()
    title = serializers.CharField()
    sector = serializers.CharField()
    sha256 = serializers.CharField()
    is_confirmed = serializers.BooleanField(help_text="Against its official text, by the registry.")


class CreditingTerms(ResponseSerializer):
    design_document = Citation(allow_null=True)
    design_version = text()
    validator = text()
    validated_on = serializers.DateField(allow_null=True)
    crediting_start = serializers.DateField(allow_null=True)
    crediting_end = serializers.DateField(allow_null=True)
    estimates = Estimate(many=True)


class Particulars(CreditingTerms):
    title = serializers.CharField()
    description = text()
    entity = serializers.CharField()
    state = serializers.CharField()
    activity = text(default="")
    rulebook = serializers.CharField()
    rulebook_name = serializers.CharField(help_text="It says so if the text is a draft.")
    parent_methodology = serializers.CharField()
    methodology = AppliedMethodology(allow_null=True, default=None, help_text="Null if it is only named.")
    is_renewable = serializers.BooleanField(default=False, help_text="Renewals are among the revisions.")


class Project(Particulars):
    id = serializers.UUIDField()
    reference = text("Empty until the project is registered.")
    status = serializers.ChoiceField(STATUSES)
    registered_on = serializers.DateField(allow_null=True)
    returned_because = text()
    seen = seen_token()


def _presented(actor: Membership, project: models.Project) -> dict[str, Any]:
    sent = None if owns(actor, project) else project.registration
    own = ("id", "reference", "status", "registered_on", "returned_because")
    details = details_for(actor, project)
    return {
        **details,
        **{name: getattr(project, name) for name in own},
        "seen": f"{sent.number}.{details['activity']}" if sent else services.revision(project),
    }


def as_it_stands(call: Call) -> dict[str, Any]:
    return _presented(call.actor, visible_project(call.actor, call.id))


def check_seen(call: Call, project: models.Project) -> None:
    call.has_seen(_presented(call.actor, project)["seen"], "The project")


def _an_entity(call: Call) -> None:
    require(call.actor, Kind.ENTITY, to="create a project")


listing = routes.at("projects/", "projects-list")
one = routes.at("projects/<uuid:id>/", "projects-detail", finders.project)
Filters = request_serializer("ProjectFilters", status=optional(serializers.ChoiceField, STATUSES))
NewProject = request_serializer(
    "NewProject",
    particulars.AboutFields,
    methodology=optional(IdField, help_text="A published one, which settles the next two."),
    rulebook=optional(serializers.ChoiceField, list(RULEBOOKS)),
    parent_methodology=optional(serializers.CharField, max_length=200, help_text="Its name and version."),
)


@listing.get(Project, Filters, is_paged=True)
def projects(call: Call, _: None) -> dict[str, Any]:
    """List projects.

    The entity reads its working copy. Others read what was sent for registration.
    """

    def present(found: Sequence[models.Project]) -> list[dict[str, Any]]:
        return [_presented(call.actor, project) for project in found]

    visible = (
        projects_visible_to(call.actor).defer(None).select_related("design_document__blob", "methodology")
    )
    return page_of(call, visible, present, status="status")


@listing.post(
    NewProject,
    Project,
    on=_an_entity,
    status=201,
    still_visible=lambda call, made: visible_project(call.actor, made["id"]),
)
def create(call: Call, _: None) -> dict[str, Any]:
    """Create a project.

    Give a published `methodology`, or else `rulebook` and `parent_methodology`. Under a published one, the
    plan starts with an item of the kind `eligibility`, whose answers tell whether the project qualifies.
    """
    given = dict(call.given)
    methodology = None
    if "methodology" in given:
        methodology = next((m for m in offered() if m.id == given["methodology"]), None)
        if methodology is None:
            raise invalid("methodology", "Choose one of the methodologies that are offered.")
        for name in given.keys() & {"rulebook", "parent_methodology"}:
            raise invalid(name, "The methodology settles this. Leave it out.")
        del given["methodology"]
    about = call.form(NewProjectForm, given, methodology=methodology).cleaned_data
    project = services.create_project(call.actor, methodology=methodology, **about)
    return _presented(call.actor, project)


@one.get(Project)
def read(call: Call, project: models.Project) -> dict[str, Any]:
    """Read a project."""
    return _presented(call.actor, project)


@one.patch(
    request_serializer("About", particulars.AboutForm, ALL_OPTIONAL), Project, on=finders.working_project
)
def describe(call: Call, project: models.Project) -> dict[str, Any]:
    """Change a project's title and description.

    What you leave out stays as it is.
    """
    held = {name: getattr(project, name) for name in particulars.AboutFields.base_fields}
    if project.methodology:
        del held["parent_methodology"]
    form = call.form(particulars.AboutForm, held | call.given, methodology=project.methodology)
    services.describe(call.actor, call.id, **form.cleaned_data)
    return as_it_stands(call)


@one.delete(Seen, on=finders.working_project)
def discard(call: Call, project: models.Project) -> None:
    """Discard a project that was never sent for registration."""
    check_seen(call, project)
    services.discard_project(call.actor, call.id)


Design = request_serializer(
    "Design", particulars.DesignForm, document=IdField(help_text="Uploaded to this project."), kept=None
)


@routes.at("projects/<uuid:id>/design/", "projects-design", finders.working_project).put(Design, Project)
def design(call: Call, project: models.Project) -> dict[str, Any]:
    """Name the design document and its validation."""
    typed = dict(call.given)
    document_id = typed.pop("document")
    given = call.form(particulars.DesignForm, typed).cleaned_data
    services.set_design(call.actor, call.id, document_id=document_id, **{name: given[name] for name in typed})
    return as_it_stands(call)


crediting = routes.at("projects/<uuid:id>/crediting-period/", "projects-crediting", finders.working_project)
Crediting = request_serializer(
    "CreditingPeriod",
    particulars.CreditingForm,
    is_renewable=optional(serializers.BooleanField, help_text="If left out, the period is fixed."),
)


@crediting.put(Crediting, Project)
def set_crediting_period(call: Call, project: models.Project) -> dict[str, Any]:
    """Set the crediting period."""
    services.set_crediting_period(call.actor, call.id, **call.form(particulars.CreditingForm).cleaned_data)
    return as_it_stands(call)


estimates = routes.at("projects/<uuid:id>/estimates/", "projects-estimates", finders.working_project)
Estimates = request_serializer(
    "Estimates",
    seen=seen("the project"),
    tco2=serializers.ListField(
        child=DecimalTextField(), max_length=300, help_text="One for each crediting year."
    ),
)


@estimates.put(Estimates, Project)
def set_estimates(call: Call, project: models.Project) -> dict[str, Any]:
    """Give the design document's yearly estimates."""
    tonnes = [Decimal(year) for year in call.given["tco2"]]
    services.set_estimates(call.actor, call.id, seen=call.given["seen"], tonnes=tonnes)
    return as_it_stands(call)
