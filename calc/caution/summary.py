"""What caution costs, as plain text for a terminal."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any


def summarise_costs(costs: Sequence[Mapping[str, Any]]) -> str:
    lines = ["What caution costs", *(f"  {line}" for line in _lines(costs))]
    # Names are the user's text, and must not be able to redraw the terminal.
    return "\n".join("".join("?" if _is_control(letter) else letter for letter in line) for line in lines)


def _is_control(letter: str) -> bool:
    return letter < " " or "\x7f" <= letter <= "\x9f"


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
