"""Working a signed report's cases out again, and comparing them with its results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatchcase
from itertools import pairwise
from typing import Any

import calc
from documents.embedded import RESULTS
from documents.verdict import Recomputed

CERTIFY_NOTHING = ("adverse", "disclaimer")
BROUGHT, LEFT = "deficit_brought_forward_tco2", "deficit_tco2"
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


@dataclass(frozen=True)
class _Vintage:
    label: str
    case: str
    engine: str
    signed: dict[str, Decimal]


def recompute(results: Mapping[str, Any], files: Mapping[str, bytes]) -> tuple[Recomputed | None, list[str]]:
    """What this engine finds, and those of the differences that another engine cannot explain."""
    if "vintages" not in results and "calculated_credits" not in results:
        return None, []
    try:
        vintages = [_vintage(entry) for entry in results["vintages"]]
        problems = list(_contradictions(results, vintages, files))
    except (ArithmeticError, KeyError, TypeError, ValueError):
        return None, [f"The report's {RESULTS} does not state each vintage's result."]

    differences, credits = list(problems), []
    before = None
    for vintage in vintages:
        result, found = (
            _compare(vintage, files[vintage.case], before) if vintage.case in files else (None, [])
        )
        differences += found
        if vintage.engine == calc.ENGINE_VERSION:
            problems += found
        if result:
            credits.append(result.credits)
        before = result
    recomputed = Recomputed(
        agrees=not differences,
        credits=sum(credits) if len(credits) == len(vintages) else None,
        engine=calc.ENGINE_VERSION,
        signed_engine=", ".join(sorted({vintage.engine for vintage in vintages})),
        differences=differences,
    )
    return recomputed, problems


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
    vintage: _Vintage, case: bytes, before: calc.Result | None
) -> tuple[calc.Result | None, list[str]]:
    try:
        result = calc.calculate(calc.load_case(case))
    except calc.CaseRefused as refused:
        return None, [f"Vintage {vintage.label}: this engine refuses the case. {refused.faults[0].message}"]
    shown = result.as_json()
    differences = [
        f"Vintage {vintage.label}, {words}: signed as {vintage.signed[name]:f}, recomputed as {shown[name]}."
        for name, words in FIGURES.items()
        if Decimal(shown[name]) != vintage.signed[name]
    ]
    if before and Decimal(left := before.carry_over[LEFT]) != Decimal(shown[BROUGHT]):
        differences.append(
            f"Vintage {vintage.label} brings forward a deficit of {shown[BROUGHT]}, "
            f"but the one before, recomputed, leaves {left}."
        )
    return result, differences
