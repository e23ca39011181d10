"""Forms for uploading a table, and for saying how it is to be read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django import forms
from django.core.files import File
from django.core.files.base import ContentFile
from django.utils import timezone

from calc.deliveries import CALORIFIC_UNITS, COALS, written
from calc.questions.fuels import UNITS
from calc.questions.model import Node, Question
from calc.units import printed
from common import formats
from common.forms import DayField, FilesField, Form, NumberField
from importers import meters
from importers.doubts import ROW_NUMBERS
from monitoring.metering.meter_files import GAP, KEEP, REMOVE, FlowChoice, ReadFile, sought
from phrases import _

AS_THE_FILE_SAYS = ("", _("As the file says"))
TABLES = _("CSV, TSV, xlsx, xls or ods, up to 256 MB.")
MOST_DAYS_NAMED = 5


class TableForm(Form):
    file = FilesField(label=_("File"), help_text=TABLES, required=False, several=False)
    pasted = forms.CharField(
        label=_("Or paste cells from a spreadsheet"),
        help_text=_("Copy them with their headings."),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4, "wrap": "off", "spellcheck": "false"}),
    )

    def clean(self) -> None:
        given = [self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "").strip()]
        if all(given):
            self.add_error("pasted", _("Choose a file or paste cells, but not both."))
        elif not (any(given) or self.errors):
            self.add_error("file", _("Choose the file to upload, or paste its cells below."))

    def uploads(self) -> "list[File[Any]]":
        name = _("Pasted on {localtime}.tsv").format(localtime=f"{timezone.localtime():%Y-%m-%d at %H.%M}")
        return self.cleaned_data["file"] or [ContentFile(self.cleaned_data["pasted"].encode(), name)]


class MeterFileForm(TableForm):
    file = FilesField(
        label=_("Meter files"),
        help_text=_("{tables} Several are read in turn.").format(tables=TABLES),
        required=False,
    )


def _choice(label: str, *choices: tuple[str, str], **more: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False, **more)


def _spelling() -> dict[str, forms.Field]:
    orders = ("dmy", _("Day first, as 28/07/2025")), ("mdy", _("Month first, as 07/28/2025"))
    marks = ("point", _("A point, as 1,250.5")), ("comma", _("A comma, as 1.250,5"))
    return {
        "date_order": _choice(_("How are its dates written?"), AS_THE_FILE_SAYS, *orders),
        "decimal": _choice(_("What marks its decimals?"), AS_THE_FILE_SAYS, *marks),
    }


def _rows(label: str, about: str) -> forms.RegexField:
    errors = {"invalid": _("Enter row numbers, such as 4, 17.")}
    return forms.RegexField(
        ROW_NUMBERS,
        label=label,
        help_text=about,
        required=False,
        strip=True,
        max_length=2000,
        error_messages=errors,
    )


def _rows_to_keep() -> forms.RegexField:
    return _rows(
        _("Rows to keep"), _("Rows that were questioned, and that you have checked. For example: 4, 17.")
    )


class OptionsForm(Form):
    """Keeps the seldom-needed questions folded away, until the file calls for one or one is answered."""

    template_name = "monitoring/mapping_form.html"
    further: Sequence[str] = ()
    unfolded: Sequence[str] = ()

    def _is_shown(self, field: forms.BoundField) -> bool:
        is_called_for = field.name in self.unfolded or field.errors or field.value()
        return field.name not in self.further or bool(is_called_for)

    def shown(self) -> Iterator[forms.BoundField]:
        return filter(self._is_shown, self)

    def folded(self) -> list[forms.BoundField]:
        return [field for field in self if not self._is_shown(field)]

    def ask_about_the_rest(self, files: Iterable[object], first: date, last: date) -> None:
        """Nothing is chosen for the person: one answer loses good days, and the other keeps wrong ones."""
        self.fields["rest"] = _choice(
            _("This file corrects part of {files}. What about the rest of it, from {days}?").format(
                files=_(" and ").join(sorted(set(map(str, files)))), days=formats.days(first, last)
            ),
            (REMOVE, _("Remove it: the earlier file was the wrong one")),
            (KEEP, _("Keep it: the rest of the earlier file is right")),
            help_text=_("It is listed under “The rest of the earlier file”."),
            widget=forms.RadioSelect,
        )

    def given(self) -> dict[str, str]:
        return {
            name: str(value)
            for name, value in self.cleaned_data.items()
            if value not in ("", None) and value is not False
        }


class MappingForm(OptionsForm):
    further = (
        "unit",
        "kind",
        "multiplier",
        "date",
        "date_order",
        "decimal",
        "keep_row",
        "skip_row",
        "weight_column",
    )

    def __init__(
        self,
        data: dict[str, Any],
        *,
        survey: Mapping[str, Any],
        flows: Mapping[str, FlowChoice],
        question: Question | None = None,
    ) -> None:
        super().__init__(data)
        looked_for = sought(question) if question else {}
        quantity = meters.quantity_in(looked_for.get("quantity"), looked_for.get("intensive", False))
        self.flows, self.has_columns = flows, bool(survey["columns"])
        choose = ("", _("Choose one"))
        if len(survey["sheets"]) > 1:
            self.fields["sheet"] = _choice(
                _("Which sheet?"), choose, *((name, name) for name in survey["sheets"])
            )
        if not self.has_columns:
            return
        columns = [(c["name"], f"{c['name']}  ({', '.join(c['samples'][:2])} …)") for c in survey["columns"]]
        which = _("Which column holds the energy?")
        if question and question.is_amount:
            which = _("Which column holds “{quantity}”?").format(quantity=question.label)
        self.fields["column"] = _choice(which, choose, *columns)
        if len(flows) > 1:
            labels = ((name, flow.label) for name, flow in flows.items())
            self.fields["flow"] = _choice(_("What does it measure?"), *labels, widget=forms.RadioSelect)
        if data.get("flow") == "paired":
            self.fields["import_column"] = _choice(_("Which column holds the import?"), choose, *columns)
        kinds = (
            ("interval", _("The {what} of each interval").format(what=quantity.noun)),
            ("register", _("A running total, from the register")),
        )
        self.fields |= {
            "unit": _choice(
                _("In what unit?"), AS_THE_FILE_SAYS, *((unit, printed(unit)) for unit in quantity.unit_names)
            ),
            "kind": _choice(_("What is each value?"), AS_THE_FILE_SAYS, *kinds),
            "multiplier": NumberField(
                label=_("Multiplying factor (MF)"),
                help_text=_("Only if the file has not applied it."),
                required=False,
            ),
            "date": DayField(
                label=_("Which day does the file cover?"), help_text=_("If it has no dates."), required=False
            ),
            **_spelling(),
            "keep_row": _rows_to_keep(),
            "skip_row": _rows(_("Rows to skip"), _("Their values count as missing.")),
        }
        if quantity.is_intensive:
            del self.fields["kind"], self.fields["multiplier"]
            self.fields["weight_column"] = _choice(
                _("Which column holds the flow, to weight each day's mean?"),
                choose,
                *((name, name) for name in survey["weights"] if name != data.get("column")),
                (meters.NO_WEIGHT, _("None: take the mean over time")),
                help_text=_("Only if the file has several rows a day."),
            )

    def _is_shown(self, field: forms.BoundField) -> bool:
        is_other_answer = field.name == "skip_row" and self["keep_row"].errors
        return bool(is_other_answer) or super()._is_shown(field)

    def mapping(self) -> dict[str, str] | None:
        """None while a column or its meaning is still to be chosen."""
        given = self.given() | ({} if "flow" in self.fields else {"flow": next(iter(self.flows))})
        if self.data.get("incomplete") in (KEEP, GAP):
            given["incomplete"] = self.data["incomplete"]
        if self.data.get("rest") in (KEEP, REMOVE):
            given["rest"] = self.data["rest"]
        if self.data.get("clear"):
            given["clear"] = "yes"
        needed = {"column", "flow"} | ({"import_column"} & self.fields.keys())
        return given if needed <= given.keys() else None

    def ask_again(self, asked: Mapping[str, str], last: Mapping[str, str]) -> None:
        """Each is left blank, so that only the person can answer it."""
        self.unfolded = list(asked)
        for name, question in asked.items():
            answer = dict(getattr(self.fields[name], "choices", ())).get(last[name], last[name])
            none = " " + _("Enter 1 if this file needs none.") if name == "multiplier" else ""
            self[name].help_text = (
                _("{question} Last time's answer: {answer}.{none}")
                .format(question=question, answer=answer, none=none)
                .strip()
            )

    def offer_to_clear(self, read: ReadFile) -> None:
        if read.retained:
            self.fields["clear"] = forms.BooleanField(
                label=_("Clear the saved readings for which this file has no value"),
                help_text=_("They are listed below."),
                required=False,
            )

    def ask_about(self, read: ReadFile, questions: Sequence[Question]) -> None:
        """The rest of an earlier file, and what days with intervals missing should count as."""
        if left := read.rest:
            first, last = min(old.first_day for old in left), max(old.last_day for old in left)
            self.ask_about_the_rest((old.batch.file for old in left), first, last)
        if not read.incomplete:
            return
        days = ", ".join(map(formats.day, read.incomplete[:MOST_DAYS_NAMED]))
        days += (
            _(" and {number} more").format(number=len(read.incomplete) - MOST_DAYS_NAMED)
            if read.incomplete[MOST_DAYS_NAMED:]
            else ""
        )
        if not read.keepable:
            left_out = (
                _("Left as gaps, as intervals are missing: {days}. Part of a day does not show its mean.")
                if questions[0].is_intensive
                else _(
                    "Left as gaps, as intervals are missing: {days}. Part of a day would count too little."
                )
            )
            read.warnings.append(left_out.format(days=days))
            return
        kept = _(" and ").join(q.label.lower() for q in questions if q.direction in read.keepable)
        they = "they" if read.incomplete[1:] else "it"
        rest = _("Import becomes a gap either way, as too little of it would raise the credits.")
        self.fields["incomplete"] = _choice(
            _("Intervals are missing on {days}. What should {they} count as?").format(days=days, they=they),
            (
                KEEP,
                _("What was recorded, for {kept}. It can only be too little, so it is conservative").format(
                    kept=kept
                ),
            ),
            (GAP, _("A gap, to be filled as the methodology allows")),
            help_text=rest if len(questions) > 1 and read.mapping["flow"] != "export" else "",
            widget=forms.RadioSelect,
        )


class DeliveryMappingForm(OptionsForm):
    further = ("sheet", "column", "unit", "calorific_unit", "date_order", "decimal", "keep_row")

    def __init__(self, data: dict[str, Any], *, fuel: Node) -> None:
        super().__init__(data)
        if fuel["fuel"] in COALS:
            about = _("CEA's step from gross to net is 3.6% for Indian coal, and 5% for imported.")
            self.fields["is_imported"] = forms.BooleanField(
                label=_("This coal is imported"), help_text=about, required=False
            )
        calorific_units = ((unit, written(unit)) for unit in CALORIFIC_UNITS)
        self.fields |= {
            "sheet": forms.CharField(label=_("Name of the sheet"), required=False, max_length=200),
            "column": forms.CharField(
                label=_("Heading of the quantity's column"), required=False, max_length=200
            ),
            "unit": _choice(
                _("The quantity's unit"), AS_THE_FILE_SAYS, *((u, n.capitalize()) for u, n in UNITS.items())
            ),
            "calorific_unit": _choice(_("The calorific value's unit"), AS_THE_FILE_SAYS, *calorific_units),
            **_spelling(),
            "keep_row": _rows_to_keep(),
        }

    def options(self) -> dict[str, str]:
        return {name: value for name, value in self.given().items() if name != "is_imported"}

    @property
    def are_further(self) -> bool:
        return bool(self.data.get("further"))

    @property
    def fate_of_the_rest(self) -> str:
        return str(self.data["rest"]) if self.data.get("rest") in (KEEP, REMOVE) else ""

    def ask_about_dates(self) -> None:
        self.fields["further"] = forms.BooleanField(
            label=_("These are further loads: keep the saved ones too"),
            help_text=_(
                "An invoice in this file is saved under another date. Unless you tick this, the file "
                "corrects that date."
            ),
            required=False,
        )
