"""What a formula needs of the symbols that are not equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from calc.figures import Expression
from calc.parsing.periods import Period
from calc.parsing.refusals import UncitedFault


@dataclass(frozen=True, slots=True)
class Unknown:
    """Why there is no value. It passes up through a formula, so that one fault does not hide the next."""

    faults: tuple[UncitedFault, ...] = ()
    series: frozenset[str] = frozenset()  # inside a sum: those that it has yet to pair with its others


Outcome = Expression | Unknown


@dataclass(frozen=True)
class Readings:
    """Several series on the same dates."""

    dates: Sequence[Period]
    parts: Mapping[str, Sequence[Expression]]


class Inputs(Protocol):
    @property
    def series(self) -> frozenset[str]:
        """The symbols that are given as readings."""

    def value(self, symbol: str) -> Outcome | None:
        """Of a series it is the total, and None if that is intensive."""

    def paired(self, series: frozenset[str]) -> Readings | Unknown: ...

    def is_typed_total(self, symbol: str, *, surely: bool) -> bool:
        """Whether it surely is, or else may be, one figure for the whole period."""

    def fault(self, symbol: str, message: str) -> UncitedFault: ...
