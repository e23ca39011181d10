"""What a request may hold. Most are read off the page's form, so that the two cannot drift apart."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from rest_framework import serializers

from common.forms import DayField, LongTextField, NumberField, PageField

DECIMAL = r"^-?[0-9]+(\.[0-9]+)?$"
ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
ALL_OPTIONAL = {"required": False}
AnyField = serializers.Field[Any, Any, Any, Any]


class RequestSerializer(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        # A misspelt field that was ignored could be a wrong tonne.
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            known = ", ".join(self.fields) or "none"
            raise serializers.ValidationError(
                {n: [f"No such field. The fields are: {known}."] for n in unknown}
            )
        return super().to_internal_value(data)


class DecimalTextField(serializers.RegexField):
    default_error_messages = {"invalid": 'Send a decimal as a string of digits, such as "1250.5".'}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(DECIMAL, validators=[self._as_on_a_page], **kwargs)

    @staticmethod
    def _as_on_a_page(typed: str) -> None:
        NumberField().clean(typed)


class IsoDateField(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        if not (isinstance(value, str) and ISO_DAY.fullmatch(value)):
            self.fail("invalid", format="YYYY-MM-DD")
        day = super().to_internal_value(value)
        DayField().validate(day)
        return day


class IdField(serializers.UUIDField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str):
            self.fail("invalid")
        return super().to_internal_value(data)


def seen(source: str = "the record") -> AnyField:
    return serializers.CharField(max_length=2_000, help_text=f"The `seen` that came with {source}.")


def optional(kind: type[AnyField], *args: Any, **kwargs: Any) -> AnyField:
    return kind(*args, required=False, **kwargs)


def many(member: type[RequestSerializer], most: int, **kwargs: Any) -> AnyField:
    terms: dict[str, Any] = {"max_length": most, **kwargs}
    return member(many=True, **terms)


def _limits(field: forms.Field, *names: str) -> dict[str, Any]:
    return {name: getattr(field, name, None) for name in names}


def field_like(field: forms.Field, **changes: Any) -> AnyField:
    words = (str(part) for part in (field.label, field.help_text) if part)
    about = " ".join(part if part.endswith((".", "?")) else f"{part}." for part in words)
    unit = f" In {field.unit}." if isinstance(field, NumberField) and field.unit else ""
    usual = {"required": field.required, "help_text": about + unit, **changes}
    may_be_blank = {"allow_blank": not field.required, **usual}
    may_be_null = {"allow_null": not field.required, **usual}
    match field:
        case NumberField():
            return DecimalTextField(**may_be_null)
        case DayField():
            return IsoDateField(**may_be_null)
        case forms.ChoiceField() if choices := [c for c in field.choices if c[0] != ""]:  # type: ignore[union-attr,index]
            return serializers.ChoiceField(choices, **may_be_blank)
        case forms.BooleanField():
            return serializers.BooleanField(**usual)
        case forms.IntegerField():
            return serializers.IntegerField(**may_be_null, **_limits(field, "min_value", "max_value"))
        case forms.CharField() | forms.ChoiceField():
            return serializers.CharField(**may_be_blank, **_limits(field, "max_length"))
    raise TypeError(f"{field} has no counterpart in JSON")


def long_text(about: str, *, required: bool = True) -> AnyField:
    return field_like(LongTextField(label=about, required=required))


def page_number() -> AnyField:
    return field_like(PageField(label="The page, in a long document"))


def request_serializer(
    name: str,
    form: type[forms.Form] | None = None,
    changes: Mapping[str, Any] = {},
    /,
    **more: AnyField | None,
) -> type[RequestSerializer]:
    """A form's fields, and more. None leaves one out."""
    fields = {
        key: seen() if key == "seen" else field_like(field, **changes)
        for key, field in (form.base_fields if form else {}).items()
        if key not in more
    }
    return type(
        name, (RequestSerializer,), fields | {key: field for key, field in more.items() if field is not None}
    )


Seen = request_serializer("Seen", seen=seen())
