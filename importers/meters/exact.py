"""Decimal arithmetic that never rounds, whatever context the caller has set."""

from collections.abc import Iterable
from decimal import ROUND_DOWN, Context, Decimal, localcontext

# Far more digits than any sum of the longest numbers that are read.
EXACT = Context(prec=500, rounding=ROUND_DOWN)
MEAN = Context(prec=12)  # which alone has to round
ZERO = Decimal(0)
_LAST_PLACE = Decimal("1e-12")


def total(values: Iterable[Decimal]) -> Decimal:
    with localcontext(EXACT):
        return sum(values, ZERO)


def plain(value: Decimal) -> Decimal:
    """The same number with no trailing zeros after the point: 3789, and neither 3789.000 nor 3.789E+3."""
    return Decimal(format(value.normalize(EXACT), "f"))


class RunningQuotient:
    """Divides amounts one by one so that the shares add up to the quotient of their sum.

    Five minutes is a twelfth of an hour, which no decimal holds. What is cut from one day goes to the next.
    """

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        self._dividend = ZERO
        self._given = ZERO

    def share(self, amount: Decimal) -> Decimal:
        self._dividend = EXACT.add(self._dividend, amount)
        quotient = EXACT.divide(self._dividend, self._divisor)
        if len(quotient.as_tuple().digits) == EXACT.prec:
            quotient = max(quotient.quantize(_LAST_PLACE, context=EXACT), self._given)
        share, self._given = EXACT.subtract(quotient, self._given), quotient
        return plain(share)
