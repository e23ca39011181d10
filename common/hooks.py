"""Points at which a higher package takes part in a lower one's work. `satyapan.hooks` connects them all."""

from collections.abc import Callable, Iterable
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


class Hook(Generic[P, R]):
    """Like a Django signal, but with arguments that mypy checks. Receivers run in the order connected."""

    def __init__(self) -> None:
        self.receivers: list[Callable[P, R]] = []

    def connect(self, *receivers: Callable[P, R]) -> None:
        self.receivers += [receiver for receiver in receivers if receiver not in self.receivers]

    def send(self, *args: P.args, **kwargs: P.kwargs) -> list[R]:
        return [receiver(*args, **kwargs) for receiver in self.receivers]


class Guards(Hook[P, Iterable[str]]):
    """Each receiver gives what stands in the way, in words."""

    def obstacles(self, *args: P.args, **kwargs: P.kwargs) -> list[str]:
        return [obstacle for found in self.send(*args, **kwargs) for obstacle in found]
