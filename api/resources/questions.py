"""An item's questions as a program reads them, and its answers as the services take them."""

from collections.abc import Mapping
from typing import Any

from django import forms
from rest_framework import serializers

from api.errors import invalid
from api.request_serializers import (
    AnyField,
    DecimalTextField,
    IdField,
    IsoDateField,
    RequestSerializer,
    long_text,
    many,
    optional,
    page_number,
)
from api.response_serializers import (
    Citation,
    ResponseSerializer,
    decimal,
    obstacle_list,
    seen_token,
    text,
    texts,
)
from calc.questions import model
from calc.questions.model import Node, Origin, QuestionKind
from common import formats
from common.errors import Refused
from projects.forms.questions import LOOKED_UP, value_field
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput, to_answer
from projects.snapshot_rows import heading, shown

STRICTLY: dict[QuestionKind, type[AnyField]] = {
    QuestionKind.NUMBER: DecimalTextField,
    QuestionKind.DATE: IsoDateField,
}


class Choice(ResponseSerializer):
    value = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    help = text(default="")
    refusal = text("Why the rulebook cannot be used with this answer.", default="")
    objection = text("Why it falls short of the clause. It can be saved, and blocks.", default="")


class Answer(ResponseSerializer):
    value = serializers.CharField(allow_null=True, help_text="Null where its origin supplies it.")
    origin = text()
    note = text()
    evidence = Citation(many=True, help_text="What was attached to it.")
    shown = text("The value in use, in words.")


class Question(ResponseSerializer):
    field = serializers.CharField(help_text="Its name under `answers`.")
    label = serializers.CharField()  # type: ignore[assignment]
    prompt = text()
    help = text()
    clause = text()
    kind = serializers.ChoiceField(
        [kind.value for kind in QuestionKind], help_text="`metered` comes from readings."
    )
    unit = text()
    choices = Choice(many=True)
    origins = texts("Where the value may come from.")
    minimum = decimal(allow_null=True)
    maximum = decimal(allow_null=True)
    whole = serializers.BooleanField()
    optional = serializers.BooleanField()
    justification = text("If set, the answer needs a note that says this.")
    evidence = text("The document that a verifier expects.")
    direction = text("Of a metered quantity.")
    is_intensive = serializers.BooleanField(
        help_text="Its readings are never added up: its answer is their mean."
    )
    estimates = Choice(many=True, help_text="The ways in which a reading may be estimated.")
    is_fixed = serializers.BooleanField(help_text="For the crediting period.")
    answer = Answer()


class Item(ResponseSerializer):
    id = serializers.UUIDField()
    kind = serializers.CharField()
    name = serializers.CharField()
    heading = serializers.CharField()
    parent = serializers.UUIDField(allow_null=True)  # type: ignore[assignment]
    questions = Question(many=True, help_text="Those that its answers so far call for.")
    lacks = obstacle_list()
    seen = seen_token()


def _stored(answer_set: AnswerSet, item_id: str, question: model.Question) -> model.Answer:
    held = answer_set.stored.get((item_id, question.field)) or model.Answer(None, "")
    origin = held.origin if held.suits(question) else ""
    value = held.value if origin and origin not in LOOKED_UP else None
    return model.Answer(value, origin, held.note, held.evidence)


def _question(answer_set: AnswerSet, node: Node, question: model.Question) -> dict[str, Any]:
    in_use, is_number = node[question.field], question.kind == QuestionKind.NUMBER
    offered = [{"value": value, "label": label} for value, label in answer_set.choices(question)]
    answer = {
        **vars(_stored(answer_set, node.id, question)),
        "shown": shown(question, in_use) if in_use else "",
    }
    if question.kind == QuestionKind.METERED:
        answer["value"] = in_use and in_use["total"]
        if in_use and any("bill" in reading for reading in in_use["readings"]):
            answer["origin"] = Origin.INVOICE
    return {
        **vars(question),
        "choices": question.choices or offered,
        "minimum": formats.plain(question.minimum) if is_number or question.is_intensive else None,
        "maximum": None if question.maximum is None else formats.plain(question.maximum),
        "is_fixed": answer_set.is_fixed(node, question),
        "answer": answer,
    }


def presented(answer_set: AnswerSet, node: Node) -> dict[str, Any]:
    return {
        "id": node.id,
        "kind": node.kind,
        "name": node.name,
        "heading": heading(node),
        "parent": node.parent and node.parent.id,
        "questions": [_question(answer_set, node, question) for question in answer_set.questions(node)],
        "lacks": answer_set.lacking(node),
        "seen": answer_set.revision(node.id),
    }


