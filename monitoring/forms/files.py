"""Forms for uploading a table, and the questions on how to read it that every kind of table shares."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.core.files import File
from django.core.files.base import ContentFile
from django.utils import timezone

from calc.deliveries import CALORIFIC_UNITS, COALS, written
from calc.questions.fuels import UNITS
from calc.questions.model import Node
from common import formats
from common.forms import FilesField, Form
from importers.doubts import ROW_NUMBERS
from monitoring.metering.meter_files import KEEP, REMOVE
from phrases import _

AS_THE_FILE_SAYS = ("", _("As the file says"))
TABLES = _("CSV, TSV, xlsx, xls or ods, up to 256 MB.")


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


def choice(label: str, *choices: tuple[str, str], **more: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False, **more)


def spelling() -> dict[str, forms.Field]:
    orders = ("dmy", _("Day first, as 28/07/2025")), ("mdy", _("Month first, as 07/28/2025"))
    marks = ("point", _("A point, as 1,250.5")), ("comma", _("A comma, as 1.250,5"))
    return {
        "date_order": choice(_("How are its dates written?"), AS_THE_FILE_SAYS, *orders),
        "decimal": choice(_("What marks its decimals?"), AS_THE_FILE_SAYS, *marks),
    }


def rows_field(label: str, about: str) -> forms.RegexField:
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


def rows_to_keep() -> forms.RegexField:
    return rows_field(
        _("Rows to keep"), _("Rows that were questioned, and that you have checked. For example: 4, 17.")
    )


class OptionsForm(Form):
    """Keeps the seldom-needed questions folded away, until the file calls for one or one is answered."""

    template_name = "monitoring/mapping_form.html"
    further: Sequence[str] = ()
    unfolded: Sequence[str] = ()

    def is_shown(self, field: forms.BoundField) -> bool:
        is_called_for = field.name in self.unfolded or field.errors or field.value()
        return field.name not in self.further or bool(is_called_for)

    def shown(self) -> Iterator[forms.BoundField]:
        return filter(self.is_shown, self)

    def folded(self) -> list[forms.BoundField]:
        return [field for field in self if not self.is_shown(field)]

    def ask_about_the_rest(self, files: Iterable[object], first: date, last: date) -> None:
        """Nothing is chosen for the person: one answer loses good days, and the other keeps wrong ones."""
        self.fields["rest"] = choice(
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
            "unit": choice(
                _("The quantity's unit"), AS_THE_FILE_SAYS, *((u, n.capitalize()) for u, n in UNITS.items())
            ),
            "calorific_unit": choice(_("The calorific value's unit"), AS_THE_FILE_SAYS, *calorific_units),
            **spelling(),
            "keep_row": rows_to_keep(),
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
