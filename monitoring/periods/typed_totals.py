"""A figure typed for a vintage belongs to the days that the vintage then had."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from calc.questions.model import Origin
from monitoring.models import Parameter
from reference.vintages import Vintage

# A figure with any other origin was measured or worked out for its own days.
LASTING = (Origin.IPCC, Origin.DELIVERIES, Origin.DEFAULT, Origin.PUBLISHED, Origin.NAMEPLATE)
FIGURE = re.compile(r"-?\d+(\.\d+)?")


def _is_of_its_days(answer: Parameter) -> bool:
    return answer.origin not in LASTING and bool(FIGURE.fullmatch(str(answer.value)))


def _fits(answer: Parameter, span: Vintage) -> bool:
    """A stock is that of one day."""
    starts, ends = answer.first_day == span.start, answer.last_day == span.end
    return {"opening_stock": starts, "closing_stock": ends}.get(answer.field, starts and ends)


@dataclass
class TypedAnswers:
    holding: list[Parameter] = field(default_factory=list)
    outdated: list[Parameter] = field(default_factory=list)  # figures for other days, to be asked again


def given_for(span: Vintage, answers: Iterable[Parameter]) -> TypedAnswers:
    """Of each question's answers, the last that was saved, unless it is a figure for other days."""
    by_question: dict[object, list[Parameter]] = {}
    for answer in sorted(answers, key=lambda answer: answer.saved_at, reverse=True):
        by_question.setdefault((answer.item_id, answer.field), []).append(answer)
    given = TypedAnswers()
    for saved in by_question.values():
        latest, fitting = saved[0], next((answer for answer in saved if _fits(answer, span)), None)
        figure = next(filter(_is_of_its_days, saved), None)
        is_blank = latest.value is None and latest.origin != Origin.DELIVERIES
        if not figure or not (is_blank or latest is figure):
            given.holding.append(latest)
        elif fitting:
            given.holding.append(fitting)
        else:
            given.outdated.append(figure)
    return given
