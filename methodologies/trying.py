"""Trying values on a draft."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from calc import decimals
from calc.methodology.definition import Definition, Parameter
from calc.methodology.program import DAYS, EF_GRID, EG, GIVEN_BY_THE_ENGINE
from calc.methodology.trials import Trial, depends_on
from methodologies.files import filled
from phrases import _

_LABELS = {
    EG: _("Net electricity generated"),
    EF_GRID: _("The combined margin"),
    DAYS: _("Days in the period"),
}
GIVEN = [Parameter(symbol=name, label=_LABELS[name], unit=unit) for name, unit in GIVEN_BY_THE_ENGINE.items()]


def asked_for(definition: Definition) -> list[Parameter]:
    """Every parameter that is no constant, and those of the engine's symbols that a formula uses."""
    formulas = [each.formula for each in definition.equations]
    formulas += [each.folded_test for each in definition.conditions if each.test]
    used = frozenset().union(*(depends_on(definition, formula) for formula in formulas))
    own = [each for each in definition.parameters if each.value is None]
    return own + [each for each in GIVEN if each.symbol in used]


def readings_in(series: Mapping[str, Any]) -> list[dict[str, str]]:
    """An imported example's series may have any shape until the example passes."""
    readings = series.get("readings")
    return [
        {name: str(each.get(name, "")) for name in ("from", "to")}
        | {"value": str(each.get("value", each.get("mwh", "")))}
        for each in (readings if isinstance(readings, list) else ())
        if isinstance(each, Mapping)
    ]


def shown(value: Fraction | None) -> str | None:
    return None if value is None else decimals.trim(decimals.show_significant(value))


def as_expected(trial: Trial) -> dict[str, Any]:
    """What an example holds if it is to expect just what the trial gave."""
    # Not trimmed: an example is held only to the places that it writes.
    figures = {
        symbol: decimals.show(tried.value, max(decimals.SHOWN_PLACES, len(text.partition(".")[2])))
        for symbol, tried in trial.equations.items()
        if tried.value is not None and (text := shown(tried.value))
    }
    fails = [name for name, tried in trial.conditions.items() if tried.holds is False]
    return filled({"expected": figures, "fails": fails})
