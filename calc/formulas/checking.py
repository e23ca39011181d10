"""Checks the kinds and units of every branch of a formula, chosen or not, and plans its working."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from calc import decimals
from calc.figures import Operator
from calc.formulas import syntax
from calc.formulas.expressions import COMPARISONS, Literal, quoted
from calc.formulas.kinds import Kind, Quantity, Test, Wording, in_words
from calc.formulas.plans import Apply, Constant, Lookup, OverReadings, Part, Plan
from calc.formulas.syntax import FormulaFault, Node, has_too_many_digits
from calc.units import ONE, Unit
from phrases import _

_DEEPEST_STEP = 12
_MOST_CHOICES_LISTED = 10
_PLACES_OF_A_FACTOR = 12
_NO_UNIT, _ZERO, _TEST = Quantity(ONE), Quantity(None), Test()


@dataclass(frozen=True)
class Scope:
    """The kind of each symbol that a formula may use."""

    kinds: Mapping[str, Kind]
    texts: Sequence[str] = ()  # every parameter's choices

    @cached_property
    def numbers_of_texts(self) -> dict[str, int]:
        return {text: number for number, text in enumerate(dict.fromkeys(self.texts), 1)}


class _Checked(NamedTuple):
    plan: Plan
    kind: Kind


def plan_equation(node: Node, scope: Scope, unit: Unit) -> Plan:
    """It gives a number in `unit`, or `FormulaFault` is raised. Every symbol must be in the scope."""
    checker = _Checker(scope)
    whole = checker.number(node)
    if (found := _unit(whole)) and not found.measures_the_same_as(unit):
        message = _("This gives {found}, but the equation must give {wanted}. Check each figure's unit.")
        raise _fault(message.format(found=in_words(whole.kind), wanted=in_words(Quantity(unit))), node)
    return checker.converted(whole, unit).plan


def plan_test(node: Node, scope: Scope) -> Plan:
    return _Checker(scope).test(node).plan


class _Checker:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._parts = 0

    def check(self, node: Node) -> _Checked:
        match node:
            case syntax.Symbol():
                return _Checked(Lookup(node.start, node.end, 0, node.name), self._scope.kinds[node.name])
            case syntax.Number():
                digits = f"{Decimal(node.text):f}"
                literal = Literal(node.value, digits, node.text if "e" in node.text.lower() else digits)
                return _Checked(Constant(node.start, node.end, 0, literal), _NO_UNIT if node.value else _ZERO)
            case syntax.Text():
                number = self._scope.numbers_of_texts.get(node.text, 0)
                literal = Literal(Fraction(number), str(number), quoted(node.text))
                wording = Wording(written=frozenset({node.text}))
                return _Checked(Constant(node.start, node.end, 0, literal), wording)
            case syntax.Brackets():
                return self.check(node.operands[0])
            case syntax.Negation():
                operand = self.number(node.operands[0])
                return self._apply(Operator.NEGATE, [operand], operand.kind, node.start, node.end)
            case syntax.Not():
                return self._apply(Operator.NOT, [self.test(node.operands[0])], _TEST, node.start, node.end)
            case syntax.Sum():
                return self._sum(node)
            case syntax.Product():
                return self._product(node)
            case syntax.Comparison():
                return self._comparison(node)
            case syntax.Junction():
                return self._junction(node)
        assert isinstance(node, syntax.Call)
        if node.name == "if":
            return self._if(node)
        operands = self._alike(list(map(self.number, node.operands)), node.operands)
        kind = operands[0].kind
        if node.name == "sum":
            return _Checked(OverReadings(node.start, node.end, 0, operands[0].plan, _unit_text(kind)), kind)
        return self._apply(Operator(node.name), operands, kind, node.start, node.end)

    def number(self, node: Node) -> _Checked:
        checked = self.check(node)
        if isinstance(checked.kind, Test):
            raise _fault(_("This is a test, where a number is needed. Write if(test, a, b)."), node)
        if isinstance(checked.kind, Wording):
            raise _fault(_("This is text, where a number is needed. Compare text with == or !=."), node)
        return checked

    def test(self, node: Node) -> _Checked:
        checked = self.check(node)
        if not isinstance(checked.kind, Test):
            message = _("This is {found}, where a test is needed. Compare it with something, as in x > 0.")
            raise _fault(message.format(found=in_words(checked.kind)), node)
        return checked

    def converted(self, checked: _Checked, unit: Unit) -> _Checked:
        own, kind, plan = _unit(checked), Quantity(unit), checked.plan
        if own is None or own == unit:
            return _Checked(plan, kind)
        if has_too_many_digits(factor := own.factor_to(unit)):
            raise FormulaFault(_("These units are raised to too high a power."), plan.start, plan.end)
        for operator, literal in _conversion(factor, own, unit):
            constant = _Checked(Constant(plan.start, plan.end, 0, literal), _NO_UNIT)
            checked = self._apply(operator, [checked, constant], kind, plan.start, plan.end)
        return checked

    def _apply(self, operator: Operator, operands: Sequence[_Checked], kind: Kind, *place: int) -> _Checked:
        plans = tuple(map(self._shallow, operands))
        depth = 1 + max(plan.depth for plan in plans)
        return _Checked(Apply(place[0], place[1], depth, operator, plans), kind)

    def _shallow(self, checked: _Checked) -> Plan:
        plan = checked.plan
        if plan.depth < _DEEPEST_STEP:
            return plan
        self._parts += 1
        return Part(plan.start, plan.end, 0, plan, _unit_text(checked.kind), self._parts)

    def _alike(self, numbers: Sequence[_Checked], nodes: Sequence[Node]) -> list[_Checked]:
        """All in the unit of the first that has one."""
        unit = next(filter(None, map(_unit, numbers)), None)
        if unit is None:
            return list(numbers)
        for number, node in zip(numbers, nodes, strict=True):
            if (own := _unit(number)) and not own.measures_the_same_as(unit):
                message = _("The units do not match. This is {found}, but it goes with {other}.").format(
                    found=in_words(number.kind), other=in_words(Quantity(unit))
                )
                if ONE in (own, unit):
                    message += " " + _("A fixed figure that has a unit must be a parameter.")
                raise _fault(message, node)
        return [self.converted(number, unit) for number in numbers]

    def _sum(self, node: syntax.Sum) -> _Checked:
        first, *others = self._alike(list(map(self.number, node.operands)), node.operands)
        added, end = [first], node.operands[0].end

        def so_far() -> _Checked:
            return self._apply(Operator.ADD, added, first.kind, node.start, end) if added[1:] else added[0]

        for sign, term, written in zip(node.signs, others, node.operands[1:], strict=True):
            if sign == "+":
                added.append(term)
            else:
                added = [
                    self._apply(Operator.SUBTRACT, [so_far(), term], first.kind, node.start, written.end)
                ]
            end = written.end
        return so_far()

    def _product(self, node: syntax.Product) -> _Checked:
        product, *others = map(self.number, node.operands)
        for sign, factor, written in zip(node.signs, others, node.operands[1:], strict=True):
            left, right = _unit(product), _unit(factor)
            if left is None or right is None:
                kind: Kind = _ZERO
            elif right is ONE:
                kind = product.kind
            else:
                kind = Quantity(left * right if sign == "*" else left / right)
            operator = Operator.MULTIPLY if sign == "*" else Operator.DIVIDE
            product = self._apply(operator, [product, factor], kind, node.start, written.end)
        return product

    def _comparison(self, node: syntax.Comparison) -> _Checked:
        (sign,), sides = node.signs, list(map(self.check, node.operands))
        left, right = sides[0].kind, sides[1].kind
        if isinstance(left, Quantity) and isinstance(right, Quantity):
            sides = self._alike(sides, node.operands)
        elif isinstance(left, Wording) and isinstance(right, Wording):
            _check_texts(node, left, right)
        else:
            message = _("This compares {left} with {right}. Compare two numbers, or a choice with a text.")
            raise _fault(message.format(left=in_words(left), right=in_words(right)), node)
        return self._apply(COMPARISONS[sign], sides, _TEST, node.start, node.end)

    def _junction(self, node: syntax.Junction) -> _Checked:
        joined, *others = map(self.test, node.operands)
        for other, written in zip(others, node.operands[1:], strict=True):
            joined = self._apply(Operator(node.signs[0]), [joined, other], _TEST, node.start, written.end)
        return joined

    def _if(self, node: syntax.Call) -> _Checked:
        test, branches = self.test(node.operands[0]), list(map(self.check, node.operands[1:]))
        first, second = branches[0].kind, branches[1].kind
        if type(first) is not type(second):
            message = _("This is {found}, but the other branch is {other}. Both must be of one kind.")
            raise _fault(message.format(found=in_words(second), other=in_words(first)), node.operands[2])
        if isinstance(first, Quantity):
            branches = self._alike(branches, node.operands[1:])
        kind = branches[0].kind
        if isinstance(first, Wording) and isinstance(second, Wording):
            kind = Wording(first.choices | second.choices, first.written | second.written)
        return self._apply(Operator.IF, [test, *branches], kind, node.start, node.end)


def _check_texts(node: syntax.Comparison, left: Wording, right: Wording) -> None:
    """A misspelt choice would make a test that can never hold."""
    if node.signs[0] not in ("==", "!="):
        raise _fault(_("Text can be compared only with == or !=."), node)
    if not (left.choices or right.choices):
        raise _fault(_("Compare text with a parameter that has choices."), node)
    for own, other, written in zip((left, right), (right, left), node.operands, strict=True):
        if unknown := own.written - other.choices:
            listed = ", ".join(map(quoted, sorted(other.choices)[:_MOST_CHOICES_LISTED]))
            message = _("“{text}” is not one of the parameter's choices, which include {listed}.")
            raise _fault(message.format(text=min(unknown), listed=listed), written)
    if left.choices and right.choices and left.choices.isdisjoint(right.choices):
        raise _fault(_("These two parameters have no choice in common."), node)


def _conversion(factor: Fraction, source: Unit, target: Unit) -> list[tuple[Operator, Literal]]:
    """By decimals that are exact: times 3.6 one way, and divided by 3.6 the other."""

    def literal(value: Fraction, above: Unit, below: Unit) -> Literal:
        digits, ratio = decimals.trim(decimals.show(value, _PLACES_OF_A_FACTOR)), above / below
        unit = Quantity(ratio).unit_text
        if len(ratio.names) > 2:
            unit = f"({Quantity(above).unit_text} per {Quantity(below).unit_text})"
        return Literal(value, digits, f"{digits} {unit}" if ratio.names else digits)

    times = (Operator.MULTIPLY, factor, target, source)
    over = (Operator.DIVIDE, 1 / factor, source, target)
    for operator, value, above, below in (times, over) if factor > 1 else (over, times):
        if 10**_PLACES_OF_A_FACTOR % value.denominator == 0:
            return [(operator, literal(value, above, below))]
    return [
        (Operator.MULTIPLY, literal(Fraction(factor.numerator), target, ONE)),
        (Operator.DIVIDE, literal(Fraction(factor.denominator), source, ONE)),
    ]


def _unit(checked: _Checked) -> Unit | None:
    return checked.kind.unit if isinstance(checked.kind, Quantity) else None


def _unit_text(kind: Kind) -> str:
    return kind.unit_text if isinstance(kind, Quantity) else "1"


def _fault(message: str, node: Node) -> FormulaFault:
    return FormulaFault(message, node.start, node.end)
