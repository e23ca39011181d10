"""The monitoring plan: the entity's working copy."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.errors import invalid
from api.replies import Reply, obstacle_list
from api.resources import finders, questions
from api.routing import Routes
from api.shapes import Id, Seen, optional, seen, shape
from calc.questions.model import ROOT, Node
from common.errors import NotFound
from projects import models, plan
from projects.sheet import Sheet
from projects.tasklist import plan_obstacles

routes = Routes("Monitoring plan")
LONGEST_NAME = models.Item._meta.get_field("name").max_length or 0


class Addition(Reply):
    kind = serializers.CharField()
    is_needed = serializers.BooleanField()


class PlanItem(questions.Item):
    may_add = Addition(many=True, help_text="The kinds of item that can now be put in this one.")
    on_record = serializers.BooleanField(help_text="If so, it cannot be removed.")


class Plan(Reply):
    items = PlanItem(many=True, help_text="Parents first. The first is the project itself.")
    obstacles = obstacle_list()


def _offered(sheet: Sheet, node: Node) -> list[dict[str, Any]]:
    return [
        {"kind": part.kind, "is_needed": part.required and not node.parts(part.kind)}
        for part in sheet.questionnaire.parts(node)
        if plan.may_add(sheet, part.kind) and plan.has_room(node, part)
    ]


def _presented(sheet: Sheet, item_id: str) -> dict[str, Any]:
    node = sheet.node(item_id)
    more = {"may_add": _offered(sheet, node), "on_record": sheet.items[item_id].on_record}
    return questions.presented(sheet, node) | more


@routes.at("projects/<uuid:id>/plan/", "project-plan", finders.working_project).get(Plan)
def read_plan(call: Call, project: models.Project) -> dict[str, Any]:
    """Read the monitoring plan, with every question."""
    sheet = Sheet(project)
    items = [_presented(sheet, node.id) for node in sheet.root.walk()]
    return {"items": items, "obstacles": plan_obstacles(sheet)}


NewItem = shape(
    "NewItem",
    parent=optional(Id, help_text="The item to put it in. By default, the project itself."),
    kind=serializers.CharField(help_text="From the parent's `may_add`."),
    name=serializers.CharField(max_length=LONGEST_NAME),
    answers=questions.answers_field(),
)
items = routes.at("projects/<uuid:id>/plan/items/", "project-items", finders.working_project)


@items.post(NewItem, PlanItem, status=201)
def add(call: Call, project: models.Project) -> dict[str, Any]:
    """Add an item to the plan.

    Add it with no answers to learn its questions.
    """
    sheet, kind, name = Sheet(project), call.given["kind"], call.given["name"]
    parent = sheet.node(str(call.given.get("parent", sheet.root.id)))
    possible = [part.kind for part in sheet.questionnaire.parts(parent) if plan.has_room(parent, part)]
    if kind not in possible:
        raise invalid("kind", f"{parent.name} can take: {', '.join(possible) or 'nothing'}.")
    # The questions depend on where it stands, so it is tried there first.
    sheet, new = Sheet(project), models.Item(project=project, parent_id=parent.id, kind=kind, name=name)
    sheet.items[str(new.id)] = new
    entries = questions.entries_of(sheet, str(new.id), call.given.get("answers", {}))
    item = plan.add_item(call.actor, call.id, parent_id=parent.id, kind=kind, name=name, entries=entries)
    return _presented(Sheet(project), str(item.id))


def _planned(call: Call) -> tuple[Sheet, Node]:
    sheet = Sheet(finders.working_project(call))
    node = sheet.node(str(call.route["item"]))
    if node.kind == ROOT and call.is_write:
        raise NotFound
    return sheet, node


one = routes.at("projects/<uuid:id>/plan/items/<uuid:item>/", "project-item", _planned)
ItemChange = shape(
    "ItemChange",
    seen=seen("the item"),
    name=optional(serializers.CharField, max_length=LONGEST_NAME),
    answers=questions.answers_field(),
)


@one.get(PlanItem)
def read(call: Call, found: tuple[Sheet, Node]) -> dict[str, Any]:
    """Read an item of the plan."""
    return _presented(found[0], found[1].id)


@one.patch(ItemChange, PlanItem)
def change(call: Call, found: tuple[Sheet, Node]) -> dict[str, Any]:
    """Answer an item's questions, or rename it.

    All the answers are saved, or none. The reply has any further questions that they call for.
    """
    sheet, node = found
    call.has_seen(sheet.revision(node.id), node.name)
    entries = questions.entries_of(sheet, node.id, call.given.get("answers", {}))
    name = call.given.get("name", node.name)
    plan.change_item(call.actor, call.id, node.id, seen=call.given["seen"], name=name, entries=entries)
    return _presented(Sheet(sheet.project), node.id)


@one.delete(Seen)
def remove(call: Call, found: tuple[Sheet, Node]) -> None:
    """Remove an item, with its parts, answers and readings."""
    sheet, node = found
    call.has_seen(sheet.revision(node.id), node.name)
    plan.remove_item(call.actor, call.id, node.id)
