"""Checks that what the tools count fits a published methodology's own terms."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from typing import Any

from calc.methodology.accounting import read_program
from calc.methodology.program import EG, Program
from calc.parsing.case import Case
from calc.units import Unit, parse_unit
from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from snapshots.values import text_of

# A tool, the kind of item that feeds it, and what it counts.
_TOOLS = (("consumption", "source", "electricity used"), ("combustion", "combustion", "fuel burnt"))
_PER_ENERGY = parse_unit("tCO2/GJ")


def _is_a_fuels_factor(unit: Unit) -> bool:
    """Electricity's is of the same kind, but is stated in watt-hours."""
    return unit.measures_the_same_as(_PER_ENERGY) and any(
        name in ("MJ", "GJ", "TJ") for name, __ in unit.names
    )


class _Vintage:
    def __init__(self, label: str, case: Mapping[str, Any], shown: Mapping[str, Any]) -> None:
        self.label, self._case, self._shown = label, case, shown

    @cached_property
    def _program(self) -> Program:
        return read_program(Case(self._case).field["methodology"])

    def _behind_baseline(self, sign: int) -> set[str]:
        """What the methodology's baseline terms of that sign rest on."""
        terms = (term for term in self._shown["methodology"]["terms"] if term["role"] == "baseline")
        signed = (term["id"] for term in terms if sign * Decimal(term["tco2"]) > 0)
        return {symbol for term in signed for symbol in self._program.equations[term].behind}

    def counts(self, tool: str, role: str) -> bool:
        section, figure = ("sources", "mwh") if tool == "consumption" else ("combustion", "tco2")
        if any(each["role"] == role and Decimal(each[figure]) > 0 for each in self._shown[section]):
            return True
        return (tool, role) == ("combustion", "baseline") and any(
            _is_a_fuels_factor(self._program.units[symbol]) for symbol in self._behind_baseline(1)
        )

    def credits_all_of(self, point: str) -> bool:
        """A retrofit does not: a term takes the older plant's generation off again."""
        earns = any(each["id"] == point and Decimal(each["tco2"]) > 0 for each in self._shown["generation"])
        return earns and EG not in self._behind_baseline(-1)


def _project_use(subject: CheckContext, vintages: list[_Vintage], methodology: str) -> Iterator[Check]:
    called = subject.snapshot["methodology_file"].get("tools", {})
    for tool, kind, what in (each for each in _TOOLS if "project" in called.get(each[0], ())):
        one_sided = [v for v in vintages if not v.counts(tool, "project") and v.counts(tool, "baseline")]
        for vintage in one_sided:
            message = (
                f"In {vintage.label} the baseline counts {what}, but the project has none, so all of it "
                f"earns credits. Enter the {what} with the project. If there was none, the lead verifier "
                "must say in the report how that was checked."
            )
            yield check("project_use_missing", "blocking", message)
        if not one_sided and all(node["role"] != "project" for node in subject.items(kind)):
            message = (
                f"{methodology} counts any {what} for the project, and the plan has none. Check on the "
                "site that there is none."
            )
            yield check("tool_not_used", "warning", message)


def _older_units(subject: CheckContext, vintages: list[_Vintage]) -> Iterator[Check]:
    for started in map(text_of, subject.answered("started_on")):
        for row in (row for row in subject.answered("commissioned_on") if text_of(row) < started):
            point = subject.nodes[row["item"]].within("generation").name
            if any(vintage.credits_all_of(point) for vintage in vintages):
                message = (
                    f"This unit was commissioned on {formats.day(text_of(row))}, before the project started "
                    f"on {formats.day(started)}, but all its electricity earns credits. Correct the date, or "
                    "state under Eligibility that the project upgrades an older plant, if that is asked."
                )
                yield check("unit_older_than_project", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    """A methodology that is only named blocks already."""
    if applied := subject.snapshot["project"].get("methodology"):
        vintages = [_Vintage(each.vintage, each.case, each.shown) for each in subject.computed if each.shown]
        yield from _project_use(subject, vintages, applied["name"])
        yield from _older_units(subject, vintages)
