"""What the forms for the parts of a draft share."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.html import format_html

from common.forms import NUMBER, LongTextField, SeenForm
from methodologies.examining import Problem
from methodologies.sections import FIELDS
from methodologies.typesetting import marked


def ungrouped(typed: str) -> str:
    """A number without its commas. Anything else is left for the methodology's reader to refuse."""
    text = typed.replace("−", "-")
    return text.replace(",", "") if NUMBER.fullmatch(text) else typed


def line(help_text: str = "", *, is_short: bool = False) -> forms.CharField:
    attributes = {"autocomplete": "off"} | ({"class": "short"} if is_short else {})
    widget = forms.TextInput(attributes)
    return forms.CharField(required=False, max_length=10_000, help_text=help_text, widget=widget)


def paragraph(help_text: str = "", rows: int = 2) -> LongTextField:
    return LongTextField(required=False, rows=rows, help_text=help_text)


def formula_field(help_text: str, rows: int = 2) -> LongTextField:
    field = paragraph(help_text, rows)
    field.widget.attrs |= {"class": "code", "spellcheck": "false", "autocapitalize": "off"}
    return field


def one_of(choices: Mapping[str, str], help_text: str = "", **more: Any) -> forms.ChoiceField:
    terms = {"required": False, "help_text": help_text, "widget": forms.RadioSelect, **more}
    return forms.ChoiceField(choices=list(choices.items()), **terms)


def any_of(choices: Mapping[str, str], help_text: str = "") -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        choices=list(choices.items()),
        required=False,
        help_text=help_text,
        widget=forms.CheckboxSelectMultiple,
    )


class PartForm(SeenForm):
    """It takes almost anything, so that unfinished work can be saved. `show` then says what is wrong."""

    def __init__(self, data: Any, held: Mapping[str, Any], seen: str) -> None:
        self.held = held
        super().__init__(data, initial={**self.shown(held), "seen": seen})
        for name, field in self.fields.items():
            field.label = field.label or FIELDS.get(name)

    def shown(self, held: Mapping[str, Any]) -> dict[str, Any]:
        """Each field's value, from the part as a file has it."""
        return dict(held)

    def part(self) -> dict[str, Any]:
        """The part as a file has it, from what was typed."""
        typed = {name: self.cleaned_data[name] for name in self.fields if name in FIELDS}
        return {name: value for name, value in typed.items() if value}

    def is_untouched(self, name: str) -> bool:
        return bool(
            self.cleaned_data[name].splitlines() == str(self.initial.get(name, "")).strip().splitlines()
        )

    def field_of(self, problem: Problem) -> str:
        return problem.name

    def show(self, problems: Iterable[Problem]) -> None:
        """On a form that has just been opened: each fault of what is saved, at its field."""
        self.cleaned_data = {}
        for problem in problems:
            name = self.field_of(problem)
            self.add_error(name if name in self.fields else None, problem.message)
            if problem.place and name in self.fields:
                field = self[name]
                field.help_text = format_html(
                    "{} {}", field.help_text, marked(problem.formula, problem.place)
                )
