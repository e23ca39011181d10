"""What the registry's decisions share: on a hosted instance, each records the official registry's own."""

from django.utils.datastructures import MultiValueDict
from rest_framework import serializers

from api.calls import Call, accepted
from api.request_serializers import (
    AnyField,
    IsoDateField,
    RequestSerializer,
    optional,
    request_serializer,
    seen,
)
from api.routing import JSON, MULTIPART
from registry.forms.decisions import DecisionForm
from registry.outside_decisions import OutsideDecision

BODIES = (JSON, MULTIPART)
HOSTED = "Only where the official registry is another system."
OUTSIDE = {
    "outside_reference": optional(serializers.CharField, max_length=200, help_text=HOSTED),
    "decided_on": optional(IsoDateField, help_text=HOSTED),
    "outside_document": optional(serializers.FileField, help_text=f"{HOSTED} Send it all as multipart."),
}


def shape_of(name: str, source: str, **more: AnyField) -> type[RequestSerializer]:
    return request_serializer(name, seen=seen(source), **OUTSIDE, **more)


def outside_of(call: Call) -> OutsideDecision | None:
    """Through the page's form. The caller checks `seen` for itself."""
    typed = {name: value for name, value in call.given.items() if name in OUTSIDE} | {"seen": 0}
    return accepted(DecisionForm(typed, MultiValueDict({n: [v] for n, v in typed.items()})), typed).decision()
