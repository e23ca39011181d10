"""Answers that seldom change from one vintage to the next, offered for a person to confirm."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.questions.model import Answer, Node, Origin, Question, QuestionKind
from common.canonical import fingerprint
from common.errors import Stale
from monitoring.models import Period
from monitoring.periods import data_entry
from monitoring.periods.answer_set import VintageAnswerSet, answer_set_for
from monitoring.periods.typed_totals import LASTING
from monitoring.results.runs import doubts_in_force
from phrases import _
from projects.plan.answers import AnswerInput, apply
from projects.snapshot_rows import make_row
from reference.selectors import expected_cea_year
from reference.vintages import DAY
from snapshots.schema import Row


@dataclass(frozen=True)
class Offer:
    row: Row
    entry: AnswerInput
    follows: bool
    was_doubted: bool


def answer_set_before(answer_set: VintageAnswerSet) -> VintageAnswerSet | None:
    period: Period | None = answer_set.period
    earlier = [vintage for vintage in answer_set.period.vintages if vintage.start < answer_set.span.start]
    if not earlier and (period := answer_set.period.previous):
        earlier = period.vintages
    return VintageAnswerSet(period, earlier[-1]) if period else None


def _lasts(question: Question, answer: Answer) -> bool:
    if question.afresh or question.kind in (QuestionKind.DATE, QuestionKind.METERED, QuestionKind.GRID_DATA):
        return False
    return question.kind != QuestionKind.NUMBER or answer.origin in LASTING


def _entry(
    answer_set: VintageAnswerSet, before: VintageAnswerSet, item_id: str, question: Question
) -> AnswerInput | None:
    if question.kind == QuestionKind.GRID_DATA:
        latest = expected_cea_year(answer_set.cea_years, answer_set.vintage)
        return AnswerInput(latest) if latest and (item_id, question.field) in before.stored else None
    # What is no longer asked for stays stored, but was no part of those days' data.
    node = next((node for node in before.root.walk() if node.id == item_id), None)
    field = question.follows or question.field
    if node is None or field not in node.answers or (held := before.stored.get((item_id, field))) is None:
        return None
    if question.follows:
        is_usable = before.span.end + DAY == answer_set.span.start and held.value is not None
    else:
        is_usable = _lasts(question, held) and (held.value is not None or held.origin == Origin.DELIVERIES)
    if not (is_usable and held.suits(question)):
        return None
    is_figure = question.kind == QuestionKind.NUMBER and held.origin not in (Origin.IPCC, Origin.DELIVERIES)
    attach = tuple((document["id"], document["page"]) for document in held.evidence)
    return AnswerInput(Decimal(held.value) if is_figure else held.value, held.origin, held.note, attach)


def _offered(
    answer_set: VintageAnswerSet, before: VintageAnswerSet, node: Node
) -> Iterator[tuple[Question, Row, AnswerInput]]:
    entries: dict[str, AnswerInput | None] = {}
    # One answer may call for the next.
    while new := [q for q in answer_set.questions(node) if q.field not in entries]:
        for question in new:
            held = answer_set.stored.get((node.id, question.field))
            is_answered = held and (held.value is not None or held.origin == Origin.DELIVERIES or held.note)
            entries[question.field] = None if is_answered else _entry(answer_set, before, node.id, question)
        if given := {field: entry for field, entry in entries.items() if entry}:
            node = apply(answer_set, node.id, given, lenient=True)[0]
    for question in answer_set.questions(node):
        entry, answer = entries[question.field], node.answers.get(question.field)
        if entry and answer and (answer.value is not None or answer.origin == Origin.DELIVERIES):
            yield question, make_row(node, question, answer, answer_set.vintage, answer_set.days), entry


def offers(answer_set: VintageAnswerSet) -> list[Offer]:
    """For what this vintage has yet to answer."""
    if (before := answer_set_before(answer_set)) is None:
        return []
    doubted = {(item_id, claim) for _vintage, item_id, claim in doubts_in_force(before.period)}
    return [
        Offer(row, entry, bool(question.follows), row["doubtable"] and (node.id, row["value"]) in doubted)
        for node in answer_set.root.walk()
        for question, row, entry in _offered(answer_set, before, node)
    ]


def token(offered: list[Offer]) -> str:
    return fingerprint([[offer.row["key"], offer.row["fingerprint"]] for offer in offered])


@transaction.atomic
def confirm(actor: Membership, period_id: UUID, vintage: str, keys: Collection[str], *, seen: str) -> None:
    period = data_entry.editable_period(actor, period_id)
    offered = offers(answer_set := answer_set_for(period, vintage))
    if seen != token(offered):
        raise Stale(_("These answers"))
    by_item: dict[str, dict[str, AnswerInput]] = {}
    for offer in (offer for offer in offered if offer.row["key"] in keys):
        by_item.setdefault(offer.row["item"], {})[offer.row["field"]] = offer.entry
    for item_id, entries in by_item.items():
        data_entry.save_parameters(
            actor, period_id, vintage, item_id, seen=answer_set.revision(item_id), entries=entries
        )
