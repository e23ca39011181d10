from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from calc.questions.model import Question
from common import formats
from common.forms import DayField, Form, LongTextField, NumberField, SeenForm
from importers import meters
from monitoring.meter_files import Flow
from monitoring.readings import NewReading

PER_MWH = {"MWh": 1, "kWh": 1000}


class NewPeriodForm(Form):
    start = DayField(label="First day")
    end = DayField(label="Last day", help_text="Both days count.")


class DatesForm(NewPeriodForm, SeenForm):
    pass


class MoveForm(Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, asks_reason: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if asks_reason:
            self.fields["reason"] = LongTextField(label=asks_reason, rows=4)


class UploadForm(Form):
    file = forms.FileField(
        label="Meter file",
        help_text="A CSV file with dates and a column of energy, up to 256 MB. You choose the column next.",
        error_messages={"required": "Choose the file to upload."},
    )


class MappingForm(Form):
    """Asks for the column, and for anything else only once the file proves to need it."""

    def __init__(
        self, data: Mapping[str, Any], *, columns: Sequence[meters.Column], flows: Mapping[str, Flow]
    ) -> None:
        self.flows = flows
        super().__init__({"column": columns[0].name, **data} if len(columns) == 1 else dict(data))
        self.fields["column"] = forms.ChoiceField(
            label="Which column holds the energy?",
            required=False,
            choices=[
                ("", "Choose one"),
                *((c.name, f"{c.name}  ({', '.join(c.samples[:2])} …)") for c in columns),
            ],
        )
        if len(flows) > 1:
            self.fields["flow"] = forms.ChoiceField(
                label="What does it measure?",
                required=False,
                widget=forms.RadioSelect,
                choices=[(name, flow.label) for name, flow in flows.items()],
            )
        for option in self._further():
            if option in data:
                self.ask(option)

    @staticmethod
    def _further() -> dict[str, forms.Field]:
        kinds = [
            ("interval", "The energy of each interval"),
            ("register", "A running total, from the register"),
        ]
        orders = [("dmy", "Day first, as 28/07/2025"), ("mdy", "Month first, as 07/28/2025")]
        units = [("", "As the file says"), *((unit, unit) for unit in meters.UNITS)]
        radios: dict[str, Any] = {"required": False, "widget": forms.RadioSelect}
        return {
            "unit": forms.ChoiceField(label="In what unit?", required=False, choices=units),
            "kind": forms.ChoiceField(label="What is each value?", choices=kinds, **radios),
            "multiplier": NumberField(label="Multiplying factor (MF)", required=False),
            "date": DayField(label="Which day does the file cover?", required=False),
            "date_order": forms.ChoiceField(label="How are its dates written?", choices=orders, **radios),
        }

    def ask(self, option: str) -> None:
        if option not in self.fields:
            self.fields[option] = self._further()[option]

    @property
    def flow(self) -> str:
        return str(self.cleaned_data["flow"] if "flow" in self.fields else next(iter(self.flows)))

    def options(self) -> meters.Options:
        given = {
            name: value
            for name, value in self.cleaned_data.items()
            if name != "flow" and value not in ("", None)
        }
        return meters.Options(**given)


class TypedReadingsForm(SeenForm):
    """A grid of date ranges, with a column for each direction."""

    template_name = "monitoring/readings_grid.html"
    unit = forms.ChoiceField(
        label="Unit of every figure below",
        widget=forms.RadioSelect,
        choices=[("MWh", "MWh"), ("kWh", "kWh (units)")],
        initial="MWh",
    )

    def __init__(
        self, *args: Any, questions: Sequence[Question], rows: Sequence[Mapping[str, Any]], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        per_mwh = PER_MWH[self["unit"].initial]
        self.questions, self.length = questions, len(rows)
        for index, row in enumerate(rows):
            fields: dict[str, forms.Field] = {
                "from": DayField(label="First day", required=False),
                "to": DayField(label="Last day", required=False),
                **{q.direction: NumberField(label=q.label, required=False) for q in questions},
            }
            for name, field in fields.items():
                field.label, field.initial = f"{field.label}, row {index + 1}", row.get(name)
                if isinstance(field, NumberField) and field.initial:
                    field.initial = formats.plain(formats.WIDE.multiply(Decimal(field.initial), per_mwh))
                field.widget.attrs["aria-label"] = field.label
                self.fields[f"{name}-{index}"] = field

    def grid(self) -> Iterator[list[forms.BoundField]]:
        names = ["from", "to", *(question.direction for question in self.questions)]
        return ([self[f"{name}-{index}"] for name in names] for index in range(self.length))

    def _typed(self) -> Iterator[tuple[int, str, Decimal]]:
        for index in range(self.length):
            for question in self.questions:
                if (energy := self.cleaned_data.get(f"{question.direction}-{index}")) is not None:
                    yield index, question.direction, energy

    def _rescales_unawares(self) -> bool:
        """Switching the unit for one new figure would also scale those that were there."""
        typed = {f"{direction}-{index}": energy for index, direction, energy in self._typed()}
        kept = [name for name, energy in typed.items() if self[name].initial == formats.plain(energy) != "0"]
        return "unit" in self.changed_data and 0 < len(kept) < len(typed)

    def clean(self) -> None:
        if self._rescales_unawares():
            unit = self["unit"].initial
            self.add_error(
                "unit", f"The figures saved earlier are in {unit}. Give the new ones in {unit} too."
            )
        for index in {index for index, _, _ in self._typed()}:
            for name in (f"from-{index}", f"to-{index}"):
                if name in self.cleaned_data and self.cleaned_data[name] is None:
                    self.add_error(name, "Enter this reading's first and last days.")

    def readings(self) -> list[NewReading]:
        per_mwh = PER_MWH[self.cleaned_data["unit"]]
        days: Mapping[str, date] = self.cleaned_data
        return [
            NewReading(
                direction, days[f"from-{index}"], days[f"to-{index}"], formats.WIDE.divide(energy, per_mwh)
            )
            for index, direction, energy in self._typed()
        ]
