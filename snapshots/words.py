"""A snapshot's codes in words, for pages, reports and the API. They follow the reader's language."""

from collections.abc import Mapping
from typing import Any

from calc.deliveries import DEFAULT_DENSITY, in_words
from calc.metered_units import ELECTRICITY
from calc.questions.model import Origin, QuestionKind
from common import formats
from evidence.models import Evidence
from phrases import Phrase, _, joined
from snapshots.reading_units import ReadingUnit
from snapshots.schema import (
    BillNumber,
    ConvertedDelivery,
    InvoiceFigure,
    KindAndValue,
    MeterComparison,
    MeterFileRead,
    ReadingSource,
    RegisteredAnswer,
    Row,
    RowWords,
    StoredParameter,
    SubmittedInvoice,
)
from snapshots.values import grid_data, is_intensive, metered_value, text_of

ORIGIN_NAMES: dict[str, str] = {
    Origin.MEASURED: _("Measured"),
    Origin.INVOICE: _("Invoice"),
    Origin.CEA: _("CEA database"),
    Origin.IPCC: _("IPCC default"),
    Origin.DEFAULT: _("Default"),
    Origin.ESTIMATE: _("Estimate"),
    Origin.PUBLISHED: _("Published figure"),
    Origin.NAMEPLATE: _("Nameplate"),
    Origin.STATED: _("Stated"),
    Origin.DELIVERIES: _("Average of the deliveries"),
    Origin.WORKED_OUT: _("Worked out"),
}
SERIES_NAMES = {
    "main": _("Main meter"),
    "check": _("Check meter"),
    "invoice": _("Invoice"),
    "joint": _("Joint meter reading"),
}
FILE_ANSWERS = {
    "unit": _("unit"),
    "kind": _("read as"),
    "multiplier": _("multiplying factor"),
    "date": _("for the day"),
    "date_order": _("date order"),
    "decimal": _("decimal"),
    "weight_column": _("each day's mean weighted by"),
    "header_row": _("headings end at row"),
    "date_column": _("dates from the column"),
    "time_column": _("times from the column"),
    "zone": _("time zone"),
    "stamps": _("each time marks its interval's"),
    "step_minutes": _("minutes in each row:"),
    "where": _("only the rows with"),
    "sum": _("machines or sites added up:"),
    "keep_row": _("doubtful rows kept:"),
    "skip_row": _("rows skipped:"),
    "new_meter_row": _("a new meter starts at row"),
}
FIGURE_NAMES = {
    "export": _("Export"),
    "import": _("Import"),
    "amount": _("Quantity"),
    "quantity": _("Quantity"),
    "density": _("Density"),
    "ncv": "NCV",
    "gcv": "GCV",
    "ef": _("CO₂ factor"),
}


def _phrase(stored: str) -> str:
    """Our own English, read back: the catalogue knows it for as long as the rulebook still says it."""
    return stored if isinstance(stored, Phrase) else _(stored)


def shown(answer: KindAndValue, choice: str) -> str:
    if answer["value"] is None:
        return _("None stated")
    if choice:
        return _phrase(choice)
    match answer["kind"]:
        case QuestionKind.NUMBER:
            is_looked_up = answer["value"] == Origin.IPCC
            return _("From IPCC's table") if is_looked_up else formats.number(text_of(answer))
        case QuestionKind.DATE:
            return formats.day(text_of(answer))
        case QuestionKind.METERED:
            return ReadingUnit(is_intensive=is_intensive(answer)).number(metered_value(answer)["total"])
        case QuestionKind.GRID_DATA:
            return _("CEA edition {edition}, {financial_year}").format_map(grid_data(answer))
    return str(answer["value"])


def full_name(row: Row) -> str:
    """With its item's, unless the item is named after it, as a methodology's measuring point is."""
    return row["label"] if row["heading"] == row["label"] else f"{row['heading']}: {row['label']}"


def with_unit(row: Row) -> str:
    return f"{row['shown']} {row['unit']}".strip()


def _origin_name(row: StoredParameter) -> str:
    """A sum of bills and readings must not read as either alone, nor an average of defaults as measured."""
    name = ORIGIN_NAMES[row["origin"]]
    if row["kind"] == QuestionKind.METERED and row["value"]:
        from_bills = {"copied" in reading for reading in metered_value(row)["readings"]}
        return _("Invoice in part") if from_bills == {True, False} else name
    if row["field"] == "density" and "working" in row:
        defaults = ["has_default_density" in delivery for delivery in row["working"]["deliveries"]]
        if any(defaults):
            partly = _("{origin_name}, partly {default_density}")
            mixed = partly.format(origin_name=name, default_density=DEFAULT_DENSITY)
            return DEFAULT_DENSITY if all(defaults) else mixed
    return name


