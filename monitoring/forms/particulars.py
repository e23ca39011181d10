"""The form for what a reading may carry besides its figure."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django import forms

from calc.questions.model import Question
from common import formats
from common.forms import NumberField, SeenForm
from monitoring.models import Reading
from phrases import _
from reference.vintages import DAY, Vintage
from snapshots.reading_units import reading_unit

ASKED = ("share", "invoiced_mwh", "profile", "estimate")
HEADINGS = {
    "own": _("Your units' total"),
    "all": _("All owners' total"),
    "invoiced": _("Invoiced (MWh)"),
    "inside": _("Share inside (%)"),
    "estimate": _("Estimated"),
}


def share_faults(given: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for name in (name for name in ("own", "all") if given.get(name, 0) < 0):
        yield name, _("Enter 0 or more.")
    if ("own" in given) != ("all" in given):
        yield "all" if "own" in given else "own", _("Give both totals, in the same unit.")
    elif "own" in given and not (given["all"] and given["own"] <= given["all"]):
        yield "all", _("The total of all owners must be above 0, and include your own.")


class ParticularsForm(SeenForm):
    template_name = "monitoring/particulars_grid.html"

    def __init__(
        self, *args: Any, question: Question, readings: Sequence[Reading], span: Vintage, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.readings, self.span, self.unit = readings, span, reading_unit(question)
        wanted = {"own": question.pooled, "all": question.pooled, "estimate": bool(question.estimates)}
        wanted["inside"] = not question.is_intensive and any(map(self._edge, readings))
        # An invoice is a record of its own. A figure that was given here instead can still be changed.
        wanted["invoiced"] = any("invoiced_mwh" in reading.particulars for reading in readings)
        self.columns = {name: heading for name, heading in HEADINGS.items() if wanted.get(name, True)}
        estimates = [("", _("No")), *((choice.value, choice.label) for choice in question.estimates)]
        for reading in readings:
            held = self._held(reading)
            for name in (name for name in self.columns if name != "inside" or self._edge(reading)):
                field = forms.ChoiceField(choices=estimates) if name == "estimate" else NumberField()
                field.label = f"{HEADINGS[name]}, {formats.days(reading.first_day, reading.last_day)}"
                field.required, field.initial, field.widget.attrs["aria-label"] = (
                    False,
                    held.get(name),
                    field.label,
                )
                self.fields[f"{name}-{reading.id}"] = field

    def _edge(self, reading: Reading) -> date | None:
        """The first day of the later part, for a reading that crosses one edge of the vintage."""
        starts_before, ends_after = reading.first_day < self.span.start, reading.last_day > self.span.end
        return (
            None if starts_before == ends_after else self.span.start if starts_before else self.span.end + DAY
        )

    def _other_way(self, reading: Reading, share: Decimal) -> Decimal:
        """Between the share inside the vintage and the share before the edge, in either direction."""
        return 1 - share if self._edge(reading) == self.span.start else share

    def _held(self, reading: Reading) -> dict[str, Any]:
        held = reading.particulars
        shown = {
            **held.get("share", {}),
            "invoiced": held.get("invoiced_mwh"),
            "estimate": held.get("estimate"),
        }
        if (profile := held.get("profile")) and profile["day"] == str(self._edge(reading)):
            shown["inside"] = formats.plain(self._other_way(reading, Decimal(profile["early_share"])) * 100)
        return shown

    def grid(self) -> Iterator[tuple[Reading, list[forms.BoundField | None]]]:
        for reading in self.readings:
            names = (f"{name}-{reading.id}" for name in self.columns)
            yield reading, [self[name] if name in self.fields else None for name in names]

    def _given(self, reading: Reading) -> dict[str, Any]:
        given = {name: self.cleaned_data.get(f"{name}-{reading.id}") for name in self.columns}
        return {name: value for name, value in given.items() if value not in (None, "")}

    def _faults(self, given: dict[str, Any]) -> Iterator[tuple[str, str]]:
        for name in (name for name in ("invoiced", "inside") if given.get(name, 0) < 0):
            yield name, _("Enter 0 or more.")
        yield from share_faults(given)
        if given.get("inside", 0) > 100:
            yield "inside", _("Enter a percentage, from 0 to 100.")

    def clean(self) -> None:
        for reading in self.readings:
            for name, fault in list(self._faults(self._given(reading))):
                self.add_error(f"{name}-{reading.id}", fault)

    def _particulars(self, reading: Reading) -> dict[str, Any]:
        given, edge = self._given(reading), self._edge(reading)
        # A profile for another edge is the neighbouring vintage's to change.
        kept = reading.particulars.get("profile")
        held = {name: value for name, value in reading.particulars.items() if name not in ASKED}
        if kept and kept["day"] != str(edge):
            held["profile"] = kept
        if "own" in given:
            held["share"] = {name: formats.plain(given[name]) for name in ("own", "all")}
        if "invoiced" in given:
            held["invoiced_mwh"] = formats.plain(given["invoiced"])
        if "inside" in given:
            early_share = self._other_way(reading, given["inside"] / 100)
            held["profile"] = {"day": str(edge), "early_share": formats.plain(early_share)}
        if "estimate" in given:
            held["estimate"] = given["estimate"]
        return held

    def particulars(self) -> dict[UUID, dict[str, Any]]:
        return {reading.id: self._particulars(reading) for reading in self.readings}
