"""What many replies share."""

from functools import cache
from typing import Any

from rest_framework import serializers

from jobs.models import Job
from snapshots.words import record_with_words, with_units


class ResponseSerializer(serializers.Serializer[Any]):
    pass


def text(about: str = "", **kwargs: Any) -> serializers.CharField:
    return serializers.CharField(allow_blank=True, help_text=about or None, **kwargs)


def decimal(about: str = "", **kwargs: Any) -> serializers.CharField:
    return serializers.CharField(help_text=f"A decimal. {about}".strip(), **kwargs)


def texts(about: str = "", **kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=about or None, **kwargs)


def objects(about: str, **kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), help_text=about, **kwargs)


def seen_token() -> serializers.CharField:
    return serializers.CharField(help_text="Send it back with a change. It is opaque.")


def obstacle_list() -> serializers.ListField:
    return texts("What stands in the way. Empty if nothing does.")


@cache
def whole(member: type[ResponseSerializer]) -> type[ResponseSerializer]:
    """A list that is given in one page."""
    fields = {"results": member(many=True), "next": serializers.URLField(default=None, allow_null=True)}
    return type(f"{member.__name__}List", (ResponseSerializer,), fields)


class Person(ResponseSerializer):
    id = serializers.UUIDField(help_text="Of the membership.")
    name = serializers.CharField(source="user.name")


class Citation(ResponseSerializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    sha256 = serializers.CharField()
    page = serializers.IntegerField(allow_null=True)


class Work(ResponseSerializer):
    """What the worker is doing. Ask again until it is `done` or `failed`."""

    state = serializers.ChoiceField(Job.State.values)
    error = text("Why it failed.")


class Days(ResponseSerializer):
    first_day = serializers.DateField()
    last_day = serializers.DateField()


class Check(ResponseSerializer):
    code = serializers.CharField()
    severity = serializers.CharField()
    message = serializers.CharField()
    clause = text()
    vintage = text()
    key = text("Of the parameter concerned.", allow_null=True)
    where = text()


class RecordWithWords(serializers.JSONField):
    def to_representation(self, value: Any) -> Any:
        return record_with_words(value)


class ValueWithWords(RecordWithWords):
    def get_attribute(self, instance: Any) -> Any:
        return with_units(instance["value"], instance["unit"])


class Row(ResponseSerializer):
    """A parameter, as it is frozen."""

    key = serializers.CharField()
    vintage = text("Empty for the monitoring plan.")
    item = serializers.UUIDField()
    heading = serializers.CharField()
    field = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    clause = text()
    kind = serializers.CharField()
    value = ValueWithWords(
        allow_null=True, help_text="A string; or an object, for a meter's readings and for CEA's data."
    )
    shown = text("The value in words.")
    unit = text()
    origin = serializers.CharField()
    note = text()
    evidence = Citation(many=True)
    expected_evidence = text()
    doubtable = serializers.BooleanField()
    working = RecordWithWords(required=False, help_text="The records that it is worked out from.")
    objection = text("Why the answer falls short of its clause.", required=False)
    registered = text("How it stood at registration, where it now differs.", required=False)


class StillReading(ResponseSerializer):
    """The worker is reading a large file. Nothing is saved yet: make the same call again in a moment."""

    progress = serializers.IntegerField(help_text="Per cent.")
