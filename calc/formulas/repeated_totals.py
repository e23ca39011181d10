"""Finds a total for the whole period that a sum would count once for every reading.

In sum(V * w), V may have been typed as one figure, or be an equation that rests on a series' total. With
twelve readings of w, the units agree and the result is twelve times too high. A total does no harm in a
ratio with another, in scaling an amount's reading, or as a threshold for the readings.
"""

from collections.abc import Sequence
from typing import NamedTuple

from calc.figures import Expression, Figure, Operation, Operator
from calc.formulas.expressions import COMPARISONS, Alias
from calc.formulas.inputs import Inputs


class _Size(NamedTuple):
    power: int = 0  # how many totals are multiplied, less those divided by
    symbol: str = ""  # of one of them. A sum() written inside another has none, since it is meant
    is_typed: bool = False
    varies: bool = False  # from reading to reading
    scales_a_reading: bool = False  # of an amount
    is_offset: bool = False  # added to a reading, as in V - base
    is_share: bool = False  # divided by itself, as in V / sum(V), which is then 1 for every reading

    @property
    def is_repeated(self) -> bool:
        return bool(self.symbol) and (self.power > 0 or self.is_share) and not self.scales_a_reading


class RepeatedTotals:
    """An evaluation notes here which figures are `parameters`, `equations` and `sums`."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self.parameters: dict[Expression, str] = {}
        self.equations: dict[Expression, str] = {}
        self.sums: set[Expression] = set()
        self._sizes: dict[bool, dict[Expression, _Size]] = {False: {}, True: {}}

    def first(self, terms: Sequence[Expression], series: frozenset[str]) -> str | None:
        """The symbol of a parameter or an equation that these terms of one sum repeat."""
        found = self._first(terms, surely=True)
        # The figures that only may be totals come second, or dividing by one would hide a total that is sure.
        return found if found or any(map(self._inputs.value, series)) else self._first(terms, surely=False)

    def _first(self, terms: Sequence[Expression], *, surely: bool) -> str | None:
        sizes = self._sizes[surely]
        for term in terms:
            waiting = [term]
            while waiting:
                expression = waiting[-1]
                operands = () if expression in sizes or expression in self.parameters else _parts(expression)
                if unknown := [operand for operand in operands if operand not in sizes]:
                    waiting += unknown
                elif waiting.pop() not in sizes:
                    sizes[expression] = self._size(expression, [sizes[x] for x in operands], surely)
            if sizes[term].is_repeated:
                return sizes[term].symbol
        return None

    def _size(self, expression: Expression, operands: Sequence[_Size], surely: bool) -> _Size:
        if isinstance(expression, Alias):
            return _Size(varies=True, scales_a_reading=bool(self._inputs.value(expression.symbol)))
        if symbol := self.parameters.get(expression):
            if self._inputs.is_typed_total(symbol, surely=surely):
                return _Size(1, symbol, is_typed=True)
            return _Size(int(symbol in self._inputs.series))
        if not operands:
            return _Size()
        first = operands[0]
        if symbol := self.equations.get(expression):
            named = _Size(first.power, first.symbol if first.is_typed else symbol, first.is_typed)
            return named if first.power else _Size()
        if expression in self.sums:
            return _Size(first.power + first.scales_a_reading)
        if not isinstance(expression, Operation):
            return first
        if expression.operator is Operator.IF:
            return _chosen(first, operands[1:])
        if expression.operator is Operator.MULTIPLY:
            return _product(*operands)
        if expression.operator is Operator.DIVIDE:
            by = operands[1]
            is_share = first.symbol == by.symbol and self._may_be_metered(first)
            inverse = _Size(-by.power - by.scales_a_reading, by.symbol, by.is_typed, by.varies)
            return _product(first, inverse._replace(is_share=is_share and by.power > 0))
        return self._alike(operands, is_limit=expression.operator in (Operator.MIN, Operator.MAX))

    def _alike(self, operands: Sequence[_Size], *, is_limit: bool) -> _Size:
        """Of figures that are added or subtracted, or of which min or max picks one."""
        varying = [each for each in operands if each.varies]
        largest = max(
            varying or operands, key=lambda each: (each.is_repeated, each.scales_a_reading, each.power)
        )
        if is_limit:
            repeated = [each for each in varying if each.is_repeated]
            is_threshold = repeated and all(each.is_offset for each in repeated)
            return _Size(varies=True, scales_a_reading=True) if is_threshold else largest
        for total in operands if varying and not largest.is_repeated else ():
            is_added = self._may_be_metered(total) if total.is_typed else not largest.scales_a_reading
            if total.is_repeated and is_added:
                return total._replace(varies=True, is_offset=total.is_typed)
        return largest

    def _may_be_metered(self, size: _Size) -> bool:
        return size.is_typed and self._inputs.is_typed_total(size.symbol, surely=True)


def _parts(expression: Expression) -> Sequence[Expression]:
    """Those that its size depends on. Of an if(), the chosen branch and then whatever its test compares."""
    if isinstance(expression, Figure):
        return [expression.definition] if expression.definition else []
    if not isinstance(expression, Operation):
        return []
    if expression.operator is not Operator.IF:
        return expression.operands
    test = expression.operands[0]
    compared = test.operands if isinstance(test, Operation) and test.operator in COMPARISONS.values() else ()
    return [expression.operands[1 if test.value else 2], *compared]


def _chosen(branch: _Size, compared: Sequence[_Size]) -> _Size:
    """In if(V > cap, cap, V), cap is a threshold."""
    readings = [each for each in compared if each.varies and not each.is_repeated]
    is_threshold = branch.is_repeated and any(each.symbol == branch.symbol for each in compared)
    return readings[0] if readings and is_threshold else branch


def _product(left: _Size, right: _Size) -> _Size:
    named = max(left, right, key=lambda each: (bool(each.symbol), each.power))
    return named._replace(
        power=left.power + right.power,
        varies=left.varies or right.varies,
        scales_a_reading=left.scales_a_reading or right.scales_a_reading,
        is_share=left.is_share or right.is_share,
    )
