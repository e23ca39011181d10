"""What AM00XX asks beyond its figures: how long the plant replaced would last, and the running hours."""

from collections.abc import Iterator

from calc.questions.by_rulebook.am00xx import LIFE_ENDS, OWED, RATINGS
from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext

_UNANSWERED = "AM00XX asks for this, and it is blank. Enter it, with its evidence."
_NO_RATING = "This is blank, so nothing shows that the plant could supply so much in the hours that it ran."


def _blanks(subject: CheckContext) -> Iterator[Check]:
    """A submission from before these were asked has no row for them, and so raises nothing."""
    own = {node.id for kind in ("cogeneration", "recipient") for node in subject.items(kind)}
    for row in (row for row in subject.rows.values() if row["item"] in own and row["value"] is None):
        if row["field"] in OWED:
            yield check("answer_missing", "blocking", _UNANSWERED, row)
        elif row["field"] in RATINGS:
            yield check("capacity_not_stated", "warning", _NO_RATING, row)


def _lifetimes(subject: CheckContext) -> Iterator[Check]:
    crediting_end = subject.snapshot["project"]["crediting_end"]
    for row in subject.answered(*LIFE_ENDS):
        if crediting_end and (life_ends := str(row["value"])) <= crediting_end:
            message = (
                f"That plant would have closed after {formats.day(life_ends)}, but the "
                f"crediting period runs to {formats.day(crediting_end)}. An existing "
                "plant is the baseline only if it would outlast the crediting period."
            )
            yield check("baseline_life_too_short", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    yield from _blanks(subject)
    yield from _lifetimes(subject)
