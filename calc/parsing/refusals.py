"""How rules refuse, without the first fault hiding the rest.

A rule raises `Refusal` at a fault. Parts that do not depend on one another run through `gather` or
`each`, which try them all before raising. A fault met by several parts is listed once.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar, overload

from calc.faults import MAX_FAULTS
from calc.topics import Topic

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")
D = TypeVar("D")
E = TypeVar("E")
Part = Callable[[], A]


@dataclass(frozen=True)
class UncitedFault:
    """A fault whose clause the rulebook has yet to supply."""

    path: str
    message: str
    topic: Topic | None = None
    place: tuple[int, int] | None = None  # in a formula


class Refusal(Exception):
    def __init__(self, problems: Iterable[UncitedFault]) -> None:
        super().__init__()
        self.problems = tuple(dict.fromkeys(problems))[:MAX_FAULTS]

    def along_with(self, part: Part[object]) -> "Refusal":
        """This refusal, and whatever `part` finds too."""
        try:
            part()
        except Refusal as other:
            return Refusal(self.problems + other.problems)
        return self


def refuse_any(problems: Iterable[UncitedFault]) -> None:
    if found := tuple(islice(problems, MAX_FAULTS)):
        raise Refusal(found)


def each(items: Iterable[A], read: Callable[[A], B]) -> list[B]:
    results: list[B] = []
    problems: dict[UncitedFault, None] = {}
    for item in items:
        try:
            results.append(read(item))
        except Refusal as refusal:
            problems.update(dict.fromkeys(refusal.problems))
            if len(problems) >= MAX_FAULTS:
                break
    refuse_any(problems)
    return results


@overload
def gather(a: Part[A], b: Part[B], /) -> tuple[A, B]: ...
@overload
def gather(a: Part[A], b: Part[B], c: Part[C], /) -> tuple[A, B, C]: ...
@overload
def gather(a: Part[A], b: Part[B], c: Part[C], d: Part[D], /) -> tuple[A, B, C, D]: ...
@overload
def gather(a: Part[A], b: Part[B], c: Part[C], d: Part[D], e: Part[E], /) -> tuple[A, B, C, D, E]: ...
def gather(*parts: Part[Any]) -> tuple[Any, ...]:
    return tuple(each(parts, lambda part: part()))
