"""Upgrading format 1, which held English where format 2 holds codes.

The words here are those that were stored. They must not follow today's labels.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any, cast

from calc.deliveries import ConversionStep
from common import formats
from common.canonical import fingerprint
from snapshots import fingerprints
from snapshots.schema import BillNumber, MeterComparison, Snapshot, StoredParameter

Json = dict[str, Any]

DOCUMENT_KINDS = {
    "Invoice or bill": "invoice",
    "Joint meter reading": "joint_reading",
    "Calibration certificate": "calibration",
    "Meter file": "meter_file",
    "Design document": "design_document",
    "Other document": "other",
}
BILL_NAMES = {"invoice": "Invoice", "joint": "Joint meter reading"}
FILE_ANSWERS = {
    "unit": "unit ",
    "kind": "read as ",
    "multiplier": "multiplying factor ",
    "date": "for the day ",
    "date_order": "date order ",
    "decimal": "decimal ",
    "keep_row": "doubtful rows kept: ",
    "skip_row": "rows skipped: ",
}
ABOUT_A_REGISTER = re.compile("(?i)opening reading|rolled over|rollover|cumulative register|times as fast")
_NET = "NCV = GCV {gross} ÷ {divisor} (%s) = {net} {unit}"
STEPS = {
    "restated": "{given} {given_unit} = {amount} {unit}",
    "at_density": "{given} {given_unit} at {density} kg/m³ = {amount} {unit}",
    "at_default_density": (
        "{given} {given_unit} at {density} kg/m³, CEA's figure for diesel, = {amount} {unit}"
    ),
    "in_gj": "{basis} {given} {given_unit} × {factor} kJ/kcal = {amount} {unit}",
    "net_of_imported_coal": _NET % "imported coal",
    "net_of_indian_coal": _NET % "Indian coal",
    "net_of_gas": _NET % "gas",
    "net_of_oil": _NET % "oils",
    "energy": "{amount} {unit} × {net} {net_unit} = {energy} GJ",
    "default_density": "No density stated: {density} kg/m³, CEA's default for diesel",
    "needs_density": "Enter the density. It takes one to turn {given_unit} into {unit}.",
    "needs_net_value": "CEA gives no step from gross to net for this fuel. Enter its net value (NCV).",
    "far_from_ipcc": (
        "This comes to {per_tonne} GJ per tonne, far from IPCC's {lower} to {upper}. Check the figure and "
        "its unit."
    ),
}
STEP_PATTERNS = {
    code: re.compile(re.sub(r"\\{(\w+)\\}", r"(?P<\1>\\S+)", re.escape(words)))
    for code, words in STEPS.items()
}
NOT_REGISTERED, AS_REVISED = "Not in the registered plan", " (the plan as revised)"


def _without(record: Mapping[str, Any], *names: str) -> Json:
    return {name: held for name, held in record.items() if name not in names}


def _document(document: Json | None) -> Json | None:
    return document and document | {"kind": DOCUMENT_KINDS[document["kind"]]}


def bill_number(name: str) -> BillNumber:
    """From "Invoice 7"."""
    series = next(series for series, words in BILL_NAMES.items() if name.startswith(words))
    return BillNumber(series=series, number=name.removeprefix(BILL_NAMES[series]).strip())


def _source(record: Json, file_names: Mapping[str, str]) -> Json:
    said, found = record["source"], _without(record, "source")
    if rows := record.get("rows"):
        name = file_names[rows["file"]]
        column = said.removeprefix(f"{name}, “").rpartition("”, row")[0]
        return found | {"rows": rows | {"name": name, "column": column}}
    if "document" not in record and (
        parts := re.fullmatch(r"(?s)(.+?), “(.*)”, rows? (\d+)(?: to (\d+))?", said)
    ):  # the earliest releases had only the words
        name, column, first, last = parts.groups()
        file = next((key for key, known in file_names.items() if known == name), "")
        rows = {"file": file, "sheet": "", "first": int(first), "last": int(last or first)}
        return found | {"rows": rows | {"name": name, "column": column}}
    return found if said == "Typed in" else {"bill": "on_record", **found, "copied": bill_number(said)}


def _comparison(comparison: Json, file_names: Mapping[str, str]) -> Json:
    bills, numbers = comparison["origins"], []
    if bills:
        each = f"{BILL_NAMES[comparison['series']]} ?(.*?)"
        names = re.fullmatch(" and ".join([each] * len(bills)), comparison["name"], re.DOTALL)
        numbers = list(cast(re.Match[str], names).groups())
    origins = [_source(bill, file_names) | {"number": n} for bill, n in zip(bills, numbers, strict=True)]
    return _without(comparison, "name") | {"origins": origins}


def _meter_file(file: Json) -> Json:
    answers = {
        option: said.removeprefix(words)
        for option, words in FILE_ANSWERS.items()
        for said in file["answers"]
        if said.startswith(words)
    }
    about_registers = list(filter(ABOUT_A_REGISTER.search, file["warnings"]))
    return file | {"answers": answers, "register_warnings": about_registers}


def _metered(value: Json, file_names: Mapping[str, str]) -> Json:
    found = value | {"readings": [_source(reading, file_names) for reading in value["readings"]]}
    if "files" in value:
        found["files"] = list(map(_meter_file, value["files"]))
    if "comparisons" in value:
        found["comparisons"] = [_comparison(comparison, file_names) for comparison in value["comparisons"]]
    return found


def _step(said: str) -> ConversionStep:
    matches = ((code, pattern.fullmatch(said)) for code, pattern in STEP_PATTERNS.items())
    return next(ConversionStep(code=code, figures=match.groupdict()) for code, match in matches if match)


def _delivery(delivery: Json) -> Json:
    found = _without(delivery, "name") | {"number": delivery["name"].partition(" ")[2]}
    if "fault" in delivery:
        return found | {"fault": _step(delivery["fault"])}
    return found | {"steps": list(map(_step, delivery["steps"]))}


def _registered(said: str) -> Json | None:
    """Its words cannot be turned back into a value, so they stand as text."""
    answer = {"kind": "text", "value": said.removesuffix(AS_REVISED), "unit": "", "choice": ""}
    return None if said == NOT_REGISTERED else answer | {"is_revised": said.endswith(AS_REVISED)}


def _is_about_its_fuel(row: Json, days: Sequence[str]) -> bool:
    """Only the old fingerprint records that: it then differs from that of the same row about nothing."""
    evidence = sorted((document["sha256"], document["page"] or 0) for document in row["evidence"])
    earliest = [row["value"], row["unit"], row["origin"], row["note"], evidence, days, ""]
    later = [*earliest, row["heading"], *([row["working"]] if "working" in row else [])]
    return row["fingerprint"] not in (fingerprint(later), fingerprint(earliest))


def _parameter(row: Json, days: Sequence[str], fuel: str) -> Json:
    asked = ("label", "symbol", "clause", "expected_evidence", "objection")
    choice = row["shown"] if row["kind"] == "choice" and row["value"] is not None else ""
    found: Json = _without(row, *asked, "shown", "origin_name", "registered") | {
        "wording": {name: row.get(name, "") for name in asked} | {"choice": choice},
        "evidence": list(map(_document, row["evidence"])),
    }
    origin = row["origin"]
    if row["kind"] == "metered" and row["value"]:
        found["value"] = _metered(row["value"], {each["id"]: each["name"] for each in row["evidence"]})
        if any("copied" in reading for reading in found["value"]["readings"]):
            origin = "invoice"  # as the same readings would be submitted today
    if "working" in row:
        found["working"] = row["working"] | {"deliveries": list(map(_delivery, row["working"]["deliveries"]))}
    if "registered" in row:
        found["at_registration"] = _registered(row["registered"])
    about = fuel if fuel and _is_about_its_fuel(row, days) else ""
    facts = cast(StoredParameter, found | {"origin": origin})
    return found | {"fingerprint": fingerprints.of_parameter(facts, days, about)}


def _parameters(rows: Sequence[Json], snapshot: Mapping[str, Any]) -> list[Json]:
    days = {vintage["label"]: (vintage["start"], vintage["end"]) for vintage in snapshot.get("vintages", ())}
    fuels = {row["item"]: row["value"] for row in (*snapshot["parameters"], *rows) if row["field"] == "fuel"}
    return [_parameter(row, days.get(row["vintage"], ()), fuels.get(row["item"], "")) for row in rows]


def _invoices(invoices: Sequence[Json]) -> list[Any]:
    """Each keeps its id, to which ticks and the search of its document are bound."""
    found: list[Any] = []
    for invoice in invoices:
        name, series = invoice["name"], invoice["series"]
        figures = [
            _without(each, "label")
            | {"code": "ef" if each["label"] == "CO₂ factor" else each["label"].lower()}
            for each in invoice["figures"]
        ]
        number = bill_number(name)["number"] if series else name.partition(" ")[2]
        coded = {"number": number, "figures": figures, "document": _document(invoice["document"])}
        found.append(_without(invoice, "name") | coded)
    fingerprints.mark_invoices(found)
    return found


def _changes(changes: Sequence[Json], rows: Sequence[Json]) -> list[Json]:
    values = {(row["key"], f"{row['shown']} {row['unit']}".strip()): row["value"] for row in rows}

    def line(said: Json) -> Json:
        value = values.get((said["key"], said["after"]))
        return said | {"value": value, "evidence": list(map(_document, said["evidence"]))}

    return [change | {"lines": list(map(line, change["lines"]))} for change in changes]


def _period(stored: Mapping[str, Any]) -> Json:
    if previous := stored.get("previous"):
        figures = {
            place: {"choice" if name == "shown" else name: held for name, held in figure.items()}
            for place, figure in previous["figures"].items()
        }
        previous = {"plan_version": 0, **previous, "figures": figures}
    return {
        "scheme": {"materiality": [], **stored["scheme"]},
        "narrative": stored.get("narrative", {}),
        "invoices": _invoices(stored.get("invoices", ())),
        "revisions": [
            revision | {"changes": _changes(revision["changes"], stored["parameters"])}
            for revision in stored.get("revisions", ())
        ],
        "other_tests": stored.get("other_tests", []),
        "previous": previous,
    }


def is_check_on(check: Mapping[str, Any], comparison: MeterComparison) -> bool:
    """The results of that time say only in a check's message which bills it is about."""
    series = BILL_NAMES[comparison["series"]]
    name = " and ".join(f"{series} {bill['number']}".strip() for bill in comparison["origins"])
    days = " to ".join(dict.fromkeys(map(formats.day, (comparison["from"], comparison["to"]))))
    return bool(check["message"].startswith(f"{name} gives ") and days in check["message"])


def upgrade(stored: Mapping[str, Any], patched: Snapshot | None = None) -> Json:
    """Any kind of snapshot, or a patch of the one given. What is stored is left as it is."""
    if patched:
        rows = _parameters([row for row in stored["rows"].values() if row], patched)
        return {**stored, "rows": stored["rows"] | {row["key"]: row for row in rows}}
    found = {**stored, "parameters": _parameters(stored["parameters"], stored)}
    if project := stored.get("project"):
        coded = {"design_document": _document(project["design_document"])}
        found["project"] = {"activity": "", **_without(project, "activity_name"), **coded}
    if "changes" in stored:
        found["changes"] = _changes(stored["changes"], stored["parameters"])
        found["evidence"] = list(map(_document, stored["evidence"]))
    return found | _period(stored) if "period" in stored else found
