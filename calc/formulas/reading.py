"""From a formula's text to its tree. The parser keeps its own stack, so no text can exhaust Python's."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from calc.formulas.syntax import (
    FUNCTIONS,
    LONGEST_FORMULA,
    MOST_DIGITS,
    MOST_LEVELS,
    SYMBOL,
    Brackets,
    Call,
    Chain,
    Comparison,
    FormulaFault,
    Junction,
    Negation,
    Node,
    Not,
    Number,
    Product,
    Sum,
    Symbol,
    Text,
    has_too_many_digits,
)
from phrases import _

if TYPE_CHECKING:
    from lark import Lark

_GRAMMAR = rf"""
?start: either
?either: both (OR both)*
?both: denial (AND denial)*
?denial: NOT denial -> denied
    | comparison
?comparison: sum (COMPARE sum)*
?sum: product ((PLUS | MINUS) product)*
?product: signed (TIMES signed)*
?signed: MINUS signed -> negated
    | NUMBER -> number
    | TEXT -> text
    | SYMBOL -> symbol
    | SYMBOL OPEN either ("," either)* CLOSE -> call
    | OPEN either CLOSE -> brackets

OR: "or"
AND: "and"
NOT: "not"
PLUS: "+"
MINUS: "-"
OPEN: "("
CLOSE: ")"
TIMES: /[*\/]/
COMPARE: /[<>]=?|[=!]=/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
TEXT: /"[^"\x00-\x1f]*"|'[^'\x00-\x1f]*'/
SYMBOL: /{SYMBOL}/
%ignore /[ \t\r\n\xa0]+/
"""
_LONGEST_EXPONENT = 4
_PADDED = re.compile("0[0-9]")
_STRAY_CHARACTERS = {
    "=": _("To test whether two things are equal, write ==. A formula is only what follows “symbol =”."),
    "^": _("There are no powers. Write x * x for a square."),
    "%": _("Write a percentage as a fraction: 0.05 for 5%."),
    **dict.fromkeys("×·", _("Write * to multiply.")),
    "÷": _("Write / to divide."),
    **dict.fromkeys("−–—", _("Write - to subtract.")),
    **dict.fromkeys("≤≥≠", _("Write <=, >= or != to compare.")),
    **dict.fromkeys("[]{}", _("Use round brackets.")),
    **dict.fromkeys("“”‘’", _('Put text between straight quotation marks, as in "new".')),
    **dict.fromkeys("\"'", _("This text has no closing quotation mark.")),
}


def parse(text: str) -> Node:
    """The tree of a formula or a test, or `FormulaFault`."""
    if len(text) > LONGEST_FORMULA:
        message = _("A formula has at most {most} characters. Split it into several equations.")
        raise FormulaFault(message.format(most=f"{LONGEST_FORMULA:,}"), LONGEST_FORMULA, len(text))
    if not text.strip():
        raise FormulaFault(_("Enter a formula."), 0, len(text))
    return parsed(str(text))


@lru_cache(maxsize=1024)
def parsed(text: str) -> Node:
    """Kept, since a case is calculated many times over. Its length has been checked."""
    from lark import UnexpectedCharacters, UnexpectedToken

    try:
        node = _parser().parse(text)
    except UnexpectedCharacters as error:
        at = error.pos_in_stream or 0
        message = _STRAY_CHARACTERS.get(text[at]) or _(
            "A formula cannot hold this character. Write symbols with the letters A to Z, the digits 0 to 9 "
            "and _."
        )
        raise FormulaFault(message, at, at + 1) from None
    except UnexpectedToken as error:
        raise _out_of_place(error.token, error.expected) from None
    assert isinstance(node, Node)
    return node


@cache
def _parser() -> Lark:
    # Imported on first use: most cases have no formula, and every command would wait for it.
    from lark import Lark

    builders: Any = SimpleNamespace(**_BUILDERS)
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=builders)


def _out_of_place(token: Any, expected: set[str]) -> FormulaFault:
    wants_operand = "NUMBER" in expected
    if token.type == "$END" and wants_operand:
        message = _("The formula stops too soon. Add a number or a symbol after this.")
    elif token.type == "$END":
        message = _("A bracket is still open. Add “)” after this.")
    elif wants_operand:
        message = _("A number, a symbol or an opening bracket must come here.")
    elif token.type == "CLOSE":
        message = _("This bracket closes none that is open. Remove it, or add “(” before it.")
    elif token.type == "COMMA":
        message = _("A comma only parts what min, max and if are given. Write numbers with no commas.")
    else:
        message = _("A sign such as + or * must come before this.")
    return FormulaFault(message, token.start_pos, token.end_pos)


def _number(parts: Sequence[Any]) -> Node:
    (token,) = parts
    text, place = token.value, (token.start_pos, token.end_pos)
    if _PADDED.match(text):  # or min(x, 1,000) would pass, and give 0
        raise FormulaFault(_("Write a number with no commas, and no zeros in front."), *place)
    exponent = text.lower().partition("e")[2].lstrip("+-")
    if len(exponent) > _LONGEST_EXPONENT or has_too_many_digits(value := Fraction(Decimal(text))):
        raise FormulaFault(_("A number has at most {most} digits.").format(most=f"{MOST_DIGITS:,}"), *place)
    return Number(*place, text, value)


def _text(parts: Sequence[Any]) -> Node:
    return Text(parts[0].start_pos, parts[0].end_pos, parts[0].value[1:-1])


def _symbol(parts: Sequence[Any]) -> Node:
    return Symbol(parts[0].start_pos, parts[0].end_pos, parts[0].value)


def _one_deeper(operands: Sequence[Node], token: Any) -> int:
    levels = 1 + max(operand.levels for operand in operands)
    if levels > MOST_LEVELS:
        message = _(
            "A formula has at most {most} levels, one inside another. Split it into several equations."
        )
        raise FormulaFault(message.format(most=MOST_LEVELS), token.start_pos, token.end_pos)
    return levels


def _brackets(parts: Sequence[Any]) -> Node:
    opening, inner, closing = parts
    return Brackets(opening.start_pos, closing.end_pos, (inner,), levels=_one_deeper([inner], opening))


def _prefixed(kind: type[Negation | Not], parts: Sequence[Any]) -> Node:
    sign, operand = parts
    levels = _one_deeper([operand], sign) if isinstance(operand, kind) else operand.levels
    return kind(sign.start_pos, operand.end, (operand,), levels=levels)


def _call(parts: Sequence[Any]) -> Node:
    token, _opening, *operands, closing = parts
    name, objection = token.value, None
    if name not in FUNCTIONS:
        objection = _("The only functions are min, max, sum and if. To multiply, write * before the bracket.")
    elif name == "if" and len(operands) != 3:
        objection = _("Give if three things: a test, the value if it holds, and the value if it does not.")
    elif name == "sum" and len(operands) != 1:
        objection = _("Give sum one formula, to work out for each reading. To add figures, write +.")
    elif name in ("min", "max") and len(operands) < 2:
        objection = _("Give {name} two or more figures to choose from.").format(name=name)
    if objection:
        raise FormulaFault(objection, token.start_pos, token.end_pos)
    return Call(token.start_pos, closing.end_pos, tuple(operands), name, levels=_one_deeper(operands, token))


def _chain(kind: type[Chain], parts: Sequence[Any]) -> Node:
    operands, signs = tuple(parts[::2]), parts[1::2]
    if kind is Comparison and len(signs) > 1:
        message = _("Compare two things at a time, as in a < b and b < c.")
        raise FormulaFault(message, signs[1].start_pos, signs[1].end_pos)
    levels = max(operand.levels for operand in operands)
    return kind(parts[0].start, parts[-1].end, operands, tuple(sign.value for sign in signs), levels=levels)


_BUILDERS: dict[str, Callable[[Sequence[Any]], Node]] = {
    "either": partial(_chain, Junction),
    "both": partial(_chain, Junction),
    "comparison": partial(_chain, Comparison),
    "sum": partial(_chain, Sum),
    "product": partial(_chain, Product),
    "denied": partial(_prefixed, Not),
    "negated": partial(_prefixed, Negation),
    "number": _number,
    "text": _text,
    "symbol": _symbol,
    "call": _call,
    "brackets": _brackets,
}
