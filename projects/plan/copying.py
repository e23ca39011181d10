"""What a new item of the plan can take from another of its kind, so that it is not typed twice."""

from collections.abc import Mapping
from dataclasses import replace

from calc.questions.model import Answer, Node, Origin, Question, QuestionKind
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput

# A figure with such an origin is a fact about one item alone.
OWN_FIGURES = (Origin.MEASURED, Origin.INVOICE, Origin.ESTIMATE)


def others_of(answer_set: AnswerSet, parent: Node, kind: str) -> list[Node]:
    """The likeliest model comes last: the newest under the same parent, or else the newest."""
    others = (node for node in answer_set.root.walk() if node.kind == kind)
    return sorted(others, key=lambda n: (n in parent.children, answer_set.items[n.id].created_at))


def may_share_name(answer_set: AnswerSet, model: Node, parent: Node) -> bool:
    """Two plants may each have a fuel called Diesel."""
    taken = {node.name for node in parent.parts(model.kind)}
    return answer_set.questionnaire.kind(model.kind).added_later and model.name not in taken


def _is_shared(question: Question, answer: Answer) -> bool:
    is_own_figure = question.kind == QuestionKind.NUMBER and answer.origin in OWN_FIGURES
    return not (question.afresh or question.opening or question.kind == QuestionKind.DATE or is_own_figure)


def answers_of(answer_set: AnswerSet, model: Node) -> dict[str, Answer]:
    """Twin sets have one rating, but each has its own nameplate."""
    return {
        question.field: replace(answer, evidence=()) if answer.origin == Origin.NAMEPLATE else answer
        for question in answer_set.questions(model)
        if (answer := model.answers.get(question.field)) and _is_shared(question, answer)
    }


def with_evidence(entries: Mapping[str, AnswerInput], copied: Mapping[str, Answer]) -> dict[str, AnswerInput]:
    """The copied documents were shown as attached, and stay so unless they were detached."""

    def kept(field: str, entry: AnswerInput) -> tuple[tuple[str, int | None], ...]:
        shown = copied[field].evidence if field in copied else ()
        return tuple((doc["id"], doc["page"]) for doc in shown if doc["id"] not in entry.detach)

    return {
        field: replace(entry, attach=kept(field, entry) + entry.attach) for field, entry in entries.items()
    }
