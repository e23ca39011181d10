"""Checking and storing answers, for the monitoring plan and for a period alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import timezone

from calc.questions.model import Answer, Node, Origin, Question, QuestionKind
from common import formats
from common.errors import Refused, Stale
from phrases import _
from projects.plan.answer_set import AnswerSet
from projects.snapshot_rows import cited

YEARS = range(1990, 2201)
SUPPLIED = (Origin.DELIVERIES, Origin.WORKED_OUT)  # such a value is never stored


@dataclass(frozen=True)
class AnswerInput:
    """What a person gives for one question. A value of None clears it."""

    value: Decimal | date | int | str | None = None
    origin: str = ""
    note: str = ""
    attach: tuple[tuple[str, int | None], ...] = ()  # a project document's id, and a page
    detach: frozenset[str] = frozenset()


def _number(question: Question, value: Decimal) -> str:
    low, high, unit = question.minimum, question.maximum, question.unit
    if value < low or (high is not None and value > high):
        limits = (
            _("from {low} to {high}").format(low=low, high=formats.number(high))
            if high is not None
            else _("of {low} or more").format(low=low)
        )
        raise Refused(
            _("Enter a number {limits}, in {unit}.").format(limits=limits, unit=unit)
            if unit
            else _("Enter a number {limits}.").format(limits=limits),
            field=question.field,
        )
    if 0 < value < question.smallest:
        meant = formats.number(value * 100)
        raise Refused(
            _("This is asked in per cent. For {meant}%, enter {meant}.").format(meant=meant),
            field=question.field,
        )
    if question.whole and value != int(value):
        raise Refused(_("Enter a whole number."), field=question.field)
    if question.nonzero and not value:
        raise Refused(_("Enter a number above 0."), field=question.field)
    return formats.plain(value)


def _value(answer_set: AnswerSet, question: Question, value: Any) -> str:
    match question.kind:
        case QuestionKind.NUMBER:
            return _number(question, Decimal(value))
        case QuestionKind.DATE if question.past and str(value) > timezone.localdate().isoformat():
            raise Refused(_("This date is still to come. Check it, and its year."), field=question.field)
        case QuestionKind.YEAR if int(value) not in YEARS:
            raise Refused(_("Enter the year in full, such as 2024."), field=question.field)
        case QuestionKind.CHOICE | QuestionKind.GRID_DATA if value not in dict(answer_set.choices(question)):
            raise Refused(_("Choose one of the answers offered."), field=question.field)
    if (choice := question.choice(value)) and choice.refusal:
        raise Refused(choice.refusal, field=question.field)
    return str(value)


def _origin(question: Question, entry: AnswerInput) -> str:
    if (choice := question.choice(entry.value)) and choice.origin:
        return choice.origin
    if entry.origin in question.origins:
        return entry.origin
    if entry.origin or (Origin.IPCC in question.origins and entry.value is not None):
        raise Refused(_("Say where this value comes from."), field=question.field)
    return question.origins[0]


def to_answer(answer_set: AnswerSet, item_id: str, question: Question, entry: AnswerInput) -> Answer:
    origin = _origin(question, entry)
    value: str | None = None
    if origin == Origin.IPCC:
        value = Origin.IPCC
    elif entry.value is not None and question.kind != QuestionKind.METERED and origin not in SUPPLIED:
        value = _value(answer_set, question, entry.value)
    before = answer_set.stored.get((item_id, question.field))
    evidence = {
        doc["id"]: doc for doc in (before.evidence if before else ()) if doc["id"] not in entry.detach
    }
    for document_id, page in entry.attach:
        if document_id not in answer_set.documents:
            raise Refused(_("Choose one of this project's documents."), field=question.field)
        evidence[document_id] = cited(answer_set.documents[document_id], page)
    return Answer(value, origin, entry.note, tuple(evidence.values()), question.unit)


def apply(
    answer_set: AnswerSet, item_id: str, entries: Mapping[str, AnswerInput], *, lenient: bool = False
) -> tuple[Node, dict[tuple[str, str], Answer]]:
    """The item as it would stand, and the answers taken. Entries that nothing asks for are left out.

    One answer may call for the next, so the questions are read again until none is new.
    """
    taken: dict[tuple[str, str], Answer] = {}
    while True:
        node = answer_set.node(item_id, taken)
        waiting = (
            q for q in answer_set.questions(node) if q.field in entries and (item_id, q.field) not in taken
        )
        question = next(waiting, None)
        if question is None:
            return node, taken
        try:
            answer = to_answer(answer_set, item_id, question, entries[question.field])
        except Refused:
            if not lenient:
                raise
            answer = Answer(None)
        if answer_set.is_fixed(node, question) and answer.value != node[question.field]:
            if not lenient:
                raise Refused(
                    _("This is fixed for the crediting period. {why_fixed}").format(
                        why_fixed=answer_set.why_fixed(question)
                    ),
                    field=question.field,
                )
            answer = node.answers.get(question.field) or Answer(None)
        taken[item_id, question.field] = answer


def columns(answer: Answer) -> dict[str, Any]:
    return {
        "value": answer.value,
        "unit": answer.unit,
        "origin": answer.origin,
        "note": answer.note,
        "citations": [{"id": doc["id"], "page": doc["page"]} for doc in answer.evidence],
    }


def store(
    answer_set: AnswerSet, item_id: str, entries: Mapping[str, AnswerInput], seen: str
) -> dict[str, Any]:
    """Save an item's answers, and give those that changed. The caller holds the project's lock."""
    name = answer_set.node(item_id).name
    if seen != answer_set.revision(item_id):
        raise Stale(name)
    changed = {}
    node, taken = apply(answer_set, item_id, entries)
    openings = {question.field for question in answer_set.questions(node) if question.opening}
    optional = {question.field for question in answer_set.questions(node) if question.optional}
    restated = {q.field for q in answer_set.questions(node) if answer_set.is_carried_over(node, q)}
    for (__, field), answer in taken.items():
        # Leaving an optional figure blank is an answer for the new days too.
        is_answered = (item_id, field) in answer_set.outdated and field in optional
        if is_answered or field in restated or answer != answer_set.stored.get((item_id, field)):
            changed[field] = columns(answer)
            answer_set.write(item_id, field, changed[field], is_opening=field in openings)
    return changed
