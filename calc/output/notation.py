"""Writes an expression for people, in symbols or with its numbers put in."""

from collections.abc import Callable
from decimal import Decimal

from calc import decimals
from calc.figures import Expression, Figure, FigureOrigin, Operation, Operator
from calc.formulas.expressions import Alias, Chosen, Literal, Skipped, quoted

_EITHER, _BOTH, _DENIAL, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(7)  # how tightly each binds
_BETWEEN = {
    Operator.SUBTRACT: (" − ", _SUM),
    Operator.MULTIPLY: (" × ", _PRODUCT),
    Operator.DIVIDE: (" ÷ ", _PRODUCT),
    Operator.LESS: (" < ", _COMPARISON),
    Operator.AT_MOST: (" ≤ ", _COMPARISON),
    Operator.GREATER: (" > ", _COMPARISON),
    Operator.AT_LEAST: (" ≥ ", _COMPARISON),
    Operator.EQUAL: (" is ", _COMPARISON),
    Operator.UNEQUAL: (" is not ", _COMPARISON),
    Operator.AND: (" and ", _BOTH),
    Operator.OR: (" or ", _EITHER),
}
_BEFORE = {Operator.NEGATE: ("−", _PRODUCT), Operator.NOT: ("not ", _DENIAL)}
_MOST_TERMS = 8
_LONGEST_NUMBER = 120  # more than any input, so only a formula gives one

_Written = tuple[str, int]
_Named = Figure | Alias | Skipped


def shown_value(figure: Figure) -> str:
    if figure.origin is FigureOrigin.DERIVED:
        return decimals.show_significant(figure.value)
    return decimals.show_in_full(figure.value)


def formula(expression: Expression) -> str:
    return _write(expression, _symbol, _like_terms_as_sigma)[0]


def working(expression: Expression) -> str:
    return _write(expression, _number, _middle_left_out)[0]


def _symbol(named: _Named) -> str:
    return named.text if isinstance(named, Skipped) else named.symbol


def _number(named: _Named) -> str:
    if isinstance(named, Skipped):
        return "not chosen"
    if isinstance(named, Chosen):
        return quoted(named.text)
    text = decimals.trim(shown_value(named.figure if isinstance(named, Alias) else named))
    if len(text) > _LONGEST_NUMBER:
        text = f"{Decimal(text):.6e}"
    return f"({text})" if text.startswith("-") else text


def _like_terms_as_sigma(terms: list[str]) -> list[str]:
    repeats: dict[str, bool] = {}
    for term in terms:
        repeats[term] = term in repeats
    return [f"Σ {term}" if repeated else term for term, repeated in repeats.items()]


def _middle_left_out(terms: list[str]) -> list[str]:
    if len(terms) <= _MOST_TERMS:
        return terms
    return [*terms[:3], f"… {len(terms) - 4} more …", terms[-1]]


def _write(
    expression: Expression, name: Callable[[_Named], str], shorten: Callable[[list[str]], list[str]]
) -> _Written:
    if isinstance(expression, _Named):
        return name(expression), _EITHER if isinstance(expression, Skipped) else _ATOM
    if isinstance(expression, Literal):
        return expression.text, _ATOM
    if not isinstance(expression, Operation):
        return decimals.brief(expression.value), _ATOM
    operator = expression.operator
    parts = [_write(operand, name, shorten) for operand in expression.operands]
    if operator is Operator.ADD:
        return " + ".join(shorten([text for text, _ in parts])), _SUM
    if operator in _BEFORE:
        sign, binding = _BEFORE[operator]
        return sign + _bracket(parts[0], below=_ATOM), binding
    if operator not in _BETWEEN:
        return f"{operator}({', '.join(_middle_left_out([text for text, _ in parts]))})", _ATOM
    (sign, binding), (left, right) = _BETWEEN[operator], parts
    return _bracket(left, below=binding) + sign + _bracket(right, below=binding + 1), binding


def _bracket(part: _Written, below: int) -> str:
    text, binding = part
    return f"({text})" if binding < below else text
