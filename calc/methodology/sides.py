"""Tests the side that a parameter states. Caution on the wrong side would turn every gap into credits."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from calc.decimals import show_rounded_up
from calc.figures import Expression, FigureOrigin
from calc.formulas.evaluation import Budget, Evaluation
from calc.formulas.inputs import Inputs, Outcome, Readings, Unknown
from calc.methodology.citing import topic_of
from calc.methodology.definition import Parameter
from calc.methodology.program import Program
from calc.methodology.values import Values
from calc.parsing.refusals import Refusal, UncitedFault
from calc.roles import EmissionRole
from calc.rules.metering import Series
from phrases import _

_NUDGE = Fraction(1, 1_000_000)  # small, so that it crosses none of the formulas' thresholds
_PLACES = 18


def wrong_sides(values: Values, worked: Evaluation, symbols: frozenset[str]) -> Iterator[UncitedFault]:
    """Each is rerun twice: moved a little towards its side, and metered on the other.

    The first shows a wrong side before any reading is missed. The second shows one that a min, a max or an if
    hides from a small change. Only the terms that rest on the parameter are worked out again.
    """
    program, budget = values.program, Budget()
    undecided: dict[str, Series] = {}
    for symbol, parameter in program.parameters.items():
        if not parameter.side or parameter.value is not None or symbol not in symbols & worked.symbols_read:
            continue
        if _Rerun(program, worked, symbol, _Nudged(values, parameter), budget).gain() > 0:
            yield _fault(program, symbol)
        elif other := _on_the_other_side(values, parameter):
            gain = _Rerun(program, worked, symbol, values.aside({symbol: other}), budget).gain()
            if gain < 0:
                yield _fault(program, symbol)
            elif gain == 0:
                undecided[symbol] = other
    # In min(A + B, cap), each hides the other. So they are moved in turn, and none is moved back.
    for symbol, other in undecided.items() if len(undecided) > 1 else ():
        values = values.aside({symbol: other})
        rerun = _Rerun(program, worked, symbol, values, budget)
        if rerun.gain() < 0:
            yield _fault(program, symbol)
        worked = rerun.again


class _Rerun:
    def __init__(
        self, program: Program, worked: Evaluation, symbol: str, inputs: Inputs, budget: Budget
    ) -> None:
        self._program, self._worked, self._symbol = program, worked, symbol
        self.again = Evaluation(program.equations, inputs, budget=budget, earlier=worked, changed=symbol)

    def gain(self) -> Fraction:
        """In the reductions. It is 0 if the change leads to a branch that cannot be worked out."""
        gain = Fraction(0)
        for role, term in self._program.terms:
            if self._symbol in term.behind:
                before, after = self._worked.outcome(term), self.again.outcome(term)
                if isinstance(before, Unknown) or isinstance(after, Unknown):
                    return Fraction(0)
                gain += (after.value - before.value) * (1 if role is EmissionRole.BASELINE else -1)
        return gain


class _Nudged:
    def __init__(self, values: Values, parameter: Parameter) -> None:
        self._values, self._symbol = values.aside(), parameter.symbol
        self._step = _NUDGE if parameter.side == "high" else -_NUDGE
        self._paired: dict[frozenset[str], Readings | Unknown] = {}
        self.series, self.is_typed_total, self.fault = values.series, values.is_typed_total, values.fault

    def value(self, symbol: str) -> Outcome | None:
        found = self._values.value(symbol)
        return self._moved(found) if symbol == self._symbol and isinstance(found, Expression) else found

    def paired(self, series: frozenset[str]) -> Readings | Unknown:
        if series not in self._paired:
            found = self._values.paired(series)
            if self._symbol in series and isinstance(found, Readings):
                moved = list(map(self._moved, found.parts[self._symbol]))
                found = replace(found, parts={**found.parts, self._symbol: moved})
            self._paired[series] = found
        return self._paired[series]

    def _moved(self, figure: Expression) -> Expression:
        return Expression(figure.value + abs(figure.value) * self._step)


def _on_the_other_side(values: Values, parameter: Parameter) -> Series | None:
    """None where the side made no difference: every reading counts just as it was given."""
    series = values.source(parameter.symbol)
    if not isinstance(series, Series) or all(part.origin is FigureOrigin.INPUT for __, part in series.parts):
        return None
    aside = values.aside()
    field = aside.field[parameter.symbol]
    assert isinstance(field.value, Mapping)
    stated: dict[str, Any] = {**field.value, "gap_method": "zero"}
    stated["readings"] = [{**reading, "estimate": None} for reading in stated["readings"]]
    other = replace(parameter, side="low")
    if parameter.side == "low":
        # A low side need state no capacity or most, so its own highest reading stands in.
        highest = max(part.value / (1 if parameter.intensive else days.hours) for days, part in series.parts)
        most = show_rounded_up(highest if highest > 0 else Fraction(1), _PLACES)
        stated["gap_method"] = "rated"
        if not (parameter.intensive or field["rated_per_hour"].given or field["rated_mw"].given):
            stated["rated_per_hour"] = most
        other = replace(parameter, side="high")
        if parameter.intensive and parameter.max is None:
            other = replace(other, max=_highest_stated(field.value, most))
    with suppress(Refusal):
        return aside.metered(other, replace(field, value=stated))
    return None


def _highest_stated(series: Mapping[str, Any], least: str) -> str:
    stated = (reading.get(key) for reading in series["readings"] for key in ("value", "mwh"))
    return max([least, *(str(each) for each in stated if each not in (None, ""))], key=Fraction)


def _fault(program: Program, symbol: str) -> UncitedFault:
    parameter = program.parameters[symbol]
    if parameter.side == "high":
        message = _(
            "The high side is not the cautious one for {symbol}: worked out again, more of it gives higher "
            "reductions. Change its side to low."
        )
    else:
        message = _(
            "The low side is not the cautious one for {symbol}: worked out again, less of it gives higher "
            "reductions. Change its side to high."
        )
    topic = topic_of(program.definition, parameter)
    return UncitedFault(f"{program.paths[symbol]}.side", message.format(symbol=symbol), topic)
