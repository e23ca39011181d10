"""The form that says how a meter file is read."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms

from calc.questions.model import Question
from calc.units import printed
from common import formats
from common.forms import DayField, NumberField
from importers import meters
from importers.meters.options import NO_TIME
from monitoring.forms.files import AS_THE_FILE_SAYS, OptionsForm, choice, rows_field, rows_to_keep, spelling
from monitoring.metering.meter_files import GAP, KEEP, REMOVE, ReadFile, flows_for, sought
from phrases import _

MOST_DAYS_NAMED = 5
CHOOSE = ("", _("Choose one"))
COLUMN_OPTIONS = ("column", "import_column", "date_column", "time_column", "weight_column")


class FileChoiceField(forms.ChoiceField):
    """Its choices come from the file, so it is for the reader to say whether an answer fits."""

    def __init__(self, label: str, *choices: tuple[str, str], **more: Any) -> None:
        super().__init__(label=label, choices=choices, required=False, **more)

    def valid_value(self, value: str) -> bool:
        return "\0" not in value


class LabelsField(FileChoiceField, forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def clean(self, value: Any) -> str:
        return "\n".join(dict.fromkeys(super().clean(value)))


def _whole_number(label: str, least: int, most: int, **more: Any) -> forms.IntegerField:
    widget = forms.TextInput({"inputmode": "numeric", "class": "tiny", "autocomplete": "off"})
    return forms.IntegerField(
        label=label, min_value=least, max_value=most, required=False, widget=widget, **more
    )


def _time_fields() -> dict[str, forms.Field]:
    ends = ("start", _("The start of its interval")), ("end", _("The end of its interval"))
    return {
        "date_column": FileChoiceField(_("Which column gives the date?"), AS_THE_FILE_SAYS),
        "time_column": FileChoiceField(
            _("Which column gives the time of day?"), AS_THE_FILE_SAYS, (NO_TIME, _("None"))
        ),
        "date": DayField(
            label=_("Which day does the file cover?"), help_text=_("If it has no dates."), required=False
        ),
        "zone": forms.CharField(
            label=_("In which time zone are its times?"),
            help_text=_("Such as UTC, if it is not Indian time."),
            required=False,
            max_length=60,
        ),
        "stamps": choice(_("What does each time mark?"), AS_THE_FILE_SAYS, *ends),
        "step_minutes": _whole_number(_("How many minutes does each row cover?"), 1, 31 * 1440),
    }


def _row_fields() -> dict[str, forms.Field]:
    return {
        "header_row": _whole_number(
            _("Which is the last row of the headings?"), 0, 9999, help_text=_("Enter 0 if there are none.")
        ),
        "keep_row": rows_to_keep(),
        "skip_row": rows_field(_("Rows to skip"), _("Their values count as missing.")),
        "new_meter_row": rows_field(_("Rows at which a new meter starts"), _("Only for a register.")),
        "where": LabelsField(_("Which rows count?"), help_text=_("With none ticked, all of them count.")),
        "sum": forms.BooleanField(label=_("Add up the rows of several machines or sites"), required=False),
    }


class MappingForm(OptionsForm):
    further = (
        *("date_column", "time_column", "date", "zone", "stamps", "step_minutes", "date_order", "decimal"),
        *("header_row", "keep_row", "skip_row", "new_meter_row", "where", "sum"),
    )

    def __init__(self, given: Mapping[str, Any], questions: Sequence[Question] = ()) -> None:
        super().__init__({**given, "where": given.get("where", "").splitlines()})
        looked_for = sought(questions[0]) if questions else {}
        quantity = meters.quantity_in(looked_for.get("quantity"), looked_for.get("intensive", False))
        self.flows = flows_for(questions)
        which = _("Which column holds the energy?")
        if questions and questions[0].is_amount:
            which = _("Which column holds “{quantity}”?").format(quantity=questions[0].label)
        self.fields["sheet"] = FileChoiceField(_("Which sheet?"), CHOOSE)
        self.fields["column"] = FileChoiceField(which, CHOOSE)
        if len(self.flows) > 1:
            labels = ((name, flow.label) for name, flow in self.flows.items())
            self.fields["flow"] = choice(_("What does it measure?"), CHOOSE, *labels)
        if given.get("flow") == "paired":
            self.fields["import_column"] = FileChoiceField(_("Which column holds the import?"), CHOOSE)
        units = ((unit, printed(unit)) for unit in quantity.unit_names)
        self.fields["unit"] = FileChoiceField(_("In what unit?"), AS_THE_FILE_SAYS, *units)
        if quantity.is_intensive:
            self.fields["weight_column"] = FileChoiceField(
                _("Which column holds the flow, to weight each day's mean?"),
                CHOOSE,
                (meters.NO_WEIGHT, _("None: take the mean over time")),
                help_text=_("Only if the file has several rows a day."),
            )
        else:
            self.fields["kind"] = choice(
                _("What is each value?"),
                AS_THE_FILE_SAYS,
                ("interval", _("The {what} of each interval").format(what=quantity.noun)),
                ("register", _("A running total, from the register")),
                ("daily-register", _("A total that restarts each day")),
            )
            self.fields["multiplier"] = NumberField(
                label=_("Multiplying factor (MF)"),
                help_text=_("Only if the file has not applied it."),
                required=False,
            )
        self.fields |= _time_fields() | spelling() | _row_fields()

    def mapping(self) -> dict[str, str]:
        """The answers that are valid, with the flow if the meter has only one."""
        self.is_valid()
        given = self.given() | ({} if "flow" in self.fields else {"flow": next(iter(self.flows))})
        if self.data.get("incomplete") in (KEEP, GAP):
            given["incomplete"] = self.data["incomplete"]
        if self.data.get("rest") in (KEEP, REMOVE):
            given["rest"] = self.data["rest"]
        if self.data.get("clear"):
            given["clear"] = "yes"
        return given | ({"sum": "yes"} if "sum" in given else {})

    def choices_of(self, name: str) -> dict[str, str]:
        return {value: label for value, label in getattr(self.fields.get(name), "choices", ()) if value}

    def _offer(self, name: str, more: Iterable[tuple[str, str]]) -> None:
        """An answer that was given stays among the choices, or the next change would drop it."""
        if isinstance(field := self.fields.get(name), FileChoiceField):
            given = self.data.get(name) or []
            choices: dict[str, str] = dict([*field.choices, *more])  # type: ignore[misc]
            for value in [given] if isinstance(given, str) else given:
                choices.setdefault(value, value)
            field.choices = list(choices.items())

    def fit_to(self, proposal: Mapping[str, Any]) -> None:
        """Offer the file's own sheets, columns and labels, and say what the reader took from it."""
        columns = proposal["columns"]
        self._offer("sheet", ((name, name) for name in proposal["sheets"]))
        self._offer("unit", ())
        for option in COLUMN_OPTIONS:
            self._offer(option, ((c["name"], c["name"]) for c in columns if option in c["could_be"]))
        labels = ((c["name"], label) for c in columns if "where" in c["could_be"] for label in c["labels"])
        self._offer("where", ((f"{name}={label}", f"{name}: {label}") for name, label in labels))
        for name, value in proposal["settled"].items():
            if name not in self.fields or self.data.get(name):
                continue
            field = self.fields[name]
            if isinstance(field, forms.ChoiceField) and AS_THE_FILE_SAYS in field.choices:  # type: ignore[operator]
                said = _("As read: {answer}").format(answer=self.choices_of(name).get(value, value))
                field.choices = [("", said), *self.choices_of(name).items()]
            elif isinstance(field.widget, forms.TextInput):
                field.widget.attrs["placeholder"] = value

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
        self.fields["incomplete"] = choice(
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
