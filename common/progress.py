"""One line on a terminal that says how far long work has come. It is silent unless a command asks for it."""

import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")
QUIET_SECONDS = 0.5


@dataclass
class ProgressLine:
    quiet_until: float
    text: str = ""

    def write(self, text: str) -> None:
        if text != self.text and time.monotonic() >= self.quiet_until:
            print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)
            self.text = text


_line: ContextVar[ProgressLine | None] = ContextVar("progress", default=None)


def clear() -> None:
    if line := _line.get():
        line.write("")


@contextmanager
def shown(*, quiet: bool = False) -> Iterator[None]:
    is_watched = not quiet and sys.stderr and sys.stderr.isatty()
    token = _line.set(ProgressLine(time.monotonic() + QUIET_SECONDS) if is_watched else None)
    try:
        yield
    finally:
        clear()
        _line.reset(token)


@contextmanager
def meter(label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share that is done."""
    line = _line.get()

    def advance(share: float) -> None:
        if line:
            line.write(f"{label}... {share:.0%}")

    try:
        yield advance
    finally:
        clear()


def counted(label: str, items: Iterable[T], total: int) -> Iterator[T]:
    with meter(label) as advance:
        for done, item in enumerate(items):
            advance(done / max(total, done + 1))
            yield item


def each(label: str, items: Collection[T]) -> Iterator[T]:
    return counted(label, items, len(items))
