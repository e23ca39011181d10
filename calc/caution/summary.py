"""What caution costs, as plain text for a terminal."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from calc.output.summary import harmless


def summarise_costs(costs: Sequence[Mapping[str, Any]]) -> str:
    return harmless(["What caution costs", *(f"  {line}" for line in _lines(costs))])


def _lines(costs: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    if not costs:
        yield "No rerun gave higher reductions."
        return
    yield "Each figure comes from a rerun with one thing changed, so they do not add up."
    for cost in costs:
        yield f"{cost['tco2']} tCO2  {cost['title']}"
        yield f"  {cost['basis']}"
        if cost["remedy"]:
            yield f"  To win it back: {cost['remedy']}"
