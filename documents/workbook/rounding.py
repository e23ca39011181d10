"""Rounds down in a spreadsheet, so that floating point neither costs nor gains a credit.

In binary, 0.7 + 0.2 + 0.1 falls just short of 1. So the noise is rounded off first, at a place that
depends on the largest figure in the sums, since that is the figure whose error is left over.
"""

from decimal import ROUND_FLOOR, Decimal

from documents.workbook.formulas import Term

# Of a spreadsheet's 15 digits, the last two are left for noise; or one, where the figure needs the other.
_TRUSTED_DIGITS = (13, 14)


def round_down(term: Term, *, largest: Decimal, exact: Decimal | None) -> Term:
    """`exact` is the engine's answer, where the trace states it."""
    whole = term.value.to_integral_value(ROUND_FLOOR) if exact is None else exact
    whole_digits = max(largest, abs(term.value), Decimal(1)).adjusted() + 1
    choices = [max(digits - whole_digits, 0) for digits in _TRUSTED_DIGITS]
    for places in choices:
        if whole + 1 - term.value >= Decimal(1).scaleb(-places):
            return Term(f"INT(ROUND({term.text},{places}))", whole)
    # The figure is short of a whole number by less than a spreadsheet can hold, so the formula says so.
    places = choices[0]
    text = f"INT(ROUND({term.text},{places})-10^-{places})"
    return Term(f"MAX({text},0)" if whole >= 0 else text, whole)
