"""Works formulas out, exactly, into figures that carry their working.

Each part of the work is a generator, which yields the parts that it needs and is sent their outcomes. One
loop runs them all, so a long chain of equations takes none of Python's stack. An equation is worked out
only when it is needed, and once: it has one value, inside a sum or outside.
"""

from __future__ import annotations

import operator as arithmetic
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from calc.figures import Expression, Figure, FigureOrigin, Operation, Operator
from calc.formulas.expressions import Skipped
from calc.formulas.inputs import Inputs, Outcome, Unknown
from calc.formulas.plans import Apply, Constant, Formula, Lookup, OverReadings, Part, Plan, excerpt
from calc.formulas.repeated_totals import RepeatedTotals
from calc.formulas.syntax import MOST_DIGITS, has_too_many_digits
from calc.parsing.periods import Period
from phrases import _

# More than the longest formulas can hold, so that only sums over readings can reach it.
MOST_OPERANDS = 1_200_000
_CHARACTERS_PER_OPERAND = 40  # long words are written out for every reading
TOO_MANY_DIGITS = _(
    "The exact value of this has more than {most} digits above or below the line. Simplify the formula."
).format(most=f"{MOST_DIGITS:,}")

INTENSIVE = _(
    "This is an intensive series: its readings cannot be added up. Write it inside sum() in this same "
    "formula, as in sum(volume * fraction). An equation has one value, even where a sum uses it."
)
_MOST_FAULTS = 50  # of one formula, or a long chain would copy thousands at every step
_FUNCTIONS: dict[Operator, Callable[..., Any]] = {
    Operator.SUBTRACT: arithmetic.sub,
    Operator.MULTIPLY: arithmetic.mul,
    Operator.DIVIDE: arithmetic.truediv,
    Operator.NEGATE: arithmetic.neg,
    Operator.MIN: min,
    Operator.MAX: max,
    Operator.LESS: arithmetic.lt,
    Operator.AT_MOST: arithmetic.le,
    Operator.GREATER: arithmetic.gt,
    Operator.AT_LEAST: arithmetic.ge,
    Operator.EQUAL: arithmetic.eq,
    Operator.UNEQUAL: arithmetic.ne,
    Operator.NOT: arithmetic.not_,
}
_BRANCHING = frozenset({Operator.IF, Operator.AND, Operator.OR})


class TooMuchWork(Exception):
    def __init__(self, formula: Formula) -> None:
        message = _(
            "The methodology takes too long to work out, and stopped here. Shorten the formulas inside "
            "sum(), or give the readings by month."
        )
        super().__init__(message)
        self.fault = formula.fault(message, formula.plan)


@dataclass
class Budget:
    """Bounds the time, and the size of the trace, whatever a case holds."""

    operands: int = field(default_factory=lambda: MOST_OPERANDS)

    def spend(self, operands: int, formula: Formula) -> None:
        self.operands -= operands
        if self.operands < 0:
            raise TooMuchWork(formula)


@dataclass(frozen=True, eq=False, slots=True)
class _Row:
    """One reading of each of these series."""

    series: frozenset[str]
    index: int = 0
    days: Period | None = None


_NO_SERIES = _Row(frozenset())
_Work = Generator["_Work", Any, Outcome]


