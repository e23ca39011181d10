from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from calc.questions.model import Question
from common import formats
from common.forms import DayField, NumberField, SeenForm
from monitoring.readings import NewReading
from phrases import _

PER_MWH = {"MWh": 1, "kWh": 1000}


class TypedReadingsForm(SeenForm):
    """A grid of date ranges, with a column for each direction."""

    template_name = "monitoring/readings_grid.html"
    unit = forms.ChoiceField(
        label=_("Unit of every figure below"),
        widget=forms.RadioSelect,
        choices=[("MWh", "MWh"), ("kWh", _("kWh (units)"))],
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
                "from": DayField(label=_("First day"), required=False),
                "to": DayField(label=_("Last day"), required=False),
                **{q.direction: NumberField(label=q.label, required=False) for q in questions},
            }
            for name, field in fields.items():
                field.label, field.initial = (
                    _("{field}, row {index}").format(field=field.label, index=index + 1),
                    row.get(name),
                )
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
                "unit",
                _("The figures saved earlier are in {unit}. Give the new ones in {unit} too.").format(
                    unit=unit
                ),
            )
        for index in {cell[0] for cell in self._typed()}:
            for name in (f"from-{index}", f"to-{index}"):
                if name in self.cleaned_data and self.cleaned_data[name] is None:
                    self.add_error(name, _("Enter this reading's first and last days."))

    def readings(self) -> list[NewReading]:
        per_mwh = PER_MWH[self.cleaned_data["unit"]]
        days: Mapping[str, date] = self.cleaned_data
        return [
            NewReading(
                direction, days[f"from-{index}"], days[f"to-{index}"], formats.WIDE.divide(energy, per_mwh)
            )
            for index, direction, energy in self._typed()
        ]
