"""The table in which dropped bills, fuel invoices or certificates are confirmed or corrected."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Any

from django import forms
from django.http import QueryDict

from calc.units import printed
from common import formats
from common.forms import DayField, NumberField
from monitoring.forms.confirming import ConfirmingForm
from monitoring.forms.paperwork import DeliveryForm
from monitoring.models import Paper
from monitoring.papers.confirming import Confirmation, PapersRefused
from monitoring.papers.figures import PaperFigures
from monitoring.papers.kinds import Bills, Certificates, Found, PaperKind
from phrases import _
from projects.forms.questions import value_field
from snapshots.words import column_name

DELIVERY_COLUMNS = (
    *("number", "day", "supplier", "quantity", "unit", "density", "is_imported"),
    *("calorific_value", "calorific_unit", "basis", "ef"),
)


def _fields(kind: PaperKind) -> dict[str, forms.Field]:
    if isinstance(kind, Bills):
        return {
            "number": forms.CharField(max_length=100, required=False),
            "first_day": DayField(),
            "last_day": DayField(),
            **{way: NumberField(unit=printed(kind.unit(way)), required=False) for way in kind.questions},
        }
    if isinstance(kind, Certificates):
        asked = {field: value_field(kind.plan, question) for field, question in kind.questions.items()}
        for field in asked.values():
            field.required = True
        return {"name": forms.CharField(max_length=100), **asked}
    typed = DeliveryForm(fuel=kind.node, documents={}).fields
    return {name: typed[name] for name in DELIVERY_COLUMNS if name in typed}


def columns_of(kind: PaperKind) -> dict[str, forms.Field]:
    """New fields for one row. No choice is made for the person: a unit that was not read stays blank."""
    columns = _fields(kind)
    for name, field in columns.items():
        unit = getattr(field, "unit", "")
        field.label = f"{column_name(name)} ({unit})" if unit else column_name(name)
        field.help_text = ""
        if isinstance(field, forms.ChoiceField):
            choices = [choice for choice in field.widget.choices if choice[0]]
            field.widget = forms.Select()
            field.choices = [("", _("Choose one")), *choices]
    return columns


def as_typed(field: forms.Field, value: str) -> str:
    """A value that was read, as its field shows it."""
    with suppress(ValueError, InvalidOperation):
        if isinstance(field, DayField):
            return formats.day(date.fromisoformat(value))
        if isinstance(field, NumberField):
            return formats.number(Decimal(value))
    return value


@dataclass(frozen=True)
class Cell:
    column: str
    heading: str
    field: forms.BoundField
    pointed: forms.BoundField
    found: Found | None
    is_sought: bool  # the reader looks for it


@dataclass(frozen=True)
class PaperRow:
    paper: Paper
    name: str
    tick: forms.BoundField
    cells: list[Cell]
    warnings: list[str]


def _name(paper: Paper, among: Sequence[Paper]) -> str:
    if all(other.first_page == 1 for other in among if other.document_id == paper.document_id):
        return paper.document.name
    return _("{document}, page {page}").format(document=paper.document.name, page=paper.first_page)


class PapersForm(ConfirmingForm):
    template_name = "monitoring/papers_form.html"

    def __init__(
        self, data: QueryDict | None, *, kind: PaperKind, papers: Sequence[Paper], typed: Mapping[str, str]
    ) -> None:
        """`typed` is what the table held when its rows were changed."""
        super().__init__(data)
        self.kind, self.figures = kind, [PaperFigures(kind, paper) for paper in papers]
        self.headings = {name: field.label for name, field in columns_of(kind).items()}
        self.names = {paper.id: _name(paper, papers) for paper in papers}
        for figures in self.figures:
            self._add_row(figures, typed)

    def _add_row(self, figures: PaperFigures, typed: Mapping[str, str]) -> None:
        key, name = figures.paper.id.hex, self.names[figures.paper.id]
        was_shown = any(field.endswith(key) for field in typed)
        tick = forms.BooleanField(label=name, required=False, initial=f"save-{key}" in typed or not was_shown)
        self.fields[f"save-{key}"] = tick
        for column, field in columns_of(self.kind).items():
            proposed = as_typed(field, figures.offered.get(column, ("",))[0])
            field.initial = typed.get(f"{column}-{key}", "") if was_shown else proposed
            field.label = f"{field.label}, {name}"
            field.widget.attrs |= {"aria-label": field.label, "data-column": column}
            if (self.data or typed).get(f"{column}-{key}", proposed) != proposed:
                field.widget.attrs["class"] = f"{field.widget.attrs.get('class', '')} is-typed"
            self.fields[f"{column}-{key}"] = field
            self.fields[f"{column}_at-{key}"] = forms.IntegerField(
                widget=forms.HiddenInput, required=False, initial=typed.get(f"{column}_at-{key}")
            )

    def rows(self) -> Iterator[PaperRow]:
        for figures in self.figures:
            paper, key = figures.paper, figures.paper.id.hex
            cells = [
                Cell(
                    column,
                    str(heading),
                    self[f"{column}-{key}"],
                    self[f"{column}_at-{key}"],
                    figures.offered.get(column, ("", None))[1],
                    column in self.kind.fields,
                )
                for column, heading in self.headings.items()
            ]
            failure = paper.fault or _("It could not be read. {error}").format(error=paper.job.error)
            warnings = [failure] if paper.has_failed else self.kind.warnings(paper)
            yield PaperRow(paper, self.names[paper.id], self[f"save-{key}"], cells, warnings)

    def _ticked(self) -> list[Paper]:
        return [each.paper for each in self.figures if self.cleaned_data.get(f"save-{each.paper.id.hex}")]

    def clean(self) -> None:
        keys = {paper.id.hex for paper in self._ticked()}
        for name in [name for name in self.errors if name.rpartition("-")[2] not in keys]:
            del self.errors[name]
        if not keys:
            self.add_error(None, _("Tick at least one row to save."))

    def confirmations(self) -> list[Confirmation]:
        def cells(pattern: str) -> dict[str, Any]:
            return {column: self.cleaned_data[pattern.format(column)] for column in self.headings}

        return [
            Confirmation(
                paper.id,
                cells(f"{{}}-{paper.id.hex}"),
                {column: at for column, at in cells(f"{{}}_at-{paper.id.hex}").items() if at is not None},
            )
            for paper in self._ticked()
        ]

    def show(self, refused: PapersRefused) -> None:
        for paper_id, refusal in refused.refusals.items():
            cell = f"{refusal.field}-{paper_id.hex}"
            if cell in self.fields:
                self.add_error(cell, refusal.message)
            else:
                self.add_error(f"save-{paper_id.hex}", f"{self.names[paper_id]}: {refusal.message}")
