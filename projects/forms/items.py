"""A table that adds many items of one kind, such as a wind farm's turbines."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms
from django.http import QueryDict

from calc.questions.model import Answer, ItemKind, Node
from common.errors import Refused
from common.table_forms import GridForm
from phrases import _
from projects.forms.questions import value_field
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput

ROWS = 6


class ItemsForm(GridForm):
    def __init__(
        self,
        data: QueryDict | None,
        *,
        answer_set: AnswerSet,
        parent: Node,
        kind: ItemKind,
        usual: Mapping[str, Answer],
    ) -> None:
        super().__init__(data)
        self.answer_set, self.kind = answer_set, kind
        self.questions = answer_set.questions(Node("", kind.id, "", parent=parent))
        self.lay_out([{field: answer.value for field, answer in usual.items()}, *[{}] * (ROWS - 1)])

    def columns(self) -> dict[str, forms.Field]:
        name = forms.CharField(label=self.kind.name_label, max_length=100)
        return {"name": name, **{q.field: value_field(self.answer_set, q) for q in self.questions}}

    def clean(self) -> None:
        for index in range(self.length):
            is_touched = any(f"{name}-{index}" in self.changed_data for name in self.names)
            if is_touched and "name" not in self.row(index) and f"name-{index}" not in self.errors:
                self.add_error(f"name-{index}", _("Give it a name, or empty its row."))
        if not (self.errors or self.rows()):
            self.add_error("name-0", _("Name at least one {kind}.").format(kind=self.kind.name))

    def rows(self) -> dict[int, tuple[str, dict[str, AnswerInput]]]:
        found = {}
        above: dict[str, Any] = {}
        for index in range(self.length):
            above |= (row := self.row(index))
            if "name" in row:
                found[index] = row["name"], {q.field: AnswerInput(above.get(q.field)) for q in self.questions}
        return found

    @contextmanager
    def showing_refusals_in(self, index: int) -> Iterator[None]:
        try:
            yield
        except Refused as refusal:
            cell = f"{refusal.field}-{index}"
            if cell in self.fields or not self.non_field_errors():
                self.add_error(cell if cell in self.fields else None, str(refusal))
