"""Working a signed report's cases out again, and comparing them with its results."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatchcase
from fractions import Fraction
from itertools import pairwise
from typing import Any

import calc
from calc.decimals import exact
from calc.rules.totals import GIVEN_UP, SET_OFF
from calc.version import RULES_LACKED, Rule
from calc.vintages import CalculatedVintage, followed_by
from documents.checks.result import Recomputed
from documents.pdf.embedded import RESULTS

CERTIFY_NOTHING = ("adverse", "disclaimer")
BROUGHT, LEFT = "deficit_brought_forward_tco2", "deficit_tco2"
BETWEEN_VINTAGES = (LEFT, GIVEN_UP, SET_OFF)  # as a case names them
FIGURES = {
    "baseline_tco2": "baseline emissions",
    "project_tco2": "project emissions",
    "leakage_tco2": "leakage",
    "reductions_tco2": "reductions",
    BROUGHT: "deficit brought forward",
    LEFT: "deficit carried forward",
    "credits": "credits",
}
# A deficit is shown rounded to nearest, and carried rounded up.
LAST_PLACE = Decimal("0.000001")
# The engine bounds each case's work, but a file may hold any number of cases.
MOST_SECONDS = 120
TOO_LONG = "The report's cases take longer to work out than a real report's, so the check was stopped."


@dataclass(frozen=True)
class _Vintage:
    label: str
    case: str
    engine: str
    signed: dict[str, Decimal]


def recompute(results: Mapping[str, Any], files: Mapping[str, bytes]) -> tuple[Recomputed | None, list[str]]:
    """What this engine finds, and the problems: whatever the rules of the engine that signed do not give."""
    if "vintages" not in results and "calculated_credits" not in results:
        return None, []
    try:
        vintages = [_vintage(entry) for entry in results["vintages"]]
        problems = list(_contradictions(results, vintages, files))
    except (ArithmeticError, KeyError, TypeError, ValueError):
        return None, [f"The report's {RESULTS} does not state each vintage's result."]

    signed_engine = ", ".join(sorted({vintage.engine for vintage in vintages}))
    credits: int | None = None
    differences: list[str] = []
    if vintages and all(vintage.case in files for vintage in vintages):
        credits, differences = _compare(vintages, files, frozenset())
    recomputed = Recomputed(
        agrees=not (problems or differences),
        credits=credits,
        engine=calc.ENGINE_VERSION,
        signed_engine=signed_engine,
        differences=problems + differences,
    )
    if not differences:
        return recomputed, problems
    if signed_engine not in RULES_LACKED:
        unknown = (
            f"The report names engine {signed_engine}, whose rules this copy of Satyapan does not have, and "
            f"engine {calc.ENGINE_VERSION} does not give its figures. If the report is newer than this copy, "
            "upgrade and check it again."
        )
        return recomputed, [*problems, unknown, *differences]
    if lacked := RULES_LACKED[signed_engine]:
        differences = _compare(vintages, files, lacked)[1]
    return recomputed, problems + differences


def _vintage(entry: Mapping[str, Any]) -> _Vintage:
    result = entry["result"]
    signed = {name: Decimal(result[name]) for name in FIGURES}
    return _Vintage(str(entry["vintage"]), str(entry["case"]), str(result["engine"]), signed)


def _contradictions(
    results: Mapping[str, Any], vintages: Sequence[_Vintage], files: Mapping[str, bytes]
) -> Iterator[str]:
    """Where the report disagrees with itself, which takes no engine to see."""
    cases = sorted(name for name in files if fnmatchcase(name, "case-*.json"))
    if not vintages or cases != sorted(vintage.case for vintage in vintages):
        yield f"The report does not carry exactly one case for each vintage in {RESULTS}."
    total = sum(vintage.signed["credits"] for vintage in vintages)
    calculated = results.get("calculated_credits", results["credits"])
    if calculated != total:
        yield f"The vintages' credits add up to {total:,}, but the report states {calculated:,}."
    due = 0 if results.get("opinion") in CERTIFY_NOTHING else calculated
    if results["credits"] != due:
        yield f"The report certifies {results['credits']:,} credits. Its opinion and figures give {due:,}."
    for earlier, later in pairwise(vintages):
        if not 0 <= later.signed[BROUGHT] - earlier.signed[LEFT] <= LAST_PLACE:
            yield (
                f"Vintage {later.label} brings forward a deficit of {later.signed[BROUGHT]:f}, "
                f"but vintage {earlier.label} left {earlier.signed[LEFT]:f}."
            )


def _compare(
    vintages: Sequence[_Vintage], files: Mapping[str, bytes], without: frozenset[Rule]
) -> tuple[int | None, list[str]]:
    """The period's credits, or None if a case is refused, and how the results differ from those signed."""
    cases: list[Mapping[str, Any]] = []
    worked: list[CalculatedVintage] = []
    deadline = time.thread_time() + MOST_SECONDS
    for vintage in vintages:
        if time.thread_time() > deadline:
            return None, [TOO_LONG]
        try:
            cases.append(calc.load_case(files[vintage.case]))
            worked = followed_by(worked, cases[-1], without)
        except calc.CaseRefused as refused:
            return None, [
                f"Vintage {vintage.label}: this engine refuses the case. {refused.faults[0].message}"
            ]
    differences = []
    for vintage, case, again in zip(vintages, cases, worked, strict=True):
        if time.thread_time() > deadline:
            return None, [TOO_LONG]
        shown = again.result.as_json()
        found = [
            f"Vintage {vintage.label}, {words}: signed as {vintage.signed[name]:f}, "
            f"recomputed as {shown[name]}."
            for name, words in FIGURES.items()
            if Decimal(shown[name]) != vintage.signed[name]
        ]
        if not found and any(_stated(case, name) != _stated(again.case, name) for name in BETWEEN_VINTAGES):
            found = [f"Vintage {vintage.label}: its case misstates the deficit that passes between vintages."]
        differences += found
    return sum(each.result.credits for each in worked), differences


def _stated(case: Mapping[str, Any], name: str) -> Fraction | None:
    try:
        return exact(case.get(name, 0))
    except ValueError:
        return None
