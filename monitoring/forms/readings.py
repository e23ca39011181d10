from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from calc.questions.model import Question
from calc.units import printed
from common import formats
from common.forms import DayField, FilesField, Form, NumberField, SeenForm
from common.table_forms import GridForm
from evidence.models import Evidence
from monitoring.forms.confirming import ConfirmingForm
from monitoring.forms.particulars import HEADINGS, share_faults
from monitoring.metering.readings import NewReading, Overlaps, beyond_limits
from monitoring.metering.typed_units import TypedUnit, typed_units
from monitoring.models import Reading
from monitoring.periods.typed_readings import LAST_BILLING_DAY, Days, Share
from phrases import _

SHARE = ("own", "all")
SPARE_ROWS = 1


def sole_unit(question: Question) -> str:
    """The unit to show beside a figure, if the form offers no other."""
    return question.unit if len(typed_units(question)) == 1 else ""


def offer_units(form: Form, units: Mapping[str, TypedUnit], usual: str) -> None:
    """Where there is one unit there is nothing to choose, and the figures' own fields name it."""
    field = form.fields["unit"]
    assert isinstance(field, forms.ChoiceField)
    field.initial, field.choices = (
        usual,
        [(name, units[name].label) for name in dict.fromkeys([usual, *units])],
    )
    if len(units) == 1:
        field.widget = forms.HiddenInput()


class BillingDayForm(Form):
    day = forms.TypedChoiceField(
        label=_("Each reading starts on day"),
        choices=[(day, day) for day in range(1, LAST_BILLING_DAY + 1)],
        coerce=int,
    )


class RemovalForm(Form):
    first_day = DayField(label=_("From"), required=False)
    last_day = DayField(label=_("To"), help_text=_("Both days count."), required=False)

    def days(self) -> Days:
        return self.cleaned_data["first_day"] or date.min, self.cleaned_data["last_day"] or date.max