def _registered(answer: RegisteredAnswer | None) -> str:
    if answer is None:
        return _("Not in the registered plan")
    said = shown(answer, answer["choice"]) + (f" {answer['unit']}" if answer["unit"] else "")
    return _("{answer} (the plan as revised)").format(answer=said) if answer["is_revised"] else said


def as_row(parameter: StoredParameter) -> Row:
    asked = parameter["wording"]
    words = RowWords(
        label=_phrase(asked["label"]),
        symbol=asked["symbol"],
        clause=asked["clause"],
        expected_evidence=_phrase(asked["expected_evidence"]),
        shown=shown(parameter, asked["choice"]),
        origin_name=_origin_name(parameter),
    )
    if asked["objection"]:
        words["objection"] = _phrase(asked["objection"])
    if "at_registration" in parameter:
        words["registered"] = _registered(parameter["at_registration"])
    return {**parameter, **words}


def kind_name(kind: str) -> str:
    return str(Evidence.Kind(kind).label)


def bill_name(series: str, number: str) -> str:
    """With no series, it is the invoice of a delivery of fuel."""
    if not (series or number):
        return _("Delivery")
    name = SERIES_NAMES[series or "invoice"]
    return name + f" {number}" if number else name


def invoice_name(invoice: SubmittedInvoice | BillNumber) -> str:
    return bill_name(invoice["series"], invoice["number"])


def delivery_name(delivery: ConvertedDelivery) -> str:
    return bill_name("", delivery["number"])


def comparison_name(comparison: MeterComparison) -> str:
    names = [bill_name(comparison["series"], bill["number"]) for bill in comparison["origins"]]
    return joined(_(" and "), names) if names else SERIES_NAMES[comparison["series"]]


def figure_name(figure: InvoiceFigure) -> str:
    return FIGURE_NAMES.get(figure["code"], "")


def direction_name(direction: str) -> str:
    return FIGURE_NAMES[direction]


def source_name(source: ReadingSource) -> str:
    if "rows" not in source:
        return invoice_name(source["copied"]) if "copied" in source else _("Typed in")
    rows = source["rows"]
    which = _("row {first}") if rows["first"] == rows["last"] else _("rows {first} to {last}")
    return f"{rows['name']}, “{rows['column']}”, " + which.format_map(rows)


def file_answers(file: MeterFileRead) -> list[str]:
    given = {key: answer.replace("\n", ", ") for key, answer in file["answers"].items()}
    return [words + f" {given[key]}" for key, words in FILE_ANSWERS.items() if key in given]


# The API gives these words beside the codes.


def with_units(held: Any, unit: str) -> Any:
    """Each stored figure as `value`, with its `unit`. It stays under `mwh` too only if it is in MWh."""
    if isinstance(held, list):
        return [with_units(each, unit) for each in held]
    if not isinstance(held, Mapping):
        return held
    found = {name: with_units(each, unit) for name, each in held.items()}
    for stored, name in (("mwh", "value"), ("invoiced_mwh", "invoiced_value")):
        if stored in held:
            found |= {name: held[stored], "unit": unit}
            if unit != ELECTRICITY:
                del found[stored]
    return found


def source_with_words(source: ReadingSource) -> dict[str, Any]:
    return {**source, "source": source_name(source)}


def comparison_with_words(comparison: MeterComparison) -> dict[str, Any]:
    origins = list(map(source_with_words, comparison["origins"]))
    return {**comparison, "name": comparison_name(comparison), "origins": origins}


def delivery_with_words(delivery: ConvertedDelivery) -> dict[str, Any]:
    found = {**delivery, "name": delivery_name(delivery)}
    if "fault" in delivery:
        return found | {"fault": in_words(delivery["fault"])}
    return found | {"steps": list(map(in_words, delivery["steps"]))}


def record_with_words(record: Any) -> Any:
    """A parameter's value, or its working."""
    if not isinstance(record, Mapping):
        return record
    parts: dict[str, Any] = {
        "readings": source_with_words,
        "comparisons": comparison_with_words,
        "files": lambda file: {**file, "answers": file_answers(file)},
        "deliveries": delivery_with_words,
    }
    return {name: list(map(parts[name], held)) if name in parts else held for name, held in record.items()}
