"""Finds a total for the whole period that a sum would count once for every reading.

In sum(V * w), V may have been given as one figure and w as twelve readings. The units agree, and the result
is twelve times too high. A total does no harm in a ratio with another, or in scaling an amount's reading.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from calc.figures import Expression, Figure, Operation, Operator

_ALIKE = frozenset({Operator.ADD, Operator.SUBTRACT, Operator.MIN, Operator.MAX, Operator.NEGATE})


class _Power(NamedTuple):
    """How many totals are multiplied, less those divided by, and the symbol of one."""

    power: int = 0
    symbol: str = ""
    scales_a_reading: bool = False

    @property
    def is_repeated(self) -> bool:
        return self.power > 0 and not self.scales_a_reading


def repeated_total(
    terms: Iterable[Expression], totals: Mapping[Expression, str], readings: Iterable[Expression]
) -> str | None:
    """`readings` are those of the series that add up."""
    powers = {total: _Power(1, symbol) for total, symbol in totals.items()}
    powers |= dict.fromkeys(readings, _Power(scales_a_reading=True))
    for term in terms:
        waiting = [term]
        while waiting:
            expression = waiting[-1]
            operands = () if expression in powers else _operands(expression)
            if unknown := [operand for operand in operands if operand not in powers]:
                waiting += unknown
            elif waiting.pop() not in powers:
                powers[expression] = _power(expression, [powers[operand] for operand in operands])
        if powers[term].is_repeated:
            return powers[term].symbol
    return None


def _operands(expression: Expression) -> Sequence[Expression]:
    """Those that its size depends on."""
    if isinstance(expression, Figure):
        return [expression.definition] if expression.definition else []
    if not isinstance(expression, Operation):
        return []
    if expression.operator is Operator.IF:
        return [expression.operands[1 if expression.operands[0].value else 2]]
    is_arithmetic = expression.operator in _ALIKE or expression.operator in (
        Operator.MULTIPLY,
        Operator.DIVIDE,
    )
    return expression.operands if is_arithmetic else []


def _power(expression: Expression, operands: Sequence[_Power]) -> _Power:
    if isinstance(expression, Operation) and expression.operator in (Operator.MULTIPLY, Operator.DIVIDE):
        left, right = operands
        if expression.operator is Operator.DIVIDE:
            return left._replace(power=left.power - right.power - right.scales_a_reading)
        scales = left.scales_a_reading or right.scales_a_reading
        return _Power(left.power + right.power, left.symbol or right.symbol, scales)
    return max(
        operands, key=lambda each: (each.is_repeated, each.scales_a_reading, each.power), default=_Power()
    )