class TypedReadingsForm(GridForm, ConfirmingForm, SeenForm):
    """A grid of date ranges, with a column for each direction."""

    template_name = "monitoring/readings_grid.html"
    unit = forms.ChoiceField(label=_("Unit of the readings"), widget=forms.RadioSelect)
    documents = FilesField(
        label=_("Documents that these figures come from"),
        help_text=_("Optional here. They become the figures' evidence, in every vintage of this period."),
        required=False,
    )
    # An upload outlives a mistake elsewhere on the form.
    kept = forms.CharField(widget=forms.HiddenInput, required=False)

    overwrite = forms.BooleanField(
        label=_("Replace the saved readings for these days"),
        help_text=_("A saved reading that has any of these days is removed whole."),
        required=False,
        widget=forms.HiddenInput,
    )

    def __init__(
        self,
        *args: Any,
        questions: Sequence[Question],
        table: Mapping[Days, Mapping[str, Reading]],
        asks_shares: bool,
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, **kwargs)
        self.questions, self.asks_shares, self.held = questions, asks_shares, list(table.values())
        self.units = typed_units(questions[0])
        offer_units(self, self.units, next(iter(self.units)))
        self.lay_out([*(self._showing(days, held) for days, held in table.items()), *[{}] * SPARE_ROWS])
        if self.data.get("overwrite"):
            self.fields["overwrite"].widget = forms.CheckboxInput()

    @contextmanager
    def offering_to_overwrite(self) -> Iterator[None]:
        try:
            yield
        except Overlaps:
            self.fields["overwrite"].widget = forms.CheckboxInput()
            raise

    def new_days(self) -> list[Days]:
        saved = {(r.first_day, r.last_day) for row in self.held for r in row.values()}
        return [days for r in self.readings() if (days := (r.first_day, r.last_day)) not in saved]

    def columns(self) -> dict[str, forms.Field]:
        return {
            "from": DayField(label=_("First day")),
            "to": DayField(label=_("Last day")),
            **{
                question.direction: NumberField(label=question.label, unit=sole_unit(question))
                for question in self.questions
            },
            **{name: NumberField(label=HEADINGS[name]) for name in SHARE if self.asks_shares},
        }

    def _showing(self, days: Days, held: Mapping[str, Reading]) -> dict[str, Any]:
        unit = self.units[self["unit"].initial]
        energy = {way: unit.shown(Decimal(r.mwh)) for way, r in held.items()}
        share: Share = next((r.particulars["share"] for r in held.values() if "share" in r.particulars), {})
        return {"from": days[0], "to": days[1], **energy, **share}

    def keep_documents(
        self, known: Mapping[str, Evidence], keep: Callable[[list[Any]], list[str]]
    ) -> list[str]:
        """The ids of those chosen now, and on an earlier try."""
        self.full_clean()
        kept = {key: known[key].name for key in self.cleaned_data.get("kept", "").split() if key in known}
        if uploads := self.cleaned_data.get("documents"):
            with self.showing_refusals():
                kept |= zip(keep(uploads), (upload.name for upload in uploads), strict=True)
        if kept:
            self.renew(kept=" ".join(kept))
            self["documents"].help_text = _("Already uploaded: {kept}.").format(kept=", ".join(kept.values()))
        return list(kept)

    def _typed(self) -> Iterator[tuple[int, str, Decimal]]:
        for index in range(self.length):
            for question in self.questions:
                if (energy := self.row(index).get(question.direction)) is not None:
                    yield index, question.direction, energy

    def _rescales_unawares(self) -> bool:
        """Switching the unit for one new figure would also scale those that were there."""
        typed = {f"{direction}-{index}": energy for index, direction, energy in self._typed()}
        kept = [name for name, energy in typed.items() if self[name].initial == formats.plain(energy) != "0"]
        return "unit" in self.changed_data and 0 < len(kept) < len(typed)

    def clean(self) -> None:
        if self._rescales_unawares():
            unit = self["unit"].initial
            unit = _("plain numbers") if unit == "1" else printed(unit)
            self.add_error(
                "unit",
                _("The figures saved earlier are in {unit}. Give the new ones in {unit} too.").format(
                    unit=unit
                ),
            )
        unit = self.units.get(self.cleaned_data.get("unit", ""))
        for index, direction, figure in list(self._typed()):
            if unit and (fault := beyond_limits(unit.stored(figure), self.questions[0])):
                self.add_error(f"{direction}-{index}", fault)
        for index in sorted({cell[0] for cell in self._typed()}):
            for name in (f"from-{index}", f"to-{index}"):
                if name in self.cleaned_data and self.cleaned_data[name] is None:
                    self.add_error(name, _("Enter this reading's first and last days."))
            if not any(f"{name}-{index}" in self.errors for name in SHARE):
                for name, fault in list(share_faults(self.row(index))):
                    self.add_error(f"{name}-{index}", fault)

    def readings(self) -> list[NewReading]:
        unit = self.units[self.cleaned_data["unit"]]
        days: Mapping[str, date] = self.cleaned_data
        return [
            NewReading(direction, days[f"from-{index}"], days[f"to-{index}"], unit.stored(energy))
            for index, direction, energy in self._typed()
        ]

    def shares(self) -> dict[tuple[str, date, date], Share | None]:
        """A row's share serves both directions, unless it is untouched and one has a share of its own."""
        found: dict[tuple[str, date, date], Share | None] = {}
        for index, direction, _energy in self._typed() if self.asks_shares else ():
            row, held = self.row(index), self.held[index].get(direction) if index < len(self.held) else None
            share = {name: formats.plain(row[name]) for name in SHARE if name in row}
            if held and all(share.get(name) == self[f"{name}-{index}"].initial for name in SHARE):
                share = held.particulars.get("share", share)
            found[direction, row["from"], row["to"]] = share or None
        return found
