"""The base of every form, and fields that read numbers and dates as people type them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict

from common import formats
from common.errors import Refused, Stale
from common.explanations import Unexplained, explained
from phrases import _, translated

# Lakh or thousands grouping. Any other comma might be a decimal one, so it is asked about.
NUMBER = re.compile(r"[-+]?(\d+|[1-9]\d{0,2}(,\d{3})+|[1-9]\d?(,\d{2})+,\d{3})?(\.\d*)?", re.ASCII)
MOST_DIGITS = 24


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


class Form(forms.Form):
    template_name = "forms/fields.html"

    # The error summary says more than a browser's own bubble does.
    use_required_attribute = False

    # Set where a service will not go on until the person has said why.
    unexplained: Unexplained | None = None

    def __init__(self, data: Any = None, files: Any = None, **kwargs: Any) -> None:
        super().__init__(data, None if data is None else files, label_suffix="", **kwargs)

    def add_error(self, field: str | None, error: Any) -> None:
        """Django keeps an error as plain text, so it is translated on its way in."""
        raised = error if isinstance(error, forms.ValidationError) else forms.ValidationError(error)
        for one in getattr(raised, "error_list", ()):
            one.message = translated(one.message)
        super().add_error(field, raised)

    def error_summary(self) -> list[tuple[str, str]]:
        """Each error, with the id of the field to which its line links."""
        place = "field-why" if self.unexplained else ""
        summary = [(place, str(error)) for error in self.non_field_errors()]
        for field in self:
            unlabelled = field.is_hidden or isinstance(field.field, forms.BooleanField)
            name = translated(field.label)  # type: ignore[arg-type]
            label = "" if unlabelled else f"{name} " if name.endswith("?") else f"{name}: "
            summary += [(f"field-{field.name}", f"{label}{error}") for error in field.errors]
        return summary

    def full_clean(self) -> None:
        for field in self.fields.values():
            if field.error_messages["required"] == forms.Field.default_error_messages["required"]:
                chosen = isinstance(field, forms.ChoiceField | forms.FileField)
                field.error_messages["required"] = (
                    _("Choose one to go on.") if chosen else _("Fill this in to go on.")
                )
        super().full_clean()

    @contextmanager
    def showing_refusals(self) -> Iterator[None]:
        """Turn a service's refusal into this form's errors, keeping what was typed."""
        try:
            with explained(self._why(), seen=self.data.get("why_seen", "")):
                yield
        except Refused as refusal:
            self.unexplained = refusal if isinstance(refusal, Unexplained) else None
            for reason in refusal.reasons:
                self.add_error(refusal.field if refusal.field in self.fields else None, reason)
            if isinstance(refusal, Stale):
                self._show_what_is_saved()

    @property
    def why_field(self) -> forms.BoundField:
        return WhyForm({"why": self.data.get("why", "")})["why"]

    def _why(self) -> str:
        return (
            ""
            if "why" not in self.data or self.why_field.errors
            else self.why_field.field.clean(self.data["why"])
        )

    def _show_what_is_saved(self) -> None:
        for field in self.visible_fields():
            if field.initial not in (None, "", []) and field.name in self.changed_data:
                choices = dict(getattr(field.field, "choices", ()))
                saved = field.initial if isinstance(field.initial, list) else [field.initial]
                shown = ", ".join(f"“{choices.get(one, one)}”" for one in saved)
                self.add_error(field.name, _("It is now saved as {shown}.").format(shown=shown))

    def renew(self, **tokens: object) -> None:
        """Once shown what changed, a person may send the same form again."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name, token in tokens.items():
            self.data[name] = str(token)


class NumberField(forms.CharField):
    def __init__(self, *, unit: str = "", **kwargs: Any) -> None:
        widget = forms.TextInput({"inputmode": "decimal", "class": "short", "autocomplete": "off"})
        super().__init__(widget=widget, **kwargs)
        self.unit = unit

    def clean(self, value: Any) -> Decimal | None:
        text = super().clean(value).replace("−", "-")
        if self.unit:
            text = text.removesuffix(self.unit).strip() or text
        if not text:
            return None
        digits = sum(character.isdigit() for character in text)
        if not digits or not NUMBER.fullmatch(text):
            raise forms.ValidationError(
                _("Enter a number in digits, with a point for decimals, such as 1,250.5.")
            )
        if digits > MOST_DIGITS:
            raise forms.ValidationError(
                _("Enter a number of at most {most} digits.").format(most=MOST_DIGITS)
            )
        return Decimal(text.replace(",", ""))


class DayField(forms.DateField):
    input_formats = ["%Y-%m-%d", "%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%Y"]
    # A browser's own date field puts the month first wherever its language is American English.
    widget = forms.TextInput({"class": "short", "placeholder": "dd/mm/yyyy", "autocomplete": "off"})
    default_error_messages = {"invalid": _("Enter a real date, day first, such as 28/07/2025.")}

    def prepare_value(self, value: Any) -> Any:
        return formats.day(value) if isinstance(value, date) else value

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2200:
            raise forms.ValidationError(_("Check the year: write it in full, such as 2025."))


class LongTextField(forms.CharField):
    def __init__(self, *, rows: int = 3, **kwargs: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows}), max_length=10_000, **kwargs)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


class WhyForm(Form):
    why = LongTextField(
        label=_("Why are you making this change?"),
        help_text=_("The verifier and the registry read this."),
        required=False,
    )


class SeenForm(Form):
    """Carries a token of what the person was shown, so that nobody overwrites another unawares."""

    seen = forms.CharField(widget=forms.HiddenInput, error_messages={"required": _("Open this page again.")})


class PageField(forms.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"inputmode": "numeric", "class": "tiny", "autocomplete": "off"})
        super().__init__(min_value=1, max_value=99_999, required=False, widget=widget, **kwargs)


class FilesField(forms.FileField):
    class widget(forms.FileInput):
        allow_multiple_selected = True

    def __init__(self, *, several: bool = True, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget.attrs["multiple"] = self.several = several

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        if self.required and not data:
            raise forms.ValidationError(_("Choose at least one file."))
        return [clean_one(upload, initial) for upload in (data or ())[: None if self.several else 1]]
