"""Reading a meter file: see what it gives and what it asks, then save it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from rest_framework import serializers

from api.calls import Call, accepted, without
from api.errors import invalid
from api.request_serializers import field_like, optional, request_serializer, seen
from api.resources import finders, readings, tables
from api.resources.readings import Energy
from api.response_serializers import ResponseSerializer, decimal, text, texts
from api.routing import Routes
from calc.metered_units import ELECTRICITY
from common import formats
from common.errors import Refused
from evidence.models import Evidence
from evidence.scans import scan
from importers import errors as importer
from monitoring.forms.files import MappingForm
from monitoring.metering import meter_files, previous_mapping
from monitoring.metering.meter_files import FLOWS, GAP, KEEP, ReadFile
from monitoring.metering.readings import NewReading, ReadingsDiff, revision
from monitoring.models import Reading
from monitoring.views.item_page import ItemPage
from monitoring.views.meter_files import warnings_about

routes = Routes("Meter files", amends=True)
FURTHER = MappingForm({}, survey={"sheets": [], "columns": [{"name": "", "samples": []}]}, flows={})
OPTIONS = {
    "series": readings.series_field(),
    "sheet": optional(serializers.CharField, trim_whitespace=False),
    "column": optional(serializers.CharField, trim_whitespace=False, help_text="That holds the quantity."),
    "flow": optional(serializers.ChoiceField, [(name, flow.label) for name, flow in FLOWS.items()]),
    "import_column": optional(serializers.CharField, trim_whitespace=False, help_text="For `paired`."),
    **{name: field_like(FURTHER.fields[name]) for name in MappingForm.further if name in FURTHER.fields},
    "unit": optional(
        serializers.CharField, allow_blank=True, help_text="The file's, from the `choices` of its question."
    ),
    "weight_column": optional(
        serializers.CharField,
        trim_whitespace=False,
        help_text="The flow that weights an intensive quantity's mean for each day, or `none`.",
    ),
    "incomplete": optional(
        serializers.ChoiceField,
        [(KEEP, "What was recorded, where that is conservative"), (GAP, "A gap")],
        help_text="What a day with intervals missing counts as.",
    ),
    "clear": optional(
        serializers.BooleanField, help_text="Clear saved readings for which the file has no value."
    ),
    "rest": tables.rest_field(),
    "in_part": optional(serializers.BooleanField, help_text="Leave out the days that have been submitted."),
}


class Column(ResponseSerializer):
    name = text()
    unit = serializers.CharField(allow_null=True)
    direction = serializers.CharField(allow_null=True)
    samples = serializers.ListField(child=text())


class ReadingsChange(ResponseSerializer):
    added = Energy(many=True)
    removed = Energy(many=True)
    unchanged = serializers.IntegerField()


class MeterFilePreview(tables.Preview):
    sheets = texts(default=list)
    columns = Column(many=True, default=list)
    options = serializers.DictField(help_text="As given, with any column proposed. Send them back to save.")
    unit = text("Its question's, into which the file's figures are turned.")
    totals = serializers.DictField(
        child=decimal(),
        default=dict,
        help_text="By direction, of what is kept. Of an intensive quantity, its mean.",
    )
    totals_mwh = serializers.DictField(
        child=decimal(), default=dict, help_text="The same if that is MWh, and otherwise empty."
    )
    change = ReadingsChange(default=None, allow_null=True)
    retained = Energy(many=True, default=list, help_text="Saved, and with no value in the file. See `clear`.")
    rest = Energy(
        many=True, default=list, help_text="What is left of an earlier file that this one corrects."
    )
    submitted = ReadingsChange(
        default=None, allow_null=True, help_text="What it cannot change. See `in_part`."
    )


@dataclass
class Attempt:
    """It goes as far as the file's page would, and stops at the first questions."""

    item_page: ItemPage
    file: Evidence
    options: dict[str, Any]
    may_propose: bool
    survey: dict[str, Any] = field(default_factory=dict)
    form: MappingForm | None = None
    read: ReadFile | None = None

    def questions(self) -> list[dict[str, Any]]:
        try:
            asked = self._ask()
        except importer.FileRefused as refusal:
            return tables.questions_in(self.form, refusal.problems)
        except Refused as refusal:
            asked = {refusal.field or "": str(refusal)}
        return [tables.question(self.form, option, message) for option, message in asked.items()]

    def _survey(self) -> None:
        sought = meter_files.sought(self.item_page.questions[0])
        self.survey, wished = scan(self.file, "survey", **sought), self.options.get("sheet")
        if wished and wished != self.survey["sheet"]:
            if wished not in self.survey["sheets"]:
                raise invalid(
                    "sheet", f"Its sheets of readings are: {', '.join(self.survey['sheets']) or 'none'}."
                )
            self.survey = scan(self.file, "survey", sheet=wished, **sought)

    def _mapping(self, last: dict[str, str]) -> dict[str, str] | None:
        columns = self.survey["columns"]
        flows = meter_files.flows_for(self.item_page.questions, len(columns))
        if self.may_propose and not self.options.keys() & {"column", "import_column"}:
            guess = meter_files.remembered(last, columns) or meter_files.proposed(columns, flows)
            if self.options.get("flow", guess.get("flow")) == guess.get("flow", self.options.get("flow")):
                self.options |= guess
        if columns and self.options.get("flow", next(iter(flows))) not in flows:
            raise invalid("flow", f"For this meter and file, choose one of: {', '.join(flows)}.")
        typed = without(self.options, "series", "in_part") | {"sheet": self.survey["sheet"] or ""}
        self.form = MappingForm(typed, survey=self.survey, flows=flows, question=self.item_page.questions[0])
        if not columns:
            return None
        return accepted(self.form, without(typed, "sheet", "flow", "incomplete", "clear", "rest")).mapping()

    def _ask(self) -> dict[str, str]:
        self._survey()
        last = meter_files.last_mapping(self.item_page.item, self.options["series"])
        mapping, form = self._mapping(last), self.form
        assert form is not None
        if mapping is None:
            needed = ("sheet", "column", "flow", "import_column")
            return {n: str(form.fields[n].label) for n in needed if n in form.fields and not form.data.get(n)}
        options = meter_files.options_in(mapping, self.item_page.questions[0])
        if asked := previous_mapping.to_confirm(self.file, options, last):
            form.ask_again(asked, last)
            return {name: f"{form[name].label.rstrip('?')}? {form[name].help_text}" for name in asked}
        self.read = read = meter_files.read_file(
            self.file, self.item_page.item, mapping, self.options["series"]
        )
        form.ask_about(read, self.item_page.questions)
        if read.is_undecided:
            asked["incomplete"] = str(form.fields["incomplete"].label)
        if read.leaves_rest_open:
            asked["rest"] = str(form.fields["rest"].label)
        if read.periods and not self.options.get("in_part"):
            asked["in_part"] = "The file would change days that have been submitted. Save all but those?"
        return asked


