"""A result as plain text for a terminal."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from calc.decimals import trim
from calc.methodology.definition import Definition
from calc.parsing.measures import FRACTION

Json = Mapping[str, Any]

_MOST_LOSERS = 10
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_TOTALS = {
    "baseline_tco2": "Baseline emissions",
    "project_tco2": "Project emissions",
    "leakage_tco2": "Leakage emissions",
    "reductions_tco2": "Reductions",
    "deficit_brought_forward_tco2": "Deficit brought forward",
    "deficit_tco2": "Deficit carried forward",
}
_SET_OFF = {
    "deficit_set_off": "Repaid by earlier vintages",
    "credits_given_up": "Given up for a later vintage",
}
_SOURCE_NAMES = {"id": "Source", "role": "Role", "site": "Site"}
_SOURCE_FIGURES = {"mwh": "MWh", "ef": "tCO2/MWh", "tdl": "TDL", "tco2": "tCO2"}
_SITE_TERM_NAMES = {"id": "Site", "role": "Role", "label": "Basis"}
_TERM_NAMES = {"id": "Term", "role": "Role", "clause": "Clause"}
_EQUATION_NAMES = {"symbol": "Symbol", "label": "Figure", "unit": "Unit"}
_CONDITION_NAMES = {"label": "Condition", "clause": "Clause"}
_RECIPIENT_FIGURES = {"mwh": "MWh", "heat_gj": "Heat GJ", "tco2": "tCO2"}
_GENERATION_FIGURES = {
    "export_mwh": "Export MWh",
    "import_mwh": "Import MWh",
    "ef": "tCO2/MWh",
    "tco2": "tCO2",
}


def summarise(result: Json, *, with_trace: bool) -> str:
    sections: dict[str, Iterable[str]] = {
        "Totals": _totals(result),
        "Consumption": _table(result["sources"], _SOURCE_NAMES, _SOURCE_FIGURES),
        "Booked for a whole site": _table(result["site_terms"], _SITE_TERM_NAMES, {"tco2": "tCO2"}),
        "Recipients": _table(result["recipients"], {"id": "Recipient"}, _RECIPIENT_FIGURES),
        "Generation": _table(result["generation"], {"id": "Unit"}, _GENERATION_FIGURES),
        "Fuel burnt": _table(result["combustion"], {"id": "Process", "role": "Role"}, {"tco2": "tCO2"}),
        **_methodology(result["methodology"]),
        "Other terms": _table(result["other"], {"id": "Term", "role": "Role"}, {"tco2": "tCO2"}),
        "Uncertainty (not deducted)": _uncertainty(result["uncertainty"]),
        "Choices": (line for decision in result["decisions"] for line in _decision(decision)),
        "Rulings (Satyapan's own readings)": (ruling["title"] for ruling in result["rulings"]),
        "Checks": [line for check in result["checks"] for line in _check(check)] or ["None raised"],
        "Working": (line for step in result["trace"] if with_trace for line in _step(step)),
    }
    lines = list(_heading(result))
    for heading, section in sections.items():
        if body := [f"  {line}" for line in section]:
            lines += ["", heading, *body]
    return harmless(lines)


def harmless(lines: Iterable[str]) -> str:
    """Names are the user's text, and must not be able to redraw the terminal."""
    return "\n".join(_CONTROL_CHARACTERS.sub("?", line) for line in lines)


def _heading(result: Json) -> Iterator[str]:
    yield f"{result['rulebook_name']}, {result['start']} to {result['end']}"
    if methodology := result["methodology"]:
        yield f"Methodology: {methodology_name(methodology)}"
    if result["is_draft"]:
        yield "This methodology is a draft."
    if result["caveat"]:
        yield f"The result is {result['caveat']}."


def methodology_name(methodology: Json) -> str:
    return Definition(code=methodology["code"], version=methodology["version"]).name


def _methodology(methodology: Json | None) -> dict[str, Iterable[str]]:
    if not methodology:
        return {}
    conditions = [
        {**each, "holds": "Met" if each["holds"] else "NOT MET"} for each in methodology["conditions"]
    ]
    return {
        "The methodology's terms": _table(methodology["terms"], _TERM_NAMES, {"tco2": "tCO2e"}),
        "The methodology's equations": _table(methodology["equations"], _EQUATION_NAMES, {"value": "Value"}),
        "The methodology's conditions": _table(conditions, _CONDITION_NAMES, {"holds": "Outcome"}),
    }


def _uncertainty(uncertainty: Json | None) -> Iterator[str]:
    if uncertainty:
        parts = [*uncertainty["sources"], {"id": "All sources", "tco2": uncertainty["tco2"]}]
        rows = [[part["id"], f"± {part['tco2']} tCO2" if part["tco2"] else "not assessed"] for part in parts]
        yield from _aligned(rows, names=1)


def _totals(result: Json) -> Iterator[str]:
    rows = [[name, f"{result[key]} tCO2"] for key, name in _TOTALS.items()]
    rows += [[name, f"{result[key]} credits"] for key, name in _SET_OFF.items() if result[key]]
    return _aligned([*rows, ["Credits", str(result["credits"])]], names=1)


def _table(entries: Sequence[Json], names: Mapping[str, str], figures: Mapping[str, str]) -> Iterator[str]:
    columns = {**names, **figures}
    if entries:
        rows = [[entry[key] or "n/a" for key in columns] for entry in entries]
        yield from _aligned([list(columns.values()), *rows], names=len(names))


def _aligned(rows: Sequence[Sequence[str]], names: int) -> Iterator[str]:
    """The first `names` columns to the left, and the figures after them to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(
            cell.ljust(widths[index]) if index < names else cell.rjust(widths[index])
            for index, cell in enumerate(row)
        )


def _decision(decision: Json) -> Iterator[str]:
    yield f"{decision['title']} ({decision['clause']})"
    yield f"  Used: {decision['chosen']['label']}. {decision['reason']}"
    losers = decision["losers"]
    for loser in losers[:_MOST_LOSERS]:
        yield f"  Not used: {loser['label']}. Reductions would be {loser['reductions_tco2']} tCO2."
    if len(losers) > _MOST_LOSERS:
        yield f"  And {len(losers) - _MOST_LOSERS} more, all listed by --json."
    for other in decision["alternatives"]:
        yield f"  For information: {other['label']}. Reductions would be {other['reductions_tco2']} tCO2."


def _check(check: Json) -> Iterator[str]:
    yield f"{check['severity'].capitalize()}: {check['code']} at {check['path']} ({check['clause']})"
    yield f"  {check['message']}"


def _step(step: Json) -> Iterator[str]:
    equalities = dict.fromkeys([step["symbol"], step["formula"], step["working"], trim(step["value"])])
    unit = "" if step["unit"] in (FRACTION, "1") else f" {step['unit']}"
    origin = "" if step["expression"] else f"  [{step['path'] or step['origin']}]"
    yield f"{step['id']}  {step['label']} ({step['clause']})"
    yield f"    {' = '.join(equalities)}{unit}{origin}"
