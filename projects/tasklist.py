"""What is done and what is left, as the entity's task list shows it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.urls import reverse

from calc.questions.model import ROOT, ItemKind, Node
from calc.questions.procedures import has_substance
from projects.details import details
from projects.models import Project
from projects.plan import has_room, may_add
from projects.sheet import Sheet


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

    @property
    def is_done(self) -> bool:
        return not (self.lacks or self.faults)

    @property
    def status(self) -> tuple[str, str]:
        if self.faults:
            return "blocking", "Needs correcting"
        if not self.lacks:
            return "done", "Done"
        return ("incomplete", "Incomplete") if self.started else ("draft", "Not started")

    @property
    def obstacles(self) -> list[str]:
        if self.is_addition:
            return self.lacks
        lacks = [f"{self.title} still needs: {'; '.join(self.lacks)}."] if self.lacks else []
        return lacks + [f"{self.title}: {fault}" for fault in self.faults]


def detail_tasks(project: Project) -> list[Task]:
    given = details(project)

    def task(title: str, route: str, key: str, lack: str) -> Task:
        return Task(title, reverse(route, args=[project.id]), [] if given[key] else [lack], started=False)

    return [
        task("About the project", "project-about", "title", "a title"),
        task(
            "Design document and validation",
            "project-design",
            "design_document",
            "the document and validator",
        ),
        task("Crediting period", "project-crediting", "crediting_start", "its first and last days"),
        task("Yearly estimates", "project-estimates", "estimates", "the tonnes for each crediting year"),
    ]


def with_article(kind: ItemKind) -> str:
    return f"{'an' if kind.name[0] in 'aeio' else 'a'} {kind.name}"


def plan_url(sheet: Sheet, route: str, *parts: object, **query: str) -> str:
    """A page of the plan, in the sheet's version."""
    given = urlencode({"plan": sheet.version, **query} if sheet.has_other_versions else query)
    return reverse(route, args=[sheet.project.id, *parts]) + (given and f"?{given}")


def plan_tasks(sheet: Sheet, node: Node | None = None, depth: int = 0) -> Iterator[Task]:
    node = node or sheet.root
    if node.kind != ROOT:
        url = plan_url(sheet, "plan-item", node.id)
        caption = sheet.questionnaire.kind(node.kind).name
        yield Task(node.name, url, sheet.lacking(node), caption=caption, depth=depth - 1)
    # Optional kinds that are not in use come last, where they do not read as steps to take.
    for part in sorted(sheet.questionnaire.parts(node), key=lambda p: not (p.required or node.parts(p.kind))):
        kind = sheet.questionnaire.kind(part.kind)
        for child in node.parts(part.kind):
            yield from plan_tasks(sheet, child, depth + 1)
        if may_add(sheet, part.kind) and has_room(node, part):
            is_first, within = not node.parts(part.kind), "the plan" if node.kind == ROOT else node.name
            yield Task(
                f"Add {with_article(kind)}" if is_first else f"Add another {kind.name}",
                plan_url(sheet, "plan-add", node.id, part.kind),
                [f"Add {with_article(kind)} to {within}."] if is_first and part.required else [],
                started=False,
                caption=kind.help if is_first and (part.required or not depth) else "",
                depth=depth,
                is_addition=True,
            )


def is_empty(sheet: Sheet) -> bool:
    return not has_substance(sheet.root)


def plan_obstacles(sheet: Sheet) -> list[str]:
    if is_empty(sheet):
        return ["The monitoring plan is empty. Add what the project generates or consumes."]
    return [obstacle for task in plan_tasks(sheet) for obstacle in task.obstacles]
