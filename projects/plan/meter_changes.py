"""A meter that is replaced leaves service on the day before its successor starts, while it has one."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.utils import timezone

from calc.questions.meters import METER
from calc.questions.model import Node
from projects.plan.answer_set import AnswerSet


def _eve(day: str) -> date:
    return date.fromisoformat(day) - timedelta(days=1)


def last_days(others: Sequence[Node], was: str | None, now: str | None) -> Iterator[tuple[Node, date | None]]:
    """How the other meters at a point change, when one's first day in service goes from `was` to `now`.

    A last day that the person chose, other than the day before `was`, stays as it is.
    """
    for meter in (meter for meter in others if meter["from"] and was != now):
        was_replaced = bool(was) and meter["to"] == str(_eve(was or ""))
        if meter["to"] and not was_replaced:
            continue
        starts = [now, *(other["from"] for other in others if was_replaced)]
        following = min((start for start in starts if start and start > meter["from"]), default=None)
        last_day = _eve(following) if following and _eve(following) <= timezone.localdate() else None
        if meter["to"] != (last_day and str(last_day)):
            yield meter, last_day


def changed(before: AnswerSet, after: AnswerSet, but: str) -> list[Node]:
    """The meters, other than the one edited, whose last day is not what it was."""
    was = {node.id: node["to"] for node in before.root.walk() if node.kind == METER.id and node.id != but}
    return [node for node in after.root.walk() if node.id in was and node["to"] != was[node.id]]
