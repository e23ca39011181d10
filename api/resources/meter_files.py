"""Reading a meter file: see what it gives and what it asks, then save it."""

from collections.abc import Iterable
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
from importers import errors as importer
from monitoring.forms.meter_mapping import MappingForm
from monitoring.metering import meter_files
from monitoring.metering.meter_files import FLOWS, GAP, KEEP, ReadFile
from monitoring.metering.readings import NewReading, ReadingsDiff, revision
from monitoring.models import Reading
from monitoring.views.item_page import ItemPage
from monitoring.views.meter_attempt import Attempt, survey_of
from monitoring.views.meter_files import warnings_about

routes = Routes("Meter files", amends=True)
FURTHER = MappingForm({}).fields
OPTIONS = {
    "series": readings.series_field(),
    "sheet": optional(serializers.CharField, trim_whitespace=False),
    "column": optional(serializers.CharField, trim_whitespace=False, help_text="That holds the quantity."),
    "flow": optional(serializers.ChoiceField, [(name, flow.label) for name, flow in FLOWS.items()]),
    "import_column": optional(serializers.CharField, trim_whitespace=False, help_text="For `paired`."),
    **{name: field_like(FURTHER[name]) for name in ("kind", "multiplier", *MappingForm.further)},
    "date_column": optional(serializers.CharField, trim_whitespace=False, help_text="That gives the date."),
    "time_column": optional(
        serializers.CharField, trim_whitespace=False, help_text="That gives the time of day, or `none`."
    ),
    "where": optional(
        serializers.ListField,
        child=serializers.CharField(allow_blank=True, trim_whitespace=False),
        max_length=200,
        help_text="Keep only these rows, each as `COLUMN=VALUE`. An empty one keeps them all.",
    ),
    "sum": field_like(FURTHER["sum"], allow_null=True),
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
    mapping = serializers.DictField(
        child=text(), default=dict, help_text="By option, what was given or taken from the file."
    )
    how_read = texts("The mapping, in sentences.", default=list)
    doubts_settled = texts("Each doubt that an option answered, and how.", default=list)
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


def _survey(attempt: Attempt) -> dict[str, Any]:
    survey, wished = survey_of(attempt.item_page, attempt.file), attempt.given.get("sheet")
    if wished and survey and wished != survey["sheet"]:
        if wished not in survey["sheets"]:
            raise invalid("sheet", f"Its sheets of readings are: {', '.join(survey['sheets']) or 'none'}.")
        return survey_of(attempt.item_page, attempt.file, wished)
    return survey


def _decisions(attempt: Attempt, read: ReadFile, in_part: bool) -> dict[str, str]:
    waiting = {"incomplete": read.is_undecided, "rest": read.leaves_rest_open}
    asked = {name: str(attempt.form.fields[name].label) for name, is_open in waiting.items() if is_open}
    if read.periods and not in_part:
        asked["in_part"] = "The file would change days that have been submitted. Save all but those?"
    return asked


def _try(call: Call, item_page: ItemPage) -> tuple[dict[str, Any], ReadFile | None]:
    """It goes as far as the file's page would, and stops at the first questions."""
    options = {
        name: value for name, value in call.given.items() if name != "seen" and value not in (None, "")
    }
    given = without(options, "series", "in_part") | {"where": "\n".join(options.get("where", ()))}
    afresh = {name for name in ("sum", "where") if name in options}
    attempt = Attempt(item_page, tables.file_of(call, item_page), options["series"], given, afresh)
    flows = meter_files.flows_for(item_page.questions)
    if options.get("flow", next(iter(flows))) not in flows:
        raise invalid("flow", f"For this meter and file, choose one of: {', '.join(flows)}.")
    found = {**_survey(attempt), "options": options}
    try:
        attempt.run(may_propose=not call.is_write)
    except importer.FileRefused as refusal:
        return found | {"questions": tables.questions_in(None, refusal.problems)}, None
    except Refused as refusal:
        return found | {"questions": [tables.question(None, refusal.field or "", str(refusal))]}, None
    form = accepted(attempt.form, without(given, "flow", "incomplete", "clear", "rest"))
    options |= {name: given[name] for name in ("column", "import_column", "flow") if name in given}
    questions = tables.questions_in(form, attempt.questions)
    if read := attempt.read:
        asked = _decisions(attempt, read, options.get("in_part", False))
        questions = [tables.question(form, option, message) for option, message in asked.items()]
    return found | {"questions": questions, "mapping": attempt.proposal["settled"]}, read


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
    token, unit = revision(item_page.item), item_page.unit
    found, read = _try(call, item_page)
    found |= {"seen": token, "unit": unit.name}
    if read is None:
        return found
    change = meter_files.change_from(item_page.item, read)
    ways = sorted({reading.direction for reading in read.readings})
    totals = {
        way: formats.plain(meter_files.overall([r for r in read.readings if r.direction == way], unit))
        for way in ways
    }
    return found | {
        "warnings": warnings_about(read, change, item_page),
        "how_read": read.how_read,
        "doubts_settled": read.doubts_settled,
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
    found, read = _try(call, item_page)
    call.has_seen(revision(item_page.item), "This meter's readings")
    tables.refuse_if_asked(found["questions"])
    assert read is not None
    in_part = call.given.get("in_part", False)
    meter_files.save_file(call.actor, item_page.item, read, seen=call.given["seen"], in_part=in_part)
    return readings.presented(call, call.given["series"])