class Evaluation:
    """`needed` is an evaluation that has run: this one also works out the branches that it did not choose.

    With `earlier`, whatever does not rest on the symbol that has `changed` is taken from that evaluation.
    """

    def __init__(
        self,
        equations: Mapping[str, Formula],
        inputs: Inputs,
        *,
        budget: Budget | None = None,
        needed: Evaluation | None = None,
        earlier: Evaluation | None = None,
        changed: str = "",
    ) -> None:
        self._equations, self._inputs, self._budget = equations, inputs, budget or Budget()
        self._needed, self._earlier, self._changed = needed, earlier, changed
        self._outcomes: dict[Formula | OverReadings, Outcome] = {}
        self._totals = RepeatedTotals(inputs)
        self._rows: dict[frozenset[str], list[_Row]] = other._rows if (other := needed or earlier) else {}
        self.symbols_read: set[str] = set()
        self.skipped_a_branch = False

    def outcome(self, formula: Formula) -> Figure | Unknown:
        """Raises `TooMuchWork` once the budget is spent."""
        waiting, sent = [self._formula(formula)], None
        while waiting:
            try:
                waiting.append(waiting[-1].send(sent))
                sent = None
            except StopIteration as finished:
                waiting.pop()
                sent = finished.value
        assert isinstance(sent, Figure | Unknown)
        return sent

    def has_worked_out(self, formula: Formula) -> bool:
        return formula in self._outcomes

    def _formula(self, formula: Formula) -> _Work:
        if (found := self._known(formula, formula)) is None:
            found, label = (yield self._work(formula.plan, formula, None)), formula.label
            if self._needed and not self._needed.has_worked_out(formula):
                label += " (for a branch not chosen)"
            found = self._step(None, formula, found, label, formula.symbol, formula.unit)
            self._outcomes[formula] = found
            if isinstance(found, Figure):
                self._totals.equations[found] = formula.symbol
        return found

    def _known(self, key: Formula | OverReadings, formula: Formula) -> Outcome | None:
        if key not in self._outcomes and self._earlier and self._changed not in formula.behind:
            return self._earlier._outcomes.get(key)
        return self._outcomes.get(key)

    def _step(
        self, row: _Row | None, formula: Formula, found: Outcome, label: str, symbol: str, unit: str
    ) -> Outcome:
        if isinstance(found, Unknown):
            return found
        days, origin = row.days if row else None, FigureOrigin.DERIVED
        if days:
            label += f", {days}"
            if not self._earlier:  # a rerun is never written out
                self._budget.spend(2 + len(label) // _CHARACTERS_PER_OPERAND, formula)
        return Figure(found.value, label, symbol, unit, formula.topic, origin, found, is_reading=bool(days))

    def _work(self, plan: Plan, formula: Formula, row: _Row | None) -> _Work:
        if isinstance(plan, Apply):
            if plan.operator in _BRANCHING:
                return (yield from self._branch(plan, formula, row))
            operands = []
            for operand in plan.operands:
                operands.append((yield self._work(operand, formula, row)))
            return _merged(operands) or _operation(plan.operator, operands, formula, plan)
        if isinstance(plan, Part):
            inner = yield self._work(plan.inner, formula, row)
            label, symbol = f"{formula.label}, part {plan.number}", f"{formula.symbol}[{plan.number}]"
            return self._step(row, formula, inner, label, symbol, plan.unit)
        if isinstance(plan, Constant):
            self._budget.spend(1 + len(plan.literal.digits) // _CHARACTERS_PER_OPERAND, formula)
            return plan.literal
        self._budget.spend(1, formula)
        if isinstance(plan, OverReadings):
            if (found := self._known(plan, formula)) is None:
                found = self._outcomes[plan] = yield self._sum(plan, formula)
            return found
        assert isinstance(plan, Lookup)
        if equation := self._equations.get(plan.symbol):
            return (yield from self._formula(equation))
        self.symbols_read.add(plan.symbol)
        return self._input(plan, formula, row)

    def _input(self, plan: Lookup, formula: Formula, row: _Row | None) -> Outcome:
        symbol, inputs = plan.symbol, self._inputs
        if row is None or symbol not in inputs.series:
            if isinstance(found := inputs.value(symbol), Expression):
                self._totals.parameters[found] = symbol
            return found or Unknown((formula.fault(INTENSIVE, plan),))
        if symbol not in row.series:
            return Unknown(series=frozenset({symbol}))
        readings = inputs.paired(row.series)
        return readings if isinstance(readings, Unknown) else readings.parts[symbol][row.index]

    def _branch(self, plan: Apply, formula: Formula, row: _Row | None) -> _Work:
        test = yield self._work(plan.operands[0], formula, row)
        if isinstance(test, Unknown):
            return test
        if plan.operator is Operator.IF:
            chosen = 1 if test.value else 2
        else:
            chosen = 1 if bool(test.value) == (plan.operator is Operator.AND) else 0
        operands: list[Expression] = [test]
        for index, branch in enumerate(plan.operands[1:], 1):
            found = None
            if index == chosen or self._needed or isinstance(branch, Constant):
                found = yield self._work(branch, formula, row)
            if isinstance(found, Unknown) and index == chosen:
                return found
            if not isinstance(found, Expression):
                self.skipped_a_branch = True
                found = Skipped(Fraction(0), _as_written(formula, branch))
            operands.append(found)
        return Operation(operands[chosen].value, plan.operator, tuple(operands))

    def _sum(self, plan: OverReadings, formula: Formula) -> _Work:
        # Its series are found by trying it, so that one in a branch which is never chosen has no say.
        found: Outcome = yield self._work(plan.inner, formula, _NO_SERIES)
        series: frozenset[str] = frozenset()
        while isinstance(found, Unknown) and found.series:
            series |= found.series
            found = yield self._over(series, plan, formula)
        return found

    def _over(self, series: frozenset[str], plan: OverReadings, formula: Formula) -> _Work:
        if unread := _merged(self._inputs.value(symbol) for symbol in sorted(series)):
            return unread
        readings = self._inputs.paired(series)
        if isinstance(readings, Unknown):
            return Unknown((formula.fault(readings.faults[0].message, plan), *readings.faults))
        if series not in self._rows:
            self._rows[series] = [_Row(series, index, days) for index, days in enumerate(readings.dates)]
        inner = _as_written(formula, plan.inner)
        symbol, terms = inner if isinstance(plan.inner, Lookup) else f"({inner})", []
        for row in self._rows[series]:
            term = yield self._work(plan.inner, formula, row)
            if isinstance(term, Unknown):
                return term
            if not isinstance(plan.inner, Lookup):
                term = self._step(row, formula, term, f"{formula.label}: {inner}", symbol, plan.unit)
            terms.append(term)
        if len(terms) > 1 and not self._earlier and (fault := self._repeats(terms, series, plan, formula)):
            return fault
        total = _operation(Operator.ADD, terms, formula, plan) if len(terms) > 1 else terms[0]
        label = f"{formula.label}: sum of {inner}"
        if isinstance(total := self._step(None, formula, total, label, f"Σ {symbol}", plan.unit), Figure):
            self._totals.sums.add(total)
        return total

    def _repeats(
        self, terms: Sequence[Expression], series: frozenset[str], plan: OverReadings, formula: Formula
    ) -> Unknown | None:
        if (symbol := self._totals.first(terms, series)) is None:
            return None
        if symbol in self._equations:
            message = _(
                "{symbol} rests on the total of a series, so this sum would count that total {count} times. "
                "Write the formula of {symbol} out inside the sum, in place of its symbol."
            ).format(symbol=symbol, count=len(terms))
            return Unknown((formula.fault(message, plan),))
        message = _(
            "{symbol} is one figure for the whole period, so this sum would count it {count} times. Give it "
            "as readings on the same dates as the other series, or give each of those as one figure."
        ).format(symbol=symbol, count=len(terms))
        return Unknown((formula.fault(message, plan), self._inputs.fault(symbol, message)))


def _as_written(formula: Formula, plan: Plan) -> str:
    return excerpt(formula.text, plan.start, plan.end).replace("*", "×").replace("/", "÷")


def _merged(outcomes: Iterable[Outcome | None]) -> Unknown | None:
    unknown = [each for each in outcomes if isinstance(each, Unknown)]
    if len(unknown) < 2:
        return unknown[0] if unknown else None
    faults = {id(fault): fault for each in unknown for fault in each.faults}
    return Unknown(
        tuple(faults.values())[:_MOST_FAULTS], frozenset().union(*(each.series for each in unknown))
    )


def _operation(operator: Operator, operands: Sequence[Expression], formula: Formula, plan: Plan) -> Outcome:
    values = [operand.value for operand in operands]
    if operator is Operator.DIVIDE and not values[1]:
        assert isinstance(plan, Apply)
        message = _(
            "This is 0, and the formula divides by it. Correct its value, or test it first with if()."
        )
        return Unknown((formula.fault(message, plan.operands[1]),))
    value = added_up(values) if operator is Operator.ADD else _FUNCTIONS[operator](*values)
    if value is None or has_too_many_digits(value):
        return Unknown((formula.fault(TOO_MANY_DIGITS, plan),))
    return Operation(Fraction(value) if isinstance(value, bool) else value, operator, tuple(operands))


def added_up(values: Sequence[Fraction]) -> Fraction | None:
    """None if it has too many digits on the way."""
    total = values[0]
    for value in values[1:]:
        if has_too_many_digits(total := total + value):
            return None
    return total
