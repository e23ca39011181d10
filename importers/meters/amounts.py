"""A day's values, and what is asked of them all at once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from importers.meters.exact import EXACT, total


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


def net_and_below(values: Sequence[Decimal]) -> tuple[Decimal, Decimal]:
    """The sum of all, and the sum of those below zero."""
    if isinstance(values, Scaled):
        below = [whole for whole in values.wholes if whole < 0]
        return values.value(sum(values.wholes)), values.value(sum(below))
    return total(values), total(filter(Decimal.is_signed, values))


def never_fall(values: Sequence[Decimal]) -> bool:
    numbers: list[Any] = values.wholes if isinstance(values, Scaled) else list(values)
    return numbers == sorted(numbers)