def _attempt(call: Call, item_page: ItemPage) -> Attempt:
    options = {
        name: value for name, value in call.given.items() if name != "seen" and value not in (None, "")
    }
    return Attempt(item_page, tables.file_of(call, item_page), options, may_propose=not call.is_write)


def _listed(held: Iterable[NewReading | Reading], item_page: ItemPage) -> list[dict[str, Any]]:
    return [readings.with_unit(reading, item_page) for reading in held]


def _change(change: ReadingsDiff, item_page: ItemPage) -> dict[str, Any]:
    return {
        "unchanged": change.unchanged,
        "added": _listed(change.added, item_page),
        "removed": _listed(change.removed, item_page),
    }


one = routes.at(f"{finders.ITEM_ROUTE}meter-files/<uuid:file>/", "meter-file", finders.metered)


@one.get(MeterFilePreview, request_serializer("MeterFileOptions", **OPTIONS), reads_file=True)
def preview(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """See how an uploaded meter file reads, and what saving it would change.

    Start with no options, and answer its `questions`. Nothing is saved.
    """
    token, attempt = revision(item_page.item), _attempt(call, item_page)
    found = {"questions": attempt.questions(), **attempt.survey, "options": attempt.options, "seen": token}
    found["unit"] = (unit := item_page.unit).name
    if (read := attempt.read) is None:
        return found
    change = meter_files.change_from(item_page.item, read)
    ways = sorted({reading.direction for reading in read.readings})
    totals = {
        way: formats.plain(meter_files.overall([r for r in read.readings if r.direction == way], unit))
        for way in ways
    }
    return found | {
        "warnings": warnings_about(read, change, item_page),
        "totals": totals,
        "totals_mwh": totals if unit.name == ELECTRICITY else {},
        "change": _change(change, item_page),
        "retained": [] if "clear" in read.mapping else _listed(read.retained, item_page),
        "rest": _listed(read.rest, item_page),
        "submitted": _change(read.submitted, item_page),
    }


@one.post(
    request_serializer("MeterFile", seen=seen("the preview"), **OPTIONS), readings.Readings, reads_file=True
)
def save(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Save a meter file's readings, in place of any for the same days.

    No column is guessed here, and an unanswered question is a 400.
    """
    attempt = _attempt(call, item_page)
    call.has_seen(revision(item_page.item), "This meter's readings")
    tables.refuse_if_asked(attempt.questions())
    assert attempt.read is not None
    in_part = call.given.get("in_part", False)
    meter_files.save_file(call.actor, item_page.item, attempt.read, seen=call.given["seen"], in_part=in_part)
    return readings.presented(call, call.given["series"])
