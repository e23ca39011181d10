"""Writes an expression for people, in symbols or with its numbers put in."""

from collections.abc import Callable

from calc import decimals
from calc.figures import Expression, Figure, FigureOrigin, Operation, Operator

_SIGNS = {Operator.ADD: " + ", Operator.SUBTRACT: " − ", Operator.MULTIPLY: " × ", Operator.DIVIDE: " ÷ "}
_SUM, _PRODUCT, _ATOM = range(3)  # how tightly each binds
_MOST_TERMS = 8

_Written = tuple[str, int]


def shown_value(figure: Figure) -> str:
    if figure.origin is FigureOrigin.DERIVED:
        return decimals.show_significant(figure.value)
    return decimals.show_in_full(figure.value)


def formula(expression: Expression) -> str:
    return _write(expression, lambda figure: figure.symbol, _like_terms_as_sigma)[0]


def working(expression: Expression) -> str:
    return _write(expression, _number, _middle_left_out)[0]


def _number(figure: Figure) -> str:
    text = decimals.trim(shown_value(figure))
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
    expression: Expression, name: Callable[[Figure], str], shorten: Callable[[list[str]], list[str]]
) -> _Written:
    if isinstance(expression, Figure):
        return name(expression), _ATOM
    if not isinstance(expression, Operation):
        return decimals.brief(expression.value), _ATOM
    operator = expression.operator
    parts = [_write(operand, name, shorten) for operand in expression.operands]
    if operator not in _SIGNS:
        return f"{operator}({', '.join(_middle_left_out([text for text, _ in parts]))})", _ATOM
    if operator is Operator.ADD:
        return _SIGNS[operator].join(shorten([text for text, _ in parts])), _SUM
    binding = _SUM if operator is Operator.SUBTRACT else _PRODUCT
    left, right = parts
    return _bracket(left, below=binding) + _SIGNS[operator] + _bracket(right, below=binding + 1), binding


def _bracket(part: _Written, below: int) -> str:
    text, binding = part
    return f"({text})" if binding < below else text
