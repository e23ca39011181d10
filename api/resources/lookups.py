"""Who is calling, and what there is to choose from."""

from typing import Any

from rest_framework import serializers

from accounts.models import Kind, Role
from accounts.services import accredited_acvas
from api.calls import Call
from api.pagination import page_of
from api.response_serializers import Person, ResponseSerializer, text, whole
from api.routing import Routes
from calc.rulebooks import RULEBOOKS
from projects.rules import rulebook_for
from reference.selectors import scheme_settings

routes = Routes("Getting started")


class Organisation(ResponseSerializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    kind = serializers.ChoiceField(Kind.choices)


class Token(ResponseSerializer):
    name = serializers.CharField()
    can_write = serializers.BooleanField()
    expires_at = serializers.DateTimeField(allow_null=True)


class Caller(ResponseSerializer):
    person = Person()
    organisation = Organisation()
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices))
    token = Token(allow_null=True, help_text="Null for a signed-in browser.")


@routes.at("me/", "me").get(Caller)
def me(call: Call, _: None) -> dict[str, Any]:
    """Who is calling."""
    actor = call.actor
    return {"person": actor, "organisation": actor.organisation, "roles": actor.roles, "token": call.token}


class ItemKind(ResponseSerializer):
    id = serializers.CharField()
    name = serializers.CharField()
    help = text()


class Rulebook(ResponseSerializer):
    id = serializers.CharField()
    name = serializers.CharField()
    title = serializers.CharField()
    leads_to_issuance = serializers.BooleanField(help_text="Under this registry's settings.")
    kinds = ItemKind(many=True, help_text="Of item, in its monitoring plan.")


@routes.at("rulebooks/", "rulebooks-list").get(whole(Rulebook))
def rulebooks(call: Call, _: None) -> dict[str, Any]:
    """List the rules that a project can be calculated under."""
    issuing = scheme_settings().issuing_rulebooks
    found = [
        {name: getattr(book, name) for name in ("id", "name", "title")}
        | {"leads_to_issuance": book.id in issuing, "kinds": rulebook_for(book.id).questionnaire.kinds}
        for book in RULEBOOKS.values()
    ]
    return {"results": found}


@routes.at("acvas/", "acvas-list").get(Organisation, is_paged=True)
def acvas(call: Call, _: None) -> dict[str, Any]:
    """List the accredited verification agencies."""
    return page_of(call, accredited_acvas())
