"""A formula as HTML that a browser and WeasyPrint both lay out. Its styles are in equations.css."""

from collections.abc import Iterable, Sequence

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from calc.formulas import FormulaFault, parse
from calc.formulas.syntax import (
    Brackets,
    Call,
    Chain,
    Negation,
    Node,
    Not,
    Number,
    Product,
    Symbol,
    Text,
)
from common.templatetags.figures import symbol as with_subscript

# The fonts that pages and reports use draw ≠ in two pieces.
SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "is not"}


def typeset(formula: str, symbol: str = "") -> SafeString:
    """One that cannot be read is shown as it was typed."""
    try:
        body = _set(parse(formula))
    except FormulaFault:
        body = format_html("<code>{}</code>", formula)
    if symbol:
        body, formula = format_html("{} = {}", _symbol(symbol), body), f"{symbol} = {formula}"
    return format_html('<span class="typeset" role="math" aria-label="{}">{}</span>', formula, body)


def marked(formula: str, place: tuple[int, int]) -> SafeString:
    """As it was typed, with the place of a fault marked."""
    start, end = place
    parts = formula[:start], formula[start:end] or " ", formula[end:]
    return format_html('<code class="marked">{}<mark>{}</mark>{}</code>', *parts)


def _joined(separator: str, parts: Iterable[SafeString]) -> SafeString:
    return format_html_join(separator, "{}", ([part] for part in parts))


def _symbol(name: str) -> SafeString:
    return format_html("<var>{}</var>", with_subscript(name))


def _set(node: Node) -> SafeString:
    match node:
        case Number():
            return format_html("{}", node.text)
        case Text():
            return format_html("“{}”", node.text)
        case Symbol():
            return _symbol(node.name)
        case Brackets():
            return format_html("({})", _set(node.operands[0]))
        case Negation():
            return format_html("−{}", _set(node.operands[0]))
        case Not():
            return format_html("not {}", _set(node.operands[0]))
        case Call(name="if"):
            return _cases(node)
        case Call():
            name = "Σ" if node.name == "sum" else node.name
            return format_html("{}({})", name, _joined(", ", map(_set, node.operands)))
        case Product():
            return _product(node)
    assert isinstance(node, Chain)
    rest = ((SIGNS.get(sign, sign), _set(each)) for sign, each in _signed(node))
    return _set(node.operands[0]) + format_html_join("", " {} {}", rest)


def _signed(chain: Chain) -> Iterable[tuple[str, Node]]:
    return zip(chain.signs, chain.operands[1:], strict=True)


def _cases(node: Node) -> SafeString:
    """An `if` in the last place of another continues the same list."""
    rows = []
    while isinstance(node, Call) and node.name == "if":
        test, value, node = node.operands
        rows.append((_set(value), format_html("if {}", _set(test))))
    rows.append((_set(node), format_html("{}", "otherwise")))
    lines = format_html_join(" ", '<span class="case">{} <span class="when">{}</span></span>', rows)
    return format_html('<span class="cases">{}</span>', lines)


def _product(node: Product) -> SafeString:
    """Each run of factors stands over the divisors that follow it."""
    runs: list[tuple[list[Node], list[Node]]] = [([node.operands[0]], [])]
    for sign, operand in _signed(node):
        if sign == "*" and runs[-1][1]:
            runs.append(([], []))
        runs[-1][sign == "/"].append(operand)
    return _joined(" × ", (_fraction(*run) for run in runs))


def _fraction(above: Sequence[Node], below: Sequence[Node]) -> SafeString:
    if not below:
        return _joined(" × ", map(_set, above))
    return format_html(
        '<span class="fraction"><span>{}</span> <span>{}</span></span>', _line(above), _line(below)
    )


def _line(factors: Sequence[Node]) -> SafeString:
    """The bar of a fraction does the work of brackets around the whole of one line."""
    if len(factors) == 1 and isinstance(factors[0], Brackets):
        factors = factors[0].operands
    return _joined(" × ", map(_set, factors))
