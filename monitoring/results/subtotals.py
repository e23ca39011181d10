"""A result's reductions by place and by owner, for display. No figure of record is made from these."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from calc.questions.generation import running_units
from calc.questions.model import Node
from monitoring.results.terms import other_terms
from monitoring.snapshotting.cases import tree_of
from reference.vintages import length
from snapshots.schema import Snapshot

Result = Mapping[str, Any]


def _terms(result: Result) -> Iterator[tuple[str, Decimal]]:
    """Each term's place, and what it adds to the reductions."""
    for term in (*result["generation"], *result["recipients"], *result["sources"], *other_terms(result)):
        sign = 1 if term.get("role", "baseline") == "baseline" else -1
        yield term.get("site", term["id"]), sign * Decimal(term["tco2"])


def by_place(results: Sequence[Result]) -> list[tuple[str, Decimal]]:
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for result in results:
        for place, tonnes in _terms(result):
            totals[place] += tonnes
    return list(totals.items())


def _megawatt_days(unit: Node, result: Result) -> Decimal:
    first, last = (
        date.fromisoformat(day) for day in (max(unit["commissioned_on"], result["start"]), result["end"])
    )
    return Decimal(unit["capacity_mw"]) * max(length(first, last), 1)


def by_owner(results: Sequence[Result], snapshot: Snapshot) -> list[tuple[str, Decimal]]:
    """A delivery point's tonnes go to its units' owners by capacity and days. All else is the entity's."""
    supplies = {supply.name: supply for supply in tree_of(snapshot).parts("generation")}
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for result in results:
        for supply in result["generation"]:
            units = running_units(supplies[supply["id"]], result["end"])
            weights = [_megawatt_days(unit, result) for unit in units]
            for unit, weight in zip(units, weights, strict=True):
                totals[unit["owner"]] += Decimal(supply["tco2"]) * weight / sum(weights)
        for _, tonnes in _terms({**result, "generation": []}):
            totals[snapshot["project"]["entity"]] += tonnes
    return list(totals.items())
