"""A period of several vintages: a later one's deficit is set off against the credits of those before it.

What is set off is written into each case, so that every case still gives its own credits, with its working.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.engine import calculate
from calc.result import Result
from calc.rules.totals import GIVEN_UP, SET_OFF
from calc.version import Rule


@dataclass(frozen=True)
class CalculatedVintage:
    case: dict[str, Any]
    result: Result


def set_off(
    vintages: Sequence[CalculatedVintage], without: frozenset[Rule] = frozenset()
) -> list[CalculatedVintage]:
    """Repays the last one's deficit from the others' credits, latest first, in whole credits."""
    *earlier, last = vintages
    owed = due = math.ceil(last.result.deficit_tco2)
    for index, vintage in reversed(list(enumerate(earlier))):
        if taken := min(owed, vintage.result.credits):
            earlier[index] = _adding(vintage, GIVEN_UP, taken, without)
            owed -= taken
    return [*earlier, _adding(last, SET_OFF, due - owed, without) if owed < due else last]


def _adding(
    vintage: CalculatedVintage, name: str, credits: int, without: frozenset[Rule]
) -> CalculatedVintage:
    case = {**vintage.case, name: vintage.case.get(name, 0) + credits}
    return CalculatedVintage(case, calculate(case, without=without))


def followed_by(
    earlier: Sequence[CalculatedVintage], stated: Mapping[str, Any], without: frozenset[Rule] = frozenset()
) -> list[CalculatedVintage]:
    """With one more case. Whatever passes between vintages is worked out, not read from the case."""
    case = {name: value for name, value in stated.items() if name not in (GIVEN_UP, SET_OFF)}
    if earlier:
        case["deficit_tco2"] = earlier[-1].result.carry_over["deficit_tco2"]
    vintages = [*earlier, CalculatedVintage(case, calculate(case, without=without))]
    return vintages if Rule.SET_OFF in without else set_off(vintages, without)
