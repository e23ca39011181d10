"""What meter files and tables of deliveries share: a file, and the questions that reading it raises."""

from collections.abc import Iterable
from typing import Any

from django import forms
from rest_framework import serializers

from api.calls import Call
from api.errors import Failure
from api.request_serializers import AnyField, optional
from api.response_serializers import ResponseSerializer, seen_token, text, texts
from common.errors import find
from evidence.models import Evidence
from importers.errors import Problem
from monitoring.metering.meter_files import KEEP, REMOVE
from monitoring.views.item_page import ItemPage


class FileAnswer(ResponseSerializer):
    option = text()
    value = text()
    label = text()  # type: ignore[assignment]


class FileQuestion(ResponseSerializer):
    option = text("The option that answers it. Empty if the file itself is at fault.")
    message = serializers.CharField()
    choices = texts("Empty where the answer is typed.")
    row = serializers.IntegerField(default=None, allow_null=True, help_text="That it is about.")
    answers = FileAnswer(many=True, default=list, help_text="Ways to answer it, by this or another option.")


class Preview(ResponseSerializer):
    questions = FileQuestion(many=True, help_text="The file can be saved only once there is none.")
    warnings = texts(default=list)
    seen = seen_token()


def rest_field() -> AnyField:
    return optional(
        serializers.ChoiceField,
        [(REMOVE, "The earlier file was the wrong one"), (KEEP, "The rest of it is right")],
        help_text="What becomes of the rest of an earlier file that this one corrects in part.",
    )


def file_of(call: Call, item_page: ItemPage) -> Evidence:
    return find(item_page.answer_set.project.documents.select_related("blob"), id=call.route["file"])


def question(form: forms.Form | None, option: str, message: str) -> dict[str, Any]:
    choices = getattr(form.fields.get(option), "choices", ()) if form else ()
    return {"option": option, "message": message, "choices": [value for value, _ in choices if value]}


def questions_in(form: forms.Form | None, problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [
        question(form, problem.option or "", problem.message)
        | {"row": problem.row, "answers": problem.answers}
        for problem in problems
    ]


def refuse_if_asked(questions: list[dict[str, Any]]) -> None:
    if questions:
        raise Failure(400, *((asked["option"], asked["message"]) for asked in questions))
