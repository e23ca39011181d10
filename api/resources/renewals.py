"""Renewals of a crediting period. Each is a revision, and is sent and decided on by those routes."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers

from api.calls import Call, without
from api.request_serializers import DecimalTextField, IdField, request_serializer
from api.resources import finders, revisions
from api.routing import Routes
from projects import models
from projects.forms.renewal import RenewalFields
from projects.revisions import renewing
from projects.revisions.access import own_revision

routes = Routes("Renewals")


def _fields() -> dict[str, Any]:
    return {
        "document": IdField(help_text="The revalidated design document, uploaded to this project."),
        "kept": None,
        "tco2": serializers.ListField(
            child=DecimalTextField(), max_length=300, help_text="The estimate for each new crediting year."
        ),
    }


def _terms(call: Call) -> renewing.RenewalTerms:
    typed = without(call.given, "document", "tco2")
    given = call.form(RenewalFields, {"seen": "-", **typed}).cleaned_data
    return renewing.RenewalTerms(
        document_id=call.given["document"],
        tonnes=[Decimal(year) for year in call.given["tco2"]],
        **without(given, "seen", "document", "kept"),
    )


def _own(call: Call) -> models.Revision:
    return own_revision(call.actor, call.id, lock=True)


starting = routes.at("projects/<uuid:id>/renewals/", "projects-renewals", finders.working_project)
NewRenewal = request_serializer("NewRenewal", RenewalFields, seen=None, **_fields())


@starting.post(NewRenewal, revisions.Revision, status=201)
def start(call: Call, project: models.Project) -> dict[str, Any]:
    """Ask to renew the crediting period.

    This starts a revision from the new period's first day. Send each option and fixed figure of the plan
    again, with its `number` as the `version`: its `obstacles` name them. Then submit it as any revision.
    """
    return revisions.presented(call.actor, renewing.start_renewal(call.actor, project.id, _terms(call)))


changing = routes.at("revisions/<uuid:id>/renewal/", "revisions-renewal", _own)


@changing.put(request_serializer("Renewal", RenewalFields, **_fields()), revisions.Revision)
def change(call: Call, renewal: models.Revision) -> dict[str, Any]:
    """Change a renewal's last day, design document or estimates."""
    renewing.change_renewal(call.actor, call.id, _terms(call), seen=call.given["seen"])
    return revisions.as_it_stands(call)