class Cite(RequestSerializer):
    id = IdField(help_text="Of a document uploaded to this project.")
    page = page_number()


class NewAnswer(RequestSerializer):
    """What you leave out stays as it is."""

    value = optional(serializers.CharField, allow_null=True, allow_blank=True, help_text="Null clears it.")
    unit = optional(
        serializers.CharField, help_text="If given, it must be the question's. None is converted."
    )
    origin = optional(serializers.ChoiceField, [origin.value for origin in Origin])
    note = long_text("For the verifier", required=False)
    evidence = many(Cite, 200, required=False, help_text="All that is to be attached.")


def answers_field() -> AnyField:
    return optional(serializers.DictField, child=NewAnswer(), help_text="By each question's `field`.")


def _value(answer_set: AnswerSet, question: model.Question, typed: str | None) -> Any:
    if not typed:
        return None
    if question.kind == QuestionKind.METERED:
        raise Refused("This is the total of the item's readings. Send those instead.")
    if question.is_worked_out:
        raise Refused("Satyapan tests this condition itself. Send only its note and evidence.")
    try:
        if question.kind in STRICTLY:
            STRICTLY[question.kind]().run_validation(typed)
        return value_field(answer_set, question).clean(typed)
    except serializers.ValidationError as fault:
        raise Refused(*map(str, fault.detail)) from fault
    except forms.ValidationError as fault:
        offered = ", ".join(value for value, _ in answer_set.choices(question))
        raise Refused(*([f"Choose one of: {offered}."] if offered else fault.messages)) from fault


def _check_unit(before: model.Answer | None, question: model.Question, value: Any, unit: str | None) -> None:
    if unit is not None and unit != question.unit:
        raise Refused(f"This is asked in {question.unit or 'no unit'}, not {unit}. Convert it first.")
    is_same_figure = (
        question.kind == QuestionKind.NUMBER and before and value and before.value == formats.plain(value)
    )
    if is_same_figure and before and before.unit != question.unit and unit is None:
        raise Refused(f"The unit is now {question.unit}. Check this figure, and send it with that `unit`.")


def _entry(
    answer_set: AnswerSet, item_id: str, question: model.Question, given: Mapping[str, Any]
) -> AnswerInput:
    held = _stored(answer_set, item_id, question)
    is_kept = held.origin in question.origins and not (held.origin in LOOKED_UP and "value" in given)
    origin = given.get("origin", held.origin if is_kept else "")
    if origin in LOOKED_UP and given.get("value"):
        raise Refused(f"The origin “{origin}” supplies the value. Leave the value out, or name another.")
    value = _value(answer_set, question, given.get("value", held.value))
    _check_unit(answer_set.stored.get((item_id, question.field)), question, value, given.get("unit"))
    attach = tuple((str(cite["id"]), cite.get("page")) for cite in given.get("evidence", ()))
    before = {document["id"] for document in held.evidence} if "evidence" in given else set()
    return AnswerInput(
        value, origin, given.get("note", held.note), attach, frozenset(before - dict(attach).keys())
    )


def entries_of(
    answer_set: AnswerSet, item_id: str, given: Mapping[str, Mapping[str, Any]]
) -> dict[str, AnswerInput]:
    """One answer may call for the next, so they are read in the order of the questions."""
    entries: dict[str, AnswerInput] = {}
    taken: dict[tuple[str, str], model.Answer] = {}
    while True:
        node = answer_set.node(item_id, taken)
        asked = answer_set.questions(node)
        question = next((q for q in asked if q.field in given and q.field not in entries), None)
        if question is None:
            break
        name = question.field
        try:
            entries[name] = _entry(answer_set, item_id, question, given[name])
            taken[item_id, name] = to_answer(answer_set, item_id, question, entries[name])
            if answer_set.is_fixed(node, question) and taken[item_id, name].value != node[name]:
                raise Refused(f"This is fixed. {answer_set.why_fixed(question)}")
        except Refused as refusal:
            raise invalid(f"answers.{name}", str(refusal)) from refusal
    fields = [question.field for question in asked]
    for name in (name for name in given if name not in fields):
        raise invalid(f"answers.{name}", f"This item is not asked that. It is asked: {', '.join(fields)}.")
    return entries
