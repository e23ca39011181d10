"""Every quantity of a case that may be metered: electricity, and a methodology's own series."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from calc.caution.case_nodes import CaseNode


class Quantity(NamedTuple):
    place: CaseNode
    is_high_side: bool  # more of it lowers the reductions
    is_series: bool = False
    is_intensive: bool = False


def quantities_of(
    case: CaseNode, sources: Sequence[CaseNode], trace: Sequence[Mapping[str, Any]]
) -> Iterator[Quantity]:
    """Each quantity, and each part of one."""
    wholes = [(source["mwh"], source.get("role") != "baseline") for source in sources]
    for unit in case["generation"].groups():
        for name, is_high_side in (("export", False), ("import", True)):
            wholes.append((replace(unit[f"{name}_mwh"], owner=f"{unit.owner}, {name}"), is_high_side))
    for whole, is_high_side in wholes:
        yield Quantity(whole, is_high_side)
        yield from (Quantity(part, is_high_side) for part in whole["add"].groups())
        yield from (Quantity(part, not is_high_side) for part in whole["subtract"].groups())
    yield from _series(case, trace)


def _series(case: CaseNode, trace: Sequence[Mapping[str, Any]]) -> Iterator[Quantity]:
    """Only those in the trace, since one that no formula reads is unchecked."""
    read = {step["path"].partition(".readings[")[0] for step in trace if step["reading"] and step["path"]}
    for parameter in case["methodology"]["parameters"].groups():
        symbol = parameter.get("symbol")
        if (place := case["values"][symbol]).path in read:
            yield Quantity(
                replace(place, owner=parameter.get("label") or symbol),
                is_high_side=parameter.get("side") == "high",
                is_series=True,
                is_intensive=parameter.get("intensive") is True,
            )
