"""What the meters of a plan are used for, so that `calc.meter_sharing` can compare them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from datetime import date

from calc.meter_serials import serial_key
from calc.meter_sharing import SOME, WHOLE, Excess, MeterUse, Taken, excesses
from calc.parsing.periods import Period
from calc.questions.meters import METER
from calc.questions.model import Node, Question, QuestionKind, Questionnaire, Stage
from phrases import _


def days_in_service(meter: Node, within: Period) -> Period | None:
    first = date.fromisoformat(meter["from"]) if meter["from"] else date.min
    last = date.fromisoformat(meter["to"]) if meter["to"] else date.max
    return Period(first, last).within(within)


def metered_questions(questionnaire: Questionnaire, point: Node) -> list[Question]:
    return [q for q in questionnaire.questions(point, Stage.PERIOD) if q.kind == QuestionKind.METERED]


def repeated_meters(root: Node) -> list[tuple[Node, Node]]:
    """Each meter whose serial number another has too, after the item that it measures."""
    meters = [(point, meter) for point in root.walk() for meter in point.parts(METER.id)]
    times = Counter(serial_key(meter.name) for __, meter in meters)
    return [(point, meter) for point, meter in meters if times[serial_key(meter.name)] > 1]


def uses_of(
    questionnaire: Questionnaire,
    root: Node,
    within: Period,
    taken: Callable[[Node, Question, Period], Sequence[Taken]],
) -> Iterator[tuple[MeterUse, Node, Question]]:
    """Of the repeated meters. `taken` gives the shares that a quantity takes of its meter's days."""
    for point, meter in repeated_meters(root):
        if (days := days_in_service(meter, within)) is None:
            continue
        whole = point.parent if point["sign"] and point.parent else point
        # Nothing is used up by reading a level, so one analyser may serve several quantities.
        for question in (q for q in metered_questions(questionnaire, point) if not q.is_intensive):
            use = MeterUse(
                serial=meter.name,
                name=_("{item} ({quantity})").format(item=point.name, quantity=question.label.lower()),
                total=f"{whole.id}.{question.field}",
                in_service=days,
                taken=taken(point, question, days),
                is_high_side=question.is_high_side,
                is_export=question.direction == "export",
                is_subtracted=point["sign"] == "subtract",
                unit=question.unit,
            )
            yield use, point, question


def planned_excesses(questionnaire: Questionnaire, root: Node, crediting: Period) -> list[Excess]:
    """Before there is any reading, and so any share of a pooled meter."""

    def taken(point: Node, question: Question, days: Period) -> list[Taken]:
        return [(days, SOME if question.pooled else WHOLE)]

    return excesses(use for use, *__ in uses_of(questionnaire, root, crediting, taken))
