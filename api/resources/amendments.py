"""Changes to records that a submitted period rests on, and their assessment."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.pagination import page_of
from api.request_serializers import IdField, optional, request_serializer
from api.response_serializers import Person, ResponseSerializer, decimal, seen_token, text, texts
from api.routing import Routes
from common.errors import find
from monitoring import models
from monitoring.access import amendments_visible_to, impacts_visible_to
from monitoring.amendments import assessing, listing
from monitoring.forms.period import AmendmentAssessmentForm

routes = Routes("Amendments")
STATES = list(listing.STATES.items())


class AmendedRecord(ResponseSerializer):
    name = serializers.CharField()
    before = text("Null if the record is new.", allow_null=True)
    after = text("Null if it was removed.", allow_null=True)


class Judgement(ResponseSerializer):
    is_harmless = serializers.SerializerMethodField()
    submitted_credits = serializers.IntegerField(allow_null=True)
    credits = serializers.IntegerField(allow_null=True, help_text="As submitted, unless it gives fewer.")
    submitted_deficit_tco2 = decimal(source="submitted_deficit")
    deficit_tco2 = decimal(source="deficit")
    faults = texts("Why the period cannot be calculated with it.")
    blocking_checks = texts("Those that it raises.", source="blocking")

    def get_is_harmless(self, judgement: models.Judgement) -> bool:
        return not judgement.holds


class AmendedPeriod(ResponseSerializer):
    period = serializers.UUIDField(source="impact.submission.period_id")
    submission = serializers.UUIDField(source="impact.submission_id")
    state = serializers.ChoiceField(STATES)
    verdict = serializers.CharField()
    judgement = Judgement(source="impact.result", allow_null=True, help_text="Null until it is judged.")


class AmendmentAssessment(ResponseSerializer):
    by = Person(source="made_by")
    at = serializers.DateTimeField(source="created_at")
    reason = serializers.CharField()


class Amendment(ResponseSerializer):
    id = serializers.UUIDField(source="amendment.id")
    project = serializers.UUIDField(source="amendment.project_id")
    cause = serializers.ChoiceField(models.Amendment.Cause.choices, source="amendment.cause")
    by = Person(source="amendment.made_by", allow_null=True)
    at = serializers.DateTimeField(source="amendment.created_at")
    reason = text(source="amendment.reason")
    state = serializers.ChoiceField(
        STATES, help_text="`judging` and `holds` hold its periods and all later ones."
    )
    summary = serializers.CharField()
    changes = AmendedRecord(many=True)
    periods = AmendedPeriod(many=True, source="impacts")
    assessment = AmendmentAssessment(allow_null=True)


class AmendmentToAssess(Amendment):
    seen = serializers.SerializerMethodField(help_text=seen_token().help_text)

    def get_seen(self, listed: listing.ListedAmendment) -> str:
        return assessing.token_of(listed.amendment)


def _listed(call: Call, amendments: Sequence[models.Amendment]) -> list[listing.ListedAmendment]:
    return listing.listed(impacts_visible_to(call.actor).filter(amendment__in=amendments))


def _one(call: Call) -> models.Amendment:
    return find(amendments_visible_to(call.actor), id=call.id)


def _to_assess(call: Call) -> models.Amendment:
    amendment = _one(call)
    assessing.require_assessor(call.actor, amendment.project)
    return amendment


Filters = request_serializer("AmendmentFilters", project=optional(IdField), period=optional(IdField))


@routes.at("amendments/", "amendments-list").get(Amendment, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List the changes to records that a submitted period rests on."""
    visible = amendments_visible_to(call.actor)
    if "period" in call.given:
        touching = impacts_visible_to(call.actor).filter(submission__period=call.given["period"])
        visible = visible.filter(id__in=touching.values("amendment"))
    return page_of(call, visible, lambda page: _listed(call, page), project="project")


@routes.at("amendments/<uuid:id>/", "amendments-detail", _one).get(AmendmentToAssess)
def read(call: Call, amendment: models.Amendment) -> listing.ListedAmendment:
    """Read an amendment, and what it does to each period."""
    return _listed(call, [amendment])[0]


assessment = routes.at("amendments/<uuid:id>/assess/", "amendments-assess", _to_assess)


@assessment.post(request_serializer("AssessingAmendment", AmendmentAssessmentForm), AmendmentToAssess)
def assess(call: Call, amendment: models.Amendment) -> listing.ListedAmendment:
    """Record that the submitted figures stand, which lifts the amendment's hold.

    For the lead verifier, or for the registry if no agency is engaged.
    """
    assessing.assess(call.actor, call.id, **call.form(AmendmentAssessmentForm).cleaned_data)
    return read(call, amendment)
