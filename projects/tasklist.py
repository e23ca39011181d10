"""What is done and what is left, as the entity's task list shows it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.urls import reverse

from calc.questions.model import ROOT, ItemKind, Node
from calc.questions.procedures import has_substance
from phrases import _, joined
from projects.details import details
from projects.models import Project
from projects.plan.answer_set import AnswerSet
from projects.plan.editing import has_room, may_add


@dataclass(frozen=True)
class Task:
    title: str
    url: str
    lacks: list[str]
    started: bool = True
    caption: str = ""
    depth: int = 0
    faults: list[str] = field(default_factory=list)
    is_addition: bool = False  # an invitation to add an item, which `lacks` makes compulsory
    is_blank: bool = False  # all that it asks may be left out, and none is answered
    several_url: str = ""  # where a table adds many
    within: str = ""  # tells apart the additions that read alike

    @property
    def is_done(self) -> bool:
        return not (self.lacks or self.faults)

    @property
    def status(self) -> tuple[str, str]:
        if self.faults:
            return "blocking", _("Needs correcting")
        if not (self.lacks or self.is_blank):
            return "done", _("Done")
        return ("incomplete", _("Incomplete")) if self.started else ("draft", _("Not started"))

    @property
    def obstacles(self) -> list[str]:
        if self.is_addition:
            return self.lacks
        lacks = (
            [_("{task} still needs: {things}.").format(task=self.title, things=joined("; ", self.lacks))]
            if self.lacks
            else []
        )
        return lacks + [joined(": ", (self.title, fault)) for fault in self.faults]


def detail_tasks(project: Project) -> list[Task]:
    given = dict(details(project))

    def task(title: str, route: str, key: str, lack: str) -> Task:
        return Task(title, reverse(route, args=[project.id]), [] if given[key] else [lack], started=False)

    return [
        task(_("About the project"), "project-about", "title", _("a title")),
        task(
            _("Design document and validation"),
            "project-design",
            "design_document",
            _("the document and validator"),
        ),
        task(_("Crediting period"), "project-crediting", "crediting_start", _("its first and last days")),
        task(
            _("Yearly estimates"), "project-estimates", "estimates", _("the tonnes for each crediting year")
        ),
    ]


def with_article(kind: ItemKind) -> str:
    return (_("an {kind}") if kind.name[0] in "aeio" else _("a {kind}")).format(kind=kind.name)


def plan_url(answer_set: AnswerSet, route: str, *parts: object, **query: str) -> str:
    """A page of the plan, in the answer set's version."""
    given = urlencode({"plan": answer_set.version, **query} if answer_set.has_other_versions else query)
    return reverse(route, args=[answer_set.project.id, *parts]) + (given and f"?{given}")


def plan_tasks(
    answer_set: AnswerSet, node: Node | None = None, depth: int = 0, *, to_register: bool = False
) -> Iterator[Task]:
    node = node or answer_set.root
    if node.kind != ROOT:
        url = plan_url(answer_set, "plan-item", node.id)
        kind = answer_set.questionnaire.kind(node.kind)
        faults = [fault for found in answer_set.faults_of(node.id).values() for fault in found]
        lacks, is_started = answer_set.lacking(node), bool(node.answers) or not kind.is_preset
        lacks += answer_set.awaiting_evidence(node) if to_register else []
        # One that every project starts with may have nothing for this one to plan.
        if not kind.is_preset or answer_set.questions(node) or answer_set.questionnaire.parts(node):
            yield Task(node.name, url, lacks, is_started, kind.name, depth - 1, faults)
    # Optional kinds that are not in use come last, where they do not read as steps to take.
    for part in sorted(
        answer_set.questionnaire.parts(node), key=lambda p: not (p.required or node.parts(p.kind))
    ):
        kind = answer_set.questionnaire.kind(part.kind)
        for child in node.parts(part.kind):
            yield from plan_tasks(answer_set, child, depth + 1, to_register=to_register)
        if may_add(answer_set, part.kind) and has_room(node, part):
            is_first, within = not node.parts(part.kind), _("the plan") if node.kind == ROOT else node.name
            yield Task(
                _("Add {kind}").format(kind=with_article(kind))
                if is_first
                else _("Add another {kind}").format(kind=kind.name),
                plan_url(answer_set, "plan-add", node.id, part.kind),
                [_("Add {kind} to {within}.").format(kind=with_article(kind), within=within)]
                if is_first and part.required
                else [],
                started=False,
                caption=kind.help if is_first and (part.required or not depth) else "",
                depth=depth,
                is_addition=True,
                several_url=plan_url(answer_set, "plan-add-several", node.id, kind.id)
                if kind.in_numbers
                else "",
                within="" if node.kind == ROOT else node.name,
            )


def is_empty(answer_set: AnswerSet) -> bool:
    return not has_substance(answer_set.root)


def plan_obstacles(answer_set: AnswerSet, *, to_register: bool = False) -> list[str]:
    if is_empty(answer_set):
        return [_("The monitoring plan is empty. Add what the project generates or consumes.")]
    return [
        obstacle for task in plan_tasks(answer_set, to_register=to_register) for obstacle in task.obstacles
    ]
