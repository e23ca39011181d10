from datetime import date
from typing import Any

from django import forms

from common.forms import Form, NumberField
from importers.cea.editions import (
    MARGINS,
    Captive,
    Edition,
    Year,
    captive_fault,
    faults_of,
    financial_year_in,
)
from importers.meters.dates import days_in
from phrases import _

TYPED_YEARS = 6
CAPTIVE = {"low": _("Lower captive factor"), "high": _("Higher captive factor")}


class WorkbookForm(Form):
    workbook = forms.FileField(
        label=_("Workbook"),
        help_text=_("The xlsx or xlsm file, as CEA publishes it. If it came in a zip, unpack it first."),
        error_messages={"empty": _("That file is empty. Choose it again.")},
    )


def _short(placeholder: str = "") -> forms.TextInput:
    return forms.TextInput({"class": "short", "autocomplete": "off", "placeholder": placeholder})


class MonthField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(
            label=_("Month of publication"), help_text=_("Such as November 2025."), widget=_short()
        )

    def prepare_value(self, value: Any) -> Any:
        return f"{value:%B %Y}" if isinstance(value, date) else value

    def clean(self, value: Any) -> date:
        if not (days := days_in(super().clean(value), "dmy")):
            raise forms.ValidationError(_("Enter a month and a year, such as November 2025."))
        return days.first.replace(day=1)


class FinancialYearField(forms.CharField):
    def clean(self, value: Any) -> str | None:
        text = super().clean(value)
        if text and not financial_year_in(text):
            raise forms.ValidationError(_("Enter a financial year, such as 2024-25."))
        return financial_year_in(text)


class MonthForm(Form):
    """Asks only where the workbook does not say."""

    def __init__(self, data: Any, *, is_known: bool) -> None:
        super().__init__(data)
        if not is_known:
            self.fields["published"] = MonthField()


class FiguresForm(Form):
    version = forms.CharField(
        label=_("Version"), help_text=_("Such as 23.0."), max_length=20, widget=_short()
    )
    published = MonthField()

    def __init__(self, data: Any, edition: Edition | None = None) -> None:
        super().__init__(data)
        years = edition.years if edition else ()
        self._rows = range(1, max(TYPED_YEARS, len(years) + 1) + 1)
        for row in self._rows:
            self.fields[f"financial_year_{row}"] = FinancialYearField(
                label=_("Financial year, row {row}").format(row=row), required=False, widget=_short("yyyy-yy")
            )
            for margin in MARGINS:
                label = _("{margin}, row {row}").format(margin=margin.replace("_", " ").capitalize(), row=row)
                self.fields[f"{margin}_{row}"] = NumberField(label=label, required=False)
            for name, words in CAPTIVE.items():
                label = _("{margin}, row {row}").format(margin=words, row=row)
                self.fields[f"{name}_{row}"] = NumberField(label=label, required=False)
            for name in self._names(row):
                self.fields[name].widget.attrs["aria-label"] = self.fields[name].label
        if edition:
            self.initial = {"version": edition.version, "published": edition.published}
            captive = {year.financial_year: year.as_json() for year in edition.captive}
            for row, year in enumerate(years, start=1):
                figures = year.as_json() | captive.get(year.financial_year, {})
                self.initial |= {f"{name}_{row}": text for name, text in figures.items()}

    def grid(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in self._names(row)] for row in self._rows]

    def clean(self) -> None:
        self._years: list[Year] = []
        self._captive: list[Captive] = []
        for row in self._rows:
            values: dict[str, Any] = {name: self.cleaned_data.get(name) for name in self._names(row)}
            financial_year, operating, build, combined, low, high = values.values()
            has_captive = low is not None or high is not None
            needed = list(values) if has_captive else list(values)[: -len(CAPTIVE)]
            missing = [name for name in needed if values[name] is None]
            if not missing:
                self._years.append(year := Year(financial_year, operating, build, combined))
                faults = list(faults_of(year))
                if has_captive:
                    self._captive.append(captive := Captive(financial_year, low, high))
                    faults += [("low", fault)] if (fault := captive_fault(captive)) else []
                for name, fault in faults:
                    self.add_error(f"{name}_{row}", fault.replace("CO2", "CO₂"))
            elif len(missing) < len(needed):
                for name in set(missing) - set(self.errors):
                    self.add_error(name, _("Fill this in, or clear the row."))

    def edition(self) -> Edition:
        version, published = self.cleaned_data["version"], self.cleaned_data["published"]
        return Edition(version, published, tuple(self._years), tuple(self._captive))

    @staticmethod
    def _names(row: int) -> list[str]:
        return [f"{name}_{row}" for name in ("financial_year", *MARGINS, *CAPTIVE)]
