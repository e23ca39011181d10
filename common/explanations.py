"""A change that a page saves only once the person has seen what it does, and has said why."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from common.canonical import fingerprint
from common.errors import Refused
from phrases import _

# The reason, and a token of the consequences that were shown. A program is shown none, and has no token.
_given: ContextVar[tuple[str, str | None]] = ContextVar("explanation", default=("", None))


class Unexplained(Refused):
    def __init__(self, heading: str, consequences: Sequence[str], sequel: str) -> None:
        super().__init__(_("Read what this change would do to a submitted period, and say why you make it."))
        self.heading, self.consequences, self.sequel = heading, consequences, sequel
        self.token = fingerprint(consequences)


@contextmanager
def explained(reason: str, *, seen: str | None = None) -> Iterator[None]:
    token = _given.set((reason.strip(), seen))
    try:
        yield
    finally:
        _given.reset(token)


def explanation_of(heading: str, consequences: Sequence[str], sequel: str) -> str:
    """The reason for the change under way. A page asks until it is given for this very change."""
    (reason, seen), question = _given.get(), Unexplained(heading, consequences, sequel)
    if seen is not None and not (reason and seen == question.token):
        raise question
    return reason
