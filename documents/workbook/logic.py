"""A methodology's tests and branches as spreadsheet formulas."""

from collections.abc import Sequence
from decimal import Decimal

from documents.workbook.formulas import Binding, Term, infix

COMPARISONS = {"less": "<", "at_most": "<=", "greater": ">", "at_least": ">=", "equal": "=", "unequal": "<>"}
OPERATORS = ("not", "and", "or", "if", "skipped")

_TRUSTED_DIGITS = 12
_NOISE = Decimal("1e-40")  # of a cached value, as a share of it
_FAILS, _HOLDS = Term("0", Decimal(0)), Term("1", Decimal(1))


def comparison(operator: str, left: Term, right: Term, *, holds: bool) -> Term:
    """`holds` is the engine's exact answer."""
    size = max(abs(left.value), abs(right.value))
    is_worked_out = not (left.is_stated and right.is_stated)
    if is_worked_out and size.is_finite() and abs(left.value - right.value) <= size * _NOISE:
        # The two are equal, as in 24 / 600 * 100 > 4, and floating point must not part them.
        places = _TRUSTED_DIGITS - (size or Decimal(1000)).adjusted()
        left, right = Term(f"ROUND({infix('subtract', left, right).text},{places})", Decimal(0)), _FAILS
    return Term(f"{left.text}{COMPARISONS[operator]}{right.text}", Decimal(holds), Binding.TEST)


def logical(operator: str, terms: Sequence[Term]) -> Term:
    """`and` and `or` are written with IF, since a spreadsheet's own would work out both sides."""
    if operator == "skipped":
        return Term("NA()", Decimal("NaN"))
    test, *branches = terms
    if operator == "not":
        return Term(f"NOT({test.text})", Decimal(not test.value), Binding.TEST)
    if operator != "if":
        branches = [branches[0], _FAILS] if operator == "and" else [_HOLDS, branches[0]]
    first, second = branches
    binding = Binding.TEST if Binding.TEST in (first.binding, second.binding) else Binding.ATOM
    return Term(
        f"IF({test.text},{first.text},{second.text})", (first if test.value else second).value, binding
    )


def as_number(term: Term) -> Term:
    """A test has 1 or 0 in its cell, as in the trace."""
    return Term(f"IF({term.text},1,0)", term.value) if term.binding is Binding.TEST else term
