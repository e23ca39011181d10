"""Values to try a draft with, which can be kept as a worked example."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from django import forms

from calc.methodology.definition import Definition, Given, Parameter
from calc.units import printed
from common.forms import DayField
from methodologies.examining import Problem
from methodologies.files import filled
from methodologies.forms.base import any_of, line, ungrouped
from methodologies.forms.entries import EntryForm
from methodologies.trying import asked_for, readings_in
from phrases import _

VALUE, EXPECTED = "value-", "expected-"
SERIES_HELP = _(
    "One total, or a reading on each line: its first day, last day and value, as in 01/04/2025 30/04/2025 "
    "1250.5. You can paste three columns from a spreadsheet."
)


def _series_text(value: Any) -> str:
    if not isinstance(value, Mapping):
        return str(value)
    return "\n".join(" ".join(_cells(reading)) for reading in readings_in(value))


def _cells(reading: Mapping[str, str]) -> Iterator[str]:
    for day in (reading["from"], reading["to"]):
        with suppress(ValueError):
            day = f"{date.fromisoformat(day):%d/%m/%Y}"
        yield day
    yield reading["value"]


def _read_series(typed: str) -> str | dict[str, Any]:
    if len(typed.split()) < 2:
        return ungrouped(typed)
    readings = []
    for number, text in enumerate(typed.splitlines(), 1):
        if not text.strip():
            continue
        cells = re.split(r"\t+" if "\t" in text.strip() else r"\s+", text.strip())
        try:
            if len(cells) != 3:
                raise forms.ValidationError(_("Give a first day, a last day and a value."))
            first, last = (DayField().clean(cell).isoformat() for cell in cells[:2])
        except forms.ValidationError as error:
            message = _("Line {number}: {fault}").format(number=number, fault=error.messages[0])
            raise forms.ValidationError(message) from None
        readings.append({"from": first, "to": last, "value": ungrouped(cells[2].strip())})
    return {"readings": readings}


def _field(parameter: Parameter) -> forms.Field:
    field: Any
    if parameter.choices:
        words = [(each, parameter.choice_labels.get(each, each)) for each in parameter.choices]
        field = forms.ChoiceField(choices=[("", _("Not chosen")), *words], required=False)
    elif parameter.given == Given.METERED:
        widget = forms.Textarea({"rows": 3, "class": "code", "spellcheck": "false"})
        field = forms.CharField(required=False, help_text=SERIES_HELP, widget=widget)
    else:
        field = line(is_short=True)
    if parameter.when:
        field.help_text += " " + _("Needed only when {test}.").format(test=parameter.when)
    field.label = f"{parameter.label} ({parameter.symbol})" if parameter.label else parameter.symbol
    field.unit = printed(parameter.unit)
    return field  # type: ignore[no-any-return]


class ExampleForm(EntryForm):
    name = line(_("What it shows, or where it comes from, such as “Appendix 2 of the text”."))

    def __init__(self, data: Any, held: Mapping[str, Any], seen: str, definition: Definition) -> None:
        super().__init__(data, held, seen)
        self.parameters = asked_for(definition)
        self.fields |= {VALUE + each.symbol: _field(each) for each in self.parameters}
        for equation in definition.equations:
            self.fields[EXPECTED + equation.symbol] = field = line(is_short=True)
            field.label = _("Expected {symbol}").format(symbol=equation.symbol)
        if tested := {each.id: each.label or each.id for each in definition.conditions if each.test}:
            self.fields["fails"] = any_of(tested)
            self.fields["fails"].label = _("Conditions that it is not expected to meet")

    def shown(self, held: Mapping[str, Any]) -> dict[str, Any]:
        values = {VALUE + symbol: _series_text(value) for symbol, value in held.get("values", {}).items()}
        return {
            **held,
            **values,
            **{EXPECTED + name: each for name, each in held.get("expected", {}).items()},
        }

    def value_fields(self) -> list[forms.BoundField]:
        return [self[VALUE + each.symbol] for each in self.parameters]

    def clean(self) -> None:
        self.values: dict[str, Any] = {}
        for parameter in self.parameters:
            if typed := self.cleaned_data.get(name := VALUE + parameter.symbol):
                try:
                    self.values[parameter.symbol] = self._value(parameter, name, typed)
                except forms.ValidationError as error:
                    self.add_error(name, error)

    def _value(self, parameter: Parameter, name: str, typed: str) -> Any:
        # An imported series may have meters and bills, which the form does not show.
        if self.is_untouched(name):
            return self.held["values"][parameter.symbol]
        if parameter.choices:
            return typed
        return _read_series(typed) if parameter.given == Given.METERED else ungrouped(typed)

    def part(self) -> dict[str, Any]:
        expected = {
            name.removeprefix(EXPECTED): ungrouped(typed)
            for name, typed in self.cleaned_data.items()
            if name.startswith(EXPECTED) and typed
        }
        return filled(super().part() | {"values": self.values, "expected": expected})

    def field_of(self, problem: Problem) -> str:
        prefix = {"values": VALUE, "expected": EXPECTED}.get(problem.name)
        return prefix + problem.member if prefix else problem.name
