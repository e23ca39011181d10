"""Checks against the scheme's settings: its warming potentials, and who may test meters and fuel."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from calc.checks import Severity
from calc.decimals import show, trim
from calc.questions.model import QuestionKind
from calc.units import parse_unit, printed
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from snapshots.values import text_of

GASES = {"CH4": "methane", "N2O": "nitrous oxide"}
# Burning a tonne of methane gives 44/16 t of CO2. That factor has a warming potential's unit, but is none.
BURNT_METHANE = (Fraction("2.7"), Fraction("2.8"))
# NABL numbers a calibration laboratory CC-0000, and a testing one TC-0000.
NABL = re.compile(r"\bNABL\b|\b[CT]C\W{0,3}\d{3,}", re.IGNORECASE)


def _potentials(case: Mapping[str, Any]) -> Iterator[tuple[str, str, Fraction]]:
    """Of a case that was calculated: each one's symbol, its gas, and its tonnes of CO2e a tonne."""
    section = case.get("methodology") or {}
    for parameter in section.get("parameters") or ():
        value = parameter.get("value") or (case.get("values") or {}).get(parameter["symbol"])
        if not (isinstance(value, str) and parameter.get("unit")) or parameter.get("choices"):
            continue
        unit = parse_unit(parameter["unit"], section.get("units") or ())
        for gas in GASES:
            if unit.measures_the_same_as(usual := parse_unit(f"tCO2e/t{gas}")):
                potential = Fraction(value) * unit.factor_to(usual)
                if not (gas == "CH4" and BURNT_METHANE[0] <= potential <= BURNT_METHANE[1]):
                    yield parameter["symbol"], gas, potential


def _warming_potentials(subject: CheckContext) -> Iterator[Check]:
    required = subject.snapshot["scheme"].get("warming_potentials", {})
    for computed in (computed for computed in subject.computed if computed.result):
        for symbol, gas, potential in _potentials(computed.case):
            if gas in required and potential != Fraction(required[gas]):
                unit = printed(f"tCO2e/t{gas}")
                message = (
                    f"{symbol} is {trim(show(potential))} {unit}, but this registry's settings give "
                    f"{GASES[gas]} a warming potential of {required[gas]}. Use that figure, or the lead "
                    "verifier must record in the report why this one applies."
                )
                row = subject.rows.get(computed.keys.get(f"values.{symbol}", ""))
                yield check("warming_potential_differs", "blocking", message, row)


def _laboratories(subject: CheckContext) -> Iterator[Check]:
    named = set()
    for row in subject.answered("laboratory"):
        is_certificate = row["kind"] == QuestionKind.TEXT  # a fuel's is a choice, named in its note
        name = text_of(row) if is_certificate else row["note"]
        if not is_certificate and row["value"] == "similar":
            message = (
                "This laboratory is not accredited, but this registry's settings ask for one that NABL has "
                "accredited. Use such a laboratory, or show the verifier why its results can be relied on."
            )
            yield check("laboratory_not_nabl", "warning", message, row)
        elif (is_certificate or row["value"] == "accredited") and not NABL.search(name) and name not in named:
            named.add(name)
            message = (
                f"This registry's settings ask for a laboratory that NABL has accredited, but “{name}” shows "
                f"no NABL number. Add it after the name, such as {'CC' if is_certificate else 'TC'}-0000."
            )
            yield check("laboratory_number_missing", Severity.NOTE, message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    """A constant serves every vintage, and is reported once."""
    yield from {(each["key"], each["message"]): each for each in _warming_potentials(subject)}.values()
    if subject.snapshot["scheme"].get("laboratories_need_nabl"):
        yield from _laboratories(subject)
