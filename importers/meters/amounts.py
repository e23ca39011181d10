"""A day's values, and what is asked of them all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from importers.meters.exact import EXACT, ZERO, total


@dataclass(frozen=True)
class Scaled(Sequence[Decimal]):
    """Values with the same number of decimals, kept as whole numbers, which are quicker to read and add."""

    wholes: list[int]
    decimals: int

    def __len__(self) -> int:
        return len(self.wholes)

    def __getitem__(self, place: Any) -> Any:
        found = self.wholes[place]
        return Scaled(found, self.decimals) if isinstance(place, slice) else self.value(found)

    def __iter__(self) -> Iterator[Decimal]:
        return map(self.value, self.wholes)

    def value(self, whole: int) -> Decimal:
        return EXACT.scaleb(whole, -self.decimals)


def net_and_below(values: Sequence[Decimal]) -> tuple[Decimal, Decimal, Decimal]:
    """The sum of all, the sum of those below zero, and the least of those."""
    if isinstance(values, Scaled):
        wholes = [whole for whole in values.wholes if whole < 0]
        net, below, least = map(values.value, (sum(values.wholes), sum(wholes), min(wholes, default=0)))
        return net, below, least
    signed = list(filter(Decimal.is_signed, values))
    return total(values), total(signed), min(signed, default=ZERO)


def never_fall(values: Sequence[Decimal]) -> bool:
    numbers: list[Any] = values.wholes if isinstance(values, Scaled) else list(values)
    return numbers == sorted(numbers)
