"""Checks that what the tools count fits a published methodology's own terms."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from calc.decimals import show
from calc.methodology.accounting import read_program
from calc.methodology.definition import HeldAgainst
from calc.methodology.program import DAYS, EG, Program
from calc.methodology.trials import try_values
from calc.parsing.case import Case
from calc.units import Unit, parse_unit
from common import formats
from monitoring.checks.check import Check, check, mwh
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.cases import Computed
from reference.vintages import edges, length
from snapshots.schema import Row
from snapshots.values import metered_value, text_of

# A tool, the kind of item that feeds it, and what it counts.
_TOOLS = (("consumption", "source", "electricity used"), ("combustion", "combustion", "fuel burnt"))
_PER_ENERGY = parse_unit("tCO2/GJ")
_MWH = parse_unit("MWh")
# Two right meters can differ by this share, and a total that is typed in whole MWh by this much.
TOLERANCE, ROUNDING_MWH = Fraction("0.01"), Fraction("0.5")


def _is_a_fuels_factor(unit: Unit) -> bool:
    """Electricity's is of the same kind, but is stated in watt-hours."""
    return unit.measures_the_same_as(_PER_ENERGY) and any(
        name in ("MJ", "GJ", "TJ") for name, __ in unit.names
    )


class _Vintage:
    def __init__(self, subject: CheckContext, computed: Computed) -> None:
        self.label, self._case, self._shown = computed.vintage, computed.case, computed.shown
        self._subject, self._keys = subject, computed.keys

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
        stated = (each[figure] for each in self._shown[section] if each["role"] == role)
        # A source has no MWh where its site's plant is counted whole.
        if any(value is None or Decimal(value) > 0 for value in stated):
            return True
        return (tool, role) == ("combustion", "baseline") and any(
            _is_a_fuels_factor(self._program.units[symbol]) for symbol in self._behind_baseline(1)
        )

    def credits_all_of(self, point: str) -> bool:
        """A retrofit does not: a term takes the older plant's generation off again."""
        earns = any(each["id"] == point and Decimal(each["tco2"]) > 0 for each in self._shown["generation"])
        return earns and EG not in self._behind_baseline(-1)

    def row_of(self, symbol: str) -> Row | None:
        return self._subject.rows.get(self._keys.get(f"values.{symbol}", ""))

    def _in_mwh(self, symbol: str, value: Fraction) -> Fraction:
        return value * self._program.units[symbol].factor_to(_MWH)

    def counted(self, symbol: str) -> Fraction | None:
        """In MWh. None where it is not asked for, or the case does not need it."""
        worked_out = (*self._shown["methodology"]["equations"], *self._shown["methodology"]["series"])
        typed = self._case.get("values", {}).get(symbol)
        value = next((each["value"] for each in worked_out if each["symbol"] == symbol), typed)
        return self._in_mwh(symbol, Fraction(value)) if isinstance(value, str) else None

    def _read(self, row: Row, *, is_high_side: bool) -> Fraction:
        """What a meter and its bills show for these days, with nothing added for calibration or gaps."""
        start, end = self._subject.days(self.label)

        def inside(stretch: Mapping[str, Any]) -> Fraction:
            first, last = edges(stretch)
            figures = (Fraction(stretch["mwh"]), Fraction(stretch.get("invoiced_mwh", stretch["mwh"])))
            share = Fraction(length(max(first, start), min(last, end)), length(first, last))
            return (max(figures) if is_high_side else min(figures)) * share

        value = metered_value(row)
        read = sum(map(inside, value["readings"]), Fraction(0))
        return max(read, sum(map(inside, value.get("bills", ())), Fraction(0))) if is_high_side else read

    def as_read(self, symbol: str) -> Fraction | None:
        """In MWh, from each series as it was read. None if its formula needs them reading by reading."""
        values = dict(self._case.get("values", {}))
        for each in (series["symbol"] for series in self._shown["methodology"]["series"]):
            if row := self.row_of(each):
                values[each] = show(
                    self._read(row, is_high_side=self._program.parameters[each].side == "high")
                )
        if symbol in values:
            return self._in_mwh(symbol, Fraction(values[symbol]))
        values[EG] = show(self.total_of_points("export_mwh") - self.total_of_points("import_mwh"))
        values[DAYS] = str(length(*self._subject.days(self.label)))
        value = try_values(self._program.definition, values).equations[symbol].value
        return None if value is None else self._in_mwh(symbol, value)

    def total_of_points(self, figure: str) -> Fraction:
        return sum((Fraction(point[figure]) for point in self._shown["generation"]), Fraction(0))

    def project_consumption(self) -> tuple[Fraction, Fraction]:
        """As it was read, and as it counts. A true total lies between them."""
        nodes = {node.name: node for node in self._subject.items("source")}
        read = counted = Fraction(0)
        for source in (each for each in self._shown["sources"] if each["role"] == "project" and each["mwh"]):
            node, whole = nodes[source["id"]], Fraction(source["mwh"])
            points = [(node, 1), *((p, 1 if p["sign"] == "add" else -1) for p in node.parts("submeter"))]
            metered = [
                sign * self._read(row, is_high_side=sign > 0)
                for point, sign in points
                if (row := self._subject.row(point.id, "mwh", self.label))
            ]
            read += min(whole, sum(metered, Fraction(0))) if metered else whole
            counted += whole
        return read, counted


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


def _is_above(figure: Fraction, limit: Fraction) -> bool:
    return figure - limit > max(abs(limit) * TOLERANCE, ROUNDING_MWH)


def _held_against_tool(vintage: _Vintage, entry: Mapping[str, Any]) -> Iterator[Check]:
    symbol, is_import = entry["symbol"], entry["held_against"] == HeldAgainst.IMPORT
    if (figure := vintage.counted(symbol)) is None:
        return
    least, most = (
        (None, vintage.total_of_points("import_mwh")) if is_import else vintage.project_consumption()
    )

    def is_low(value: Fraction) -> bool:
        return least is not None and _is_above(least, value)

    if not (_is_above(figure, most) or is_low(figure)):
        return
    # Its own allowances for calibration and gaps may explain the difference.
    either = [each for each in (figure, vintage.as_read(symbol)) if each is not None]
    if not (_is_above(min(either), most) or is_low(max(either))):
        return
    stated = f"In {vintage.label}, “{entry.get('label') or symbol}” is {mwh(show(figure))}"
    if is_import:
        message = (
            f"{stated}, but the delivery points imported only {mwh(show(most))}. The methodology takes it "
            "to be a part of that import. Enter the import in full, or correct the readings and the answers "
            "that this figure comes from."
        )
    else:
        message = (
            f"{stated}, but the project's sources used {mwh(show(most))}. The two must agree. Correct this "
            "figure, or enter all that electricity as sources of the project."
        )
    yield check("energy_differs_from_tool", "blocking", message, vintage.row_of(symbol))


def checks(subject: CheckContext) -> Iterator[Check]:
    """A methodology that is only named blocks already."""
    if applied := subject.snapshot["project"].get("methodology"):
        vintages = [_Vintage(subject, each) for each in subject.computed if each.shown]
        yield from _project_use(subject, vintages, applied["name"])
        yield from _older_units(subject, vintages)
        published = subject.snapshot["methodology_file"]
        for entry in (*published.get("parameters", ()), *published.get("equations", ())):
            for vintage in vintages if "held_against" in entry else ():
                yield from _held_against_tool(vintage, entry)
