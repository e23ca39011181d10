"""A project's items and answers, read through its rulebook's questions."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any
from uuid import UUID

from calc.questions.methodology.parameters import ELIGIBILITY
from calc.questions.model import Answer, Node, Question, QuestionKind, Setting, Stage, StartRules
from calc.questions.opening import OPENING
from common.canonical import fingerprint
from common.errors import NotFound
from phrases import _
from projects.models import Item, PlanAnswer, Project, Revision, StoredAnswer
from projects.plan.versions import CHOSEN_AT_RENEWAL, NEVER_REVISED, approved_revisions, open_revision
from projects.snapshot_rows import cited, make_row
from reference.selectors import scheme_settings, scheme_settings_at
from snapshots.schema import OutlineItem, PlanContents, Row
from snapshots.values import row_key

Answers = Mapping[tuple[str, str], Answer]


def build_tree(items: Iterable[OutlineItem], answers: Answers) -> Node:
    """Build the tree from items listed parents first."""
    nodes: dict[str, Node] = {}
    for item in items:
        node = nodes[item["id"]] = Node(
            item["id"], item["kind"], item["name"], parent=nodes.get(item["parent"] or "")
        )
        if node.parent:
            node.parent.children.append(node)
    for (item_id, field), answer in answers.items():
        if item_id in nodes:
            nodes[item_id].answers[field] = answer
    return next(iter(nodes.values()))


def outline(root: Node) -> list[OutlineItem]:
    return [
        {
            "id": node.id,
            "kind": node.kind,
            "name": node.name,
            "parent": node.parent.id if node.parent else None,
        }
        for node in root.walk()
    ]


class AnswerSet:
    """One version of the monitoring plan. A period's answer set adds one vintage's answers to it."""

    stage = Stage.PLAN
    is_enquiry = False
    vintage = ""
    days: tuple[str, ...] = ()
    outdated: Mapping[tuple[str, str], str] = {}  # why an answer that was given is asked for again

    def __init__(self, project: Project, version: int | None = None) -> None:
        """The latest approved version, unless another is named."""
        self.project, approved = project, approved_revisions(project)
        self.version = len(approved) if version is None else version
        self.revisions = approved[: self.version]
        self.has_other_versions = bool(approved or self.version)
        # The revision that this version is, while it is not yet approved.
        self.proposal: Revision | None = None
        if not 0 <= self.version <= len(approved):
            self.proposal = open_revision(project)
            if self.proposal is None or self.proposal.number != self.version:
                raise NotFound
        self.rulebook = project.rules
        self.questionnaire = self.rulebook.questionnaire
        self.items = {str(item.id): item for item in project.items.all()}
        for item in self.items.values():
            item.parent_id = item.parent_in(self.version)
        self.documents = {
            str(doc.id): doc for doc in project.documents.select_related("blob").order_by("name")
        }
        self.stored = self._load()

    def _load(self) -> dict[tuple[str, str], Answer]:
        so_far = PlanAnswer.objects.filter(item__project=self.project, version__lte=self.version)
        return self._read(so_far.order_by("version"))

    def _read(self, stored: Iterable[StoredAnswer]) -> dict[tuple[str, str], Answer]:
        return {
            (str(row.item_id), row.field): Answer(
                row.value,
                row.origin,
                row.note,
                tuple(cited(self.documents[citation["id"]], citation["page"]) for citation in row.citations),
                row.unit,
            )
            for row in stored
        }

    def is_common(self, kind: str) -> bool:
        """Whether every version shares such items: a meter or an opening position is no part of a plan."""
        return self.questionnaire.kind(kind).is_record or kind == OPENING.id

    def write(self, item_id: str, field: str, columns: dict[str, Any], *, is_opening: bool = False) -> None:
        version = 0 if is_opening or self.is_common(self.items[item_id].kind) else self.version
        PlanAnswer.objects.update_or_create(item_id=item_id, field=field, version=version, defaults=columns)

    def cite(self, item_id: str, field: str, columns: dict[str, Any], *, is_opening: bool = False) -> None:
        """Write an answer of which only the evidence has changed."""
        self.write(item_id, field, columns, is_opening=is_opening)

    def holds(self, item: Item) -> bool:
        if not item.is_in(self.version) or (self.proposal and self.is_common(item.kind)):
            return False
        return item.parent_id is None or self.holds(self.items[str(item.parent_id)])

    def tree(self, changes: Answers | None = None) -> Node:
        # Sorting by depth keeps parents first even where two clocks disagree.
        items: list[OutlineItem] = [
            {"id": key, "kind": item.kind, "name": item.name, "parent": str(item.parent_id)}
            for key, item in sorted(self.items.items(), key=lambda pair: self.depth(pair[1]))
            if self.holds(item)
        ]
        root, setting = build_tree(items, {**self.stored, **(changes or {})}), self._setting()
        for node in root.walk():
            node.setting = setting
        return self.questionnaire.settle(root)

    def _setting(self) -> Setting:
        return Setting(self.rulebook.metering, start_rules=self._start_rules)

    @cached_property
    def _start_rules(self) -> StartRules | None:
        """A registered project keeps those under which it was sent."""
        project = self.project
        if all(item.kind != ELIGIBILITY for item in self.items.values()):
            return None
        sent = project.registration if project.is_registered else None
        scheme = scheme_settings_at(sent.created_at) if sent else scheme_settings()
        return StartRules(
            scheme.earliest_project_start,
            scheme.validation_within_years,
            project.validated_on,
            project.crediting_start,
        )

    def depth(self, item: Item) -> int:
        return 0 if item.parent_id is None else 1 + self.depth(self.items[str(item.parent_id)])

    @cached_property
    def root(self) -> Node:
        return self.tree()

    def node(self, item_id: str, changes: Answers | None = None) -> Node:
        for node in (self.tree(changes) if changes else self.root).walk():
            if node.id == item_id:
                return node
        raise NotFound

    def questions(self, node: Node) -> list[Question]:
        return [self._cited(question) for question in self.questionnaire.questions(node, self.stage)]

    def _cited(self, question: Question) -> Question:
        if isinstance(question.clause, str):
            return question
        own = self.rulebook.clauses.get(question.clause, self.rulebook.name)
        return replace(question, clause=question.clause.citation or own)

    def choices(self, question: Question) -> list[tuple[str, str]]:
        return [(choice.value, choice.label) for choice in question.choices]

    def revision(self, item_id: str) -> str:
        """Changes whenever anyone changes this item's answers."""
        answers = {field: vars(answer) for (item, field), answer in self.stored.items() if item == item_id}
        return fingerprint([self.items[item_id].name, answers])

    @cached_property
    def registered(self) -> dict[str, Row]:
        """Each answer as the registry last approved it, for this version."""
        registration = self.project.registration
        if not (registration and self.project.is_registered):
            return {}
        approved: list[PlanContents] = [
            registration.snapshot,
            *(revision.snapshot for revision in self.revisions),
        ]
        return {row["key"]: row for snapshot in approved for row in snapshot["parameters"]}

    def is_fixed(self, node: Node, question: Question) -> bool:
        key, stored = (
            row_key(self.vintage, node.id, question.field),
            self.stored.get((node.id, question.field)),
        )
        if question.opening:
            return key in self.project.settled
        # A later version may have settled an option that this one has yet to answer.
        if not (question.option and stored and stored.value is not None):
            return False
        is_relied_on = key in self.project.settled or key in self.registered
        if self.is_renewal and question.field in CHOSEN_AT_RENEWAL:
            return False
        return is_relied_on and (not self.proposal or question.field in NEVER_REVISED)

    @property
    def is_renewal(self) -> bool:
        """Whether this is the plan that an open renewal of the crediting period proposes."""
        return self.proposal is not None and self.proposal.is_renewal

    @cached_property
    def _answered_here(self) -> set[tuple[str, str]]:
        own = PlanAnswer.objects.filter(item__project=self.project, version=self.version)
        return {(str(item_id), field) for item_id, field in own.values_list("item", "field")}

    def is_carried_over(self, node: Node, question: Question) -> bool:
        """An option of the last crediting period, which the renewal has yet to state afresh."""
        key = node.id, question.field
        if not (self.is_renewal and question.option and key in self.stored):
            return False
        return key not in self._answered_here and not self.is_fixed(node, question)

    @property
    def design_document_id(self) -> UUID | None:
        """Of the crediting period that this version belongs to."""
        renewals = [
            revision for revision in (*self.revisions, self.proposal) if revision and revision.is_renewal
        ]
        return renewals[-1].design_document_id if renewals else self.project.design_document_id

    def why_fixed(self, question: Question) -> str:
        if question.opening:
            return _("The registry has accepted a report that rests on it.")
        return NEVER_REVISED.get(
            question.field, _("Only a revision that the registry approves can change it.")
        )

    def awaiting_evidence(self, node: Node) -> list[str]:
        """Other evidence can wait for the verifier, but the registry decides on a project's eligibility."""
        return [
            _("{question} (evidence)").format(question=question.label)
            for question in (self.questions(node) if node.kind == ELIGIBILITY else ())
            if question.needs_evidence
            and (value := node[question.field]) is not None
            and not (question.objection_to(value) or node.answers[question.field].evidence)
        ]

    def lacking(self, node: Node) -> list[str]:
        """What is still to be given for an item, in words."""
        lacks = []
        for question in self.questions(node):
            answer = node.answers.get(question.field)
            if answer is None or answer.value is None:
                if (node.id, question.field) in self.outdated:
                    lacks.append(_("{question} (for the new dates)").format(question=question.label))
                    continue
                if question.optional:
                    continue
                lacks.append(
                    _("{question} (readings)").format(question=question.label)
                    if question.kind == QuestionKind.METERED
                    else question.label
                )
            elif self.is_carried_over(node, question):
                lacks.append(_("{question} (to confirm)").format(question=question.label))
            elif question.justification and not answer.note:
                lacks.append(_("{question} (justification)").format(question=question.label))
        return lacks

    @cached_property
    def _faults(self) -> list[tuple[tuple[str, str], str]]:
        return list(self.questionnaire.faults(self.root))

    def faults_of(self, item_id: str) -> dict[str, list[str]]:
        """By field, what is wrong with an item's answers when they are read with the others'."""
        found: dict[str, list[str]] = {}
        for (item, field), message in self._faults:
            if item == item_id:
                found.setdefault(field, []).append(message)
        return found

    def rows(self, *, with_opening: bool = True) -> list[Row]:
        """An optional question left blank has a row too: that there is no cap also needs a verdict."""
        return [
            make_row(
                node, question, node.answers.get(question.field) or Answer(None), self.vintage, self.days
            )
            for node in self.root.walk()
            for question in self.questions(node)
            if (question.optional or node[question.field] is not None)
            and (with_opening or not question.opening)
        ]


def approved_answer_sets(project: Project) -> Iterator[AnswerSet]:
    """Every version that a period may fall under, the latest first."""
    yield (latest := AnswerSet(project))
    yield from (AnswerSet(project, version) for version in reversed(range(latest.version)))


def nodes_of(project: Project, item_id: str) -> Iterator[tuple[AnswerSet, Node]]:
    """An item, in each of those versions that has it."""
    for answer_set in approved_answer_sets(project):
        yield from ((answer_set, node) for node in answer_set.root.walk() if node.id == item_id)
