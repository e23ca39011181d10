"""Short ways to state a question."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from calc.questions.model import YES_NO, Choice, Question, QuestionKind, Stage
from calc.topics import Topic
from phrases import _

Clause = Topic | str


def option(field: str, label: str, clause: Clause, prompt: str, *choices: Choice, **more: Any) -> Question:
    """A choice of the monitoring plan, fixed once registered. With no choices given, yes or no."""
    return replace(fact(field, label, clause, prompt, *choices, **more), option=True)


def fact(field: str, label: str, clause: Clause, prompt: str, *choices: Choice, **more: Any) -> Question:
    return Question(
        field, label, QuestionKind.CHOICE, Stage.PLAN, clause, prompt, choices=choices or YES_NO, **more
    )


def each_period(
    field: str, label: str, clause: Clause, prompt: str, *choices: Choice, **more: Any
) -> Question:
    return replace(fact(field, label, clause, prompt, *choices, **more), stage=Stage.PERIOD)


def condition(field: str, label: str, clause: Clause, prompt: str, *, must_be: str, **more: Any) -> Question:
    """A yes or no on which the methodology's use depends."""
    refusal = _(
        "This methodology cannot be used with that answer. Leave this out, or use another methodology."
    )
    choices = (choice if choice.value == must_be else replace(choice, refusal=refusal) for choice in YES_NO)
    return option(field, label, clause, prompt, *choices, **more)


def requirement(
    field: str, label: str, clause: Clause, prompt: str, *, must_be: str, otherwise: str, **more: Any
) -> Question:
    """A yes or no that a clause demands. The other answer can be saved, since it may be the true one."""
    choices = (
        choice if choice.value == must_be else replace(choice, objection=otherwise) for choice in YES_NO
    )
    return fact(field, label, clause, prompt, *choices, **more)


def proof(document: str, *, if_so: bool = True) -> dict[str, Any]:
    """The settings of a question whose clause demands a document."""
    return {"evidence": document, "needs_evidence": True} if if_so else {}


def text(field: str, label: str, clause: Clause, **more: Any) -> Question:
    return Question(field, label, QuestionKind.TEXT, Stage.PLAN, clause, **more)


def number(field: str, label: str, stage: Stage, clause: Clause, unit: str, **more: Any) -> Question:
    return Question(field, label, QuestionKind.NUMBER, stage, clause, unit=unit, **more)


def per_cent(field: str, label: str, stage: Stage, clause: Clause, **more: Any) -> Question:
    limits = {"smallest": Decimal("1.01"), "maximum": Decimal(100)}
    return number(field, label, stage, clause, "%", **(limits | more))


def day(field: str, label: str, clause: Clause, **more: Any) -> Question:
    return Question(field, label, QuestionKind.DATE, Stage.PLAN, clause, **more)
