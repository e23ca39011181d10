"""The monitoring plan: the entity's working copy."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.errors import invalid
from api.replies import Reply, obstacle_list
from api.resources import finders, questions
from api.routing import Routes
from api.shapes import Id, optional, seen, shape
from calc.questions.model import ROOT, Node
from common.errors import NotFound
from projects import models, plan
from projects.sheet import Sheet
from projects.tasklist import plan_obstacles

routes = Routes("Monitoring plan", amends=True)
VERSION = optional(
    serializers.IntegerField,
    min_value=0,
    max_value=999_999,
    help_text="0 for the registered plan, or a revision's number. By default, the latest approved.",
)
OfVersion = shape("OfVersion", version=VERSION)
LONGEST_NAME = models.Item._meta.get_field("name").max_length or 0


class Addition(Reply):
    kind = serializers.CharField()
    is_needed = serializers.BooleanField()


class PlanItem(questions.Item):
    may_add = Addition(many=True, help_text="The kinds of item that can now be put in this one.")
    may_remove = serializers.BooleanField()
    may_move_to = serializers.ListField(
        child=serializers.UUIDField(), help_text="Other items that could hold it."
    )
    may_retire = serializers.BooleanField(help_text="In an open revision.")


class RetiredItem(Reply):
    id = serializers.UUIDField()
    kind = serializers.CharField()
    name = serializers.CharField()


class Plan(Reply):
    version = serializers.IntegerField()
    retired = RetiredItem(many=True, help_text="Those that an open revision could restore.")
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
    item = sheet.items[item_id]
    may = {"may_remove": plan.may_remove(sheet, item), "may_retire": plan.may_retire(sheet, item)}
    places = [] if plan.moving_obstacles(sheet, item) else plan.destinations(sheet, item)
    offered = {"may_add": _offered(sheet, node), "may_move_to": [place.id for place in places]}
    return questions.presented(sheet, node) | may | offered


def _whole(sheet: Sheet) -> dict[str, Any]:
    return {
        "version": sheet.version,
        "items": [_presented(sheet, node.id) for node in sheet.root.walk()],
        "retired": plan.retired_items(sheet) if sheet.proposal else [],
        "obstacles": plan_obstacles(sheet),
    }


@routes.at("projects/<uuid:id>/plan/", "project-plan", finders.working_project).get(Plan, OfVersion)
def read_plan(call: Call, project: models.Project) -> dict[str, Any]:
    """Read the monitoring plan, with every question."""
    return _whole(Sheet(project, call.given.get("version")))


NewItem = shape(
    "NewItem",
    parent=optional(Id, help_text="The item to put it in. By default, the project itself."),
    kind=serializers.CharField(help_text="From the parent's `may_add`."),
    name=serializers.CharField(max_length=LONGEST_NAME),
    answers=questions.answers_field(),
    version=VERSION,
)
items = routes.at("projects/<uuid:id>/plan/items/", "project-items", finders.working_project)


@items.post(NewItem, PlanItem, status=201)
def add(call: Call, project: models.Project) -> dict[str, Any]:
    """Add an item to the plan.

    Add it with no answers to learn its questions. A meter with a later first day ends the service of the one
    before it, and removing it undoes that.
    """
    kind, name = call.given["kind"], call.given["name"]
    parent_id = str(call.given.get("parent") or project.items.get(kind=ROOT).id)
    sheet = plan.sheet_of(project, parent_id, call.given.get("version"))
    parent, version = sheet.node(parent_id), sheet.version
    possible = [part.kind for part in sheet.questionnaire.parts(parent) if plan.has_room(parent, part)]
    if kind not in possible:
        raise invalid("kind", f"{parent.name} can take: {', '.join(possible) or 'nothing'}.")
    if sheet.proposal and sheet.is_common(kind):
        raise invalid("version", "This is no part of a revision. Leave the version out.")
    # The questions depend on where it stands, so it is tried there first.
    sheet, new = (
        Sheet(project, version),
        models.Item(project=project, parent_id=parent.id, kind=kind, name=name),
    )
    sheet.items[str(new.id)] = new
    entries = questions.entries_of(sheet, str(new.id), call.given.get("answers", {}))
    item = plan.add_item(
        call.actor, call.id, parent_id=parent.id, kind=kind, name=name, entries=entries, version=version
    )
    return _presented(Sheet(project, version), str(item.id))


def _planned(call: Call) -> tuple[Sheet, Node]:
    project, item_id = finders.working_project(call), str(call.route["item"])
    sheet = plan.sheet_of(project, item_id, call.given.get("version"))
    node = sheet.node(item_id)
    if node.kind == ROOT and call.is_write:
        raise NotFound
    return sheet, node


one = routes.at("projects/<uuid:id>/plan/items/<uuid:item>/", "project-item", _planned)
ItemChange = shape(
    "ItemChange",
    seen=seen("the item"),
    name=optional(serializers.CharField, max_length=LONGEST_NAME),
    answers=questions.answers_field(),
    version=VERSION,
)


@one.get(PlanItem, OfVersion)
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
    plan.change_item(
        call.actor,
        call.id,
        node.id,
        seen=call.given["seen"],
        name=name,
        entries=entries,
        version=sheet.version,
    )
    return _presented(Sheet(sheet.project, sheet.version), node.id)


SeenItem = shape("SeenItem", seen=seen("the item"), version=VERSION)


@one.delete(SeenItem)
def remove(call: Call, found: tuple[Sheet, Node]) -> None:
    """Remove an item, with its parts, answers and readings."""
    sheet, node = found
    call.has_seen(sheet.revision(node.id), node.name)
    plan.remove_item(call.actor, call.id, node.id, version=sheet.version)


ItemMove = shape(
    "ItemMove", seen=seen("the item"), parent=Id(help_text="From its `may_move_to`."), version=VERSION
)


@routes.at(f"{one.route}move/", "project-item-move", _planned).post(ItemMove, PlanItem)
def move(call: Call, found: tuple[Sheet, Node]) -> dict[str, Any]:
    """Move an item, such as a source to another site, with its parts, answers and readings.

    A source that is on record moves only in an open revision.
    """
    sheet, node = found
    call.has_seen(sheet.revision(node.id), node.name)
    parent = sheet.node(str(call.given["parent"]))
    plan.move_item(call.actor, call.id, node.id, parent_id=parent.id, version=sheet.version)
    return _presented(Sheet(sheet.project, sheet.version), node.id)


@routes.at(f"{one.route}retire/", "project-item-retire", _planned).post(SeenItem, Plan)
def retire(call: Call, found: tuple[Sheet, Node]) -> dict[str, Any]:
    """Retire an item, in an open revision.

    Earlier periods keep it, with all its readings.
    """
    sheet, node = found
    call.has_seen(sheet.revision(node.id), node.name)
    plan.retire_item(call.actor, call.id, node.id, version=sheet.version)
    return _whole(Sheet(sheet.project, sheet.version))


@routes.at(f"{one.route}restore/", "project-item-restore", finders.working_project).post(OfVersion, Plan)
def restore(call: Call, project: models.Project) -> dict[str, Any]:
    """Take a retired item back, in an open revision."""
    version = Sheet(project, call.given.get("version")).version
    plan.restore_item(call.actor, call.id, str(call.route["item"]), version=version)
    return _whole(Sheet(project, version))
