"""The form for one item's questions. Every rulebook's plan and period pages are this one form."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict

from calc.questions.model import Answer, Origin, Question, QuestionKind
from calc.questions.terms import terms_in
from common import formats
from common.canonical import fingerprint
from common.errors import Refused
from common.forms import DayField, FilesField, LongTextField, NumberField, PageField, SeenForm
from evidence.models import Evidence
from phrases import _
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import SUPPLIED, AnswerInput, apply, to_answer
from projects.snapshot_rows import shown
from snapshots.words import ORIGIN_NAMES

MOST_RADIOS = 6
LOOKED_UP = (Origin.IPCC, *SUPPLIED)  # origins that supply the value themselves
UPLOAD_LABELS = {
    Evidence.Kind.INVOICE: _("Invoices or bills"),
    Evidence.Kind.CALIBRATION: _("Calibration certificates"),
    Evidence.Kind.OTHER: _("Other documents"),
}


@dataclass(frozen=True)
class QuestionFieldset:
    """One question as the page lays it out."""

    question: Question
    answer: Answer
    attached: Sequence[Mapping[str, Any]]
    id: str
    fields: dict[str, forms.BoundField]
    uploads: list[forms.BoundField]
    fixed_as: str
    why_fixed: str
    faults: Sequence[str]
    objection: str
    terms: Mapping[str, str]
    outdated: str

    @property
    def is_open(self) -> bool:
        has_errors = any(field.errors for name, field in self.fields.items() if name != "value")
        has_errors = has_errors or any(field.errors for field in self.uploads)
        has_note = bool(self.answer.note and not self.question.justification)
        is_certificate = self.question.is_calibration and self.question.kind == QuestionKind.DATE
        is_asked = bool(self.question.justification) or self.question.needs_evidence or is_certificate
        is_asked = is_asked and not self.question.design_page
        return is_asked or bool(self.attached) or has_note or has_errors

    @property
    def options(self) -> Iterator[tuple[Any, str]]:
        """Each radio button, with its help."""
        return zip(self.fields["value"], (choice.help for choice in self.question.choices), strict=True)

    @property
    def from_ipcc(self) -> bool:
        return self.answer.origin == Origin.IPCC

    @property
    def from_bills(self) -> bool:
        readings = (
            self.answer.value["readings"]
            if self.question.kind == QuestionKind.METERED and self.answer.value
            else ()
        )
        return any("bill" in reading for reading in readings)

    @property
    def from_deliveries(self) -> bool:
        return self.answer.origin == Origin.DELIVERIES and Origin.DELIVERIES in self.question.origins


def _upload_kinds(question: Question) -> Iterator[Evidence.Kind]:
    if Origin.INVOICE in question.origins:
        yield Evidence.Kind.INVOICE
    if question.is_calibration:
        yield Evidence.Kind.CALIBRATION
    yield Evidence.Kind.OTHER


def value_field(answer_set: AnswerSet, question: Question) -> forms.Field:
    label = question.prompt or question.label
    common: dict[str, Any] = {"label": label, "help_text": question.help, "required": False}
    choices = answer_set.choices(question)
    match question.kind:
        case QuestionKind.NUMBER:
            return NumberField(unit=question.unit, **common)
        case QuestionKind.YEAR:
            return forms.IntegerField(
                widget=forms.TextInput({"inputmode": "numeric", "class": "short"}), **common
            )
        case QuestionKind.TEXT if question.is_long:
            return LongTextField(rows=4, **common)
        case QuestionKind.DATE:
            return DayField(**common)
        case QuestionKind.CHOICE if len(choices) <= MOST_RADIOS:
            return forms.ChoiceField(choices=choices, widget=forms.RadioSelect, **common)
        case QuestionKind.CHOICE | QuestionKind.GRID_DATA:
            return forms.ChoiceField(choices=[("", _("Choose one")), *choices], **common)
    return forms.CharField(max_length=200, **common)


class QuestionForm(SeenForm):
    template_name = "forms/questions.html"

    def __init__(
        self,
        data: QueryDict | None,
        files: "MultiValueDict[str, Any] | None",
        *,
        answer_set: AnswerSet,
        item_id: str,
        ask_name: bool = False,
        faults: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        self.answer_set, self.item_id, self.faults = answer_set, item_id, faults or {}
        self.node = answer_set.node(item_id)
        # By question, the files that came with the form. They stay chosen if it has to be sent again.
        self.uploaded: dict[str, list[str]] = {}
        # The questions that were on the page. Any other keeps its stored answer.
        self.asked = set(data.getlist("asked")) if data else set()
        super().__init__(data.copy() if data else None, files)
        self.initial = {"seen": answer_set.revision(item_id), "name": self.node.name}
        if ask_name:
            kind = answer_set.questionnaire.kind(self.node.kind)
            self.fields["name"] = forms.CharField(
                label=kind.name_label,
                max_length=100,
                help_text="" if kind.usual_name else _("Such as “{example}”.").format(example=kind.example),
            )
            self.initial["name"] = self.node.name or kind.usual_name
        self.questions: list[Question] = []
        while (questions := answer_set.questions(self.node)) != self.questions:
            self.questions = questions
            self.fields = {name: field for name, field in self.fields.items() if name in ("seen", "name")}
            for question in questions:
                self._add(question)
            if data:
                typed = {q.field: self._typed(q) for q in questions if q.field in self.asked}
                self.node = apply(answer_set, item_id, typed, lenient=True)[0]

    def _stored(self, question: Question) -> Answer:
        answer = self.answer_set.stored.get((self.item_id, question.field))
        if answer is None:
            return Answer(None, "")
        return answer if answer.suits(question) else replace(answer, value=None, origin="")

    def _add(self, question: Question) -> None:
        name, stored = question.field, self._stored(question)
        fields = {name: value_field(self.answer_set, question)}
        fields[name].disabled = self.answer_set.is_fixed(self.node, question)
        if len(question.origins) > 1:
            origins = [(origin.value, ORIGIN_NAMES[origin]) for origin in question.origins]
            if Origin.IPCC in question.origins:
                origins = [
                    (key, _("National default") if key == Origin.DEFAULT else text) for key, text in origins
                ]
            fields[f"{name}-origin"] = forms.ChoiceField(
                label=_("Origin"), choices=origins, widget=forms.RadioSelect, required=False
            )
        fields[f"{name}-note"] = LongTextField(
            label=question.justification or _("Note for the verifier"), required=False, rows=2
        )
        for kind in (kinds := list(_upload_kinds(question))):
            label = UPLOAD_LABELS[kind] if kinds[1:] else _("Documents")
            fields[f"{name}-{kind}"] = FilesField(label=label, required=False)
        if documents := [(key, document.name) for key, document in self.answer_set.documents.items()]:
            fields[f"{name}-reuse"] = forms.ChoiceField(
                label=_("Or one already uploaded"), choices=[("", _("None")), *documents], required=False
            )
        fields[f"{name}-page"] = PageField(label=_("Page, in a long document"))
        self.fields |= fields
        default_origin = "" if Origin.IPCC in question.origins else question.origins[0]
        value = (
            date.fromisoformat(stored.value)
            if stored.value and question.kind == QuestionKind.DATE
            else stored.value
        )
        initial = {
            name: None if stored.origin == Origin.IPCC else value or question.default or None,
            f"{name}-origin": stored.origin or default_origin,
            f"{name}-note": stored.note,
        }
        self.initial = {**self.initial, **initial}
        if self.is_bound and name not in self.asked:
            self.renew(**{key: value for key, value in initial.items() if value})

    def _read(self, name: str) -> Any:
        """A field's value, or None if it is absent or unreadable."""
        if name not in self.fields:
            return None
        field = self.fields[name]
        try:
            value = field.clean(self.initial[name] if field.disabled else self.data.get(name))
        except forms.ValidationError:
            return None
        return None if value == "" else value

    def _typed(self, question: Question) -> AnswerInput:
        name = question.field
        return AnswerInput(
            self._read(name), self._read(f"{name}-origin") or "", self._read(f"{name}-note") or ""
        )

    def entries(self, upload: Callable[[Any, str], Evidence]) -> dict[str, AnswerInput]:
        """All that can be saved. A question with an error keeps its stored value, and gains the rest."""
        self.full_clean()
        entries = {}
        for question in (question for question in self.questions if question.field in self.asked):
            name, entry, stored = question.field, self._typed(question), self._stored(question)
            with self.showing_refusals():
                to_answer(self.answer_set, self.item_id, question, entry)
            if self._changes_unit_alone(question, entry):
                self.add_error(
                    name,
                    _("The unit is now {unit}. Check this figure, and save again.").format(
                        unit=question.unit
                    ),
                )
            if name in self.errors:
                entry = replace(entry, value=stored.value, origin=stored.origin)
            if f"{name}-note" in self.errors:
                entry = replace(entry, note=stored.note)
            page = self.cleaned_data.get(f"{name}-page")
            held = self.data.getlist(f"{name}-uploaded")  # type: ignore[attr-defined]
            self.uploaded[name] = [*held, *self._upload(question, upload)]
            documents = [self.cleaned_data.get(f"{name}-reuse"), *self.uploaded[name]]
            attach = tuple((document, page) for document in documents if document) or self._design(question)
            detach = frozenset(self.data.getlist(f"{name}-detach"))  # type: ignore[attr-defined]
            entries[name] = replace(entry, attach=attach, detach=detach)
        return entries

    def _design(self, question: Question) -> tuple[tuple[str, int], ...]:
        """The design document at the page just given, so that nobody has to attach it again."""
        design, field = self.answer_set.design_document_id, question.design_page
        if not (design and field):
            return ()
        page, before = self.node[field], self.answer_set.stored.get((self.item_id, field), Answer(None)).value
        return ((str(design), int(page)),) if page and page != before else ()

    def _changes_unit_alone(self, question: Question, entry: AnswerInput) -> bool:
        before = self.answer_set.stored.get((self.item_id, question.field))
        if before is None or not isinstance(entry.value, Decimal):
            return False
        return before.unit != question.unit and before.value == formats.plain(entry.value)

    def _upload(self, question: Question, upload: Callable[[Any, str], Evidence]) -> Iterator[str]:
        for kind in _upload_kinds(question):
            for file in self.cleaned_data.get(f"{question.field}-{kind}", ()):
                try:
                    document = upload(file, kind)
                    self.answer_set.documents[str(document.id)] = document
                    yield str(document.id)
                except Refused as refusal:
                    self.add_error(f"{question.field}-{kind}", refusal.message)

    @property
    def uploads_waiting(self) -> list[tuple[str, Evidence]]:
        documents = self.answer_set.documents
        return [
            (name, documents[key]) for name, keys in self.uploaded.items() for key in keys if key in documents
        ]

    def again(self, answer_set: AnswerSet, item_id: str) -> "QuestionForm":
        """This form and its errors, over what has just been saved."""
        assert isinstance(self.data, QueryDict)
        form = QuestionForm(
            self.data, None, answer_set=answer_set, item_id=item_id, ask_name="name" in self.fields
        )
        form.renew(seen=answer_set.revision(item_id))
        form.errors.clear()
        for name, errors in self.errors.items():
            form.add_error(name if name in form.fields else None, list(map(str, errors)))
        return form

    @property
    def has_new_questions(self) -> bool:
        """Whether the answers call for something that the page did not yet show."""
        unseen = (
            q for q in self.questions if q.field not in self.asked and not (q.optional or q.is_worked_out)
        )
        return any(self.node[question.field] is None for question in unseen)

    @property
    def viewed(self) -> Mapping[str, Any] | None:
        """The first document attached, to show beside the questions."""
        return next((doc for question in self.questions for doc in self._stored(question).evidence), None)

    def blocks(self) -> Iterator[QuestionFieldset]:
        explained: set[str] = set()
        for question in self.questions:
            # Words are explained once on a page, and an abbreviation wherever it stands.
            terms = {
                t: meaning for t, meaning in terms_in(question).items() if t.isupper() or t not in explained
            }
            explained |= terms.keys()
            name = question.field
            answer = self.node.answers.get(name) or self._stored(question)
            parts = {part: f"{name}-{part}" for part in ("origin", "note", "reuse", "page")} | {"value": name}
            objection = question.objection_to(answer.value)
            layout = [repr(question), answer.origin in LOOKED_UP and answer.origin, objection]
            yield QuestionFieldset(
                question,
                answer,
                self._stored(question).evidence,
                # While a question stays the same, the page keeps its node: chosen files survive a refresh.
                f"{name}-{fingerprint(layout)[:8]}",
                {part: self[field] for part, field in parts.items() if field in self.fields},
                [self[f"{name}-{kind}"] for kind in _upload_kinds(question)],
                shown(question, answer.value) if self.fields[name].disabled else "",
                self.answer_set.why_fixed(question),
                self.faults.get(name, ()),
                objection,
                terms,
                self.answer_set.outdated.get((self.item_id, name), ""),
            )
