"""The opening position of a project whose earlier periods were reported elsewhere."""

from datetime import date

from calc.questions.opening import opening_of
from projects.plan.answer_set import AnswerSet


def reported_elsewhere(plan: AnswerSet) -> tuple[int, date | None]:
    """How many periods the opening position covers, and their last day."""
    opening = opening_of(plan.root)
    if opening is None or not (opening["periods"] and opening["last_day"]):
        return 0, None
    return int(opening["periods"]), date.fromisoformat(opening["last_day"])
