"""The monitoring plan: the entity's working copy."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.errors import invalid
from api.request_serializers import IdField, optional, request_serializer, seen
from api.resources import finders, questions
from api.response_serializers import ResponseSerializer, obstacle_list
from api.routing import Routes
from calc.questions.model import ROOT, Node
from common.errors import NotFound
from projects import models
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.tasklist import plan_obstacles

routes = Routes("Monitoring plan", amends=True)
VERSION = optional(
    serializers.IntegerField,
    min_value=0,
    max_value=999_999,
    help_text="0 for the registered plan, or a revision's number. By default, the latest approved.",
)
OfVersion = request_serializer("OfVersion", version=VERSION)
LONGEST_NAME = models.Item._meta.get_field("name").max_length or 0


class Addition(ResponseSerializer):
    kind = serializers.CharField()
    is_needed = serializers.BooleanField()


class PlanItem(questions.Item):
    may_add = Addition(many=True, help_text="The kinds of item that can now be put in this one.")
    may_remove = serializers.BooleanField()
    may_move_to = serializers.ListField(
        child=serializers.UUIDField(), help_text="Other items that could hold it."
    )
    may_retire = serializers.BooleanField(help_text="In an open revision.")


class RetiredItem(ResponseSerializer):
    id = serializers.UUIDField()
    kind = serializers.CharField()
    name = serializers.CharField()


class Plan(ResponseSerializer):
    version = serializers.IntegerField()
    retired = RetiredItem(many=True, help_text="Those that an open revision could restore.")
    items = PlanItem(many=True, help_text="Parents first. The first is the project itself.")
    obstacles = obstacle_list()


def _offered(answer_set: AnswerSet, node: Node) -> list[dict[str, Any]]:
    return [
        {"kind": part.kind, "is_needed": part.required and not node.parts(part.kind)}
        for part in answer_set.questionnaire.parts(node)
        if editing.may_add(answer_set, part.kind) and editing.has_room(node, part)
    ]


def _presented(answer_set: AnswerSet, item_id: str) -> dict[str, Any]:
    node = answer_set.node(item_id)
    item = answer_set.items[item_id]
    may = {
        "may_remove": editing.may_remove(answer_set, item),
        "may_retire": editing.may_retire(answer_set, item),
    }
    places = [] if editing.moving_obstacles(answer_set, item) else editing.destinations(answer_set, item)
    offered = {"may_add": _offered(answer_set, node), "may_move_to": [place.id for place in places]}
    return questions.presented(answer_set, node) | may | offered


def _whole(answer_set: AnswerSet) -> dict[str, Any]:
    return {
        "version": answer_set.version,
        "items": [_presented(answer_set, node.id) for node in answer_set.root.walk()],
        "retired": editing.retired_items(answer_set) if answer_set.proposal else [],
        "obstacles": plan_obstacles(answer_set),
    }


@routes.at("projects/<uuid:id>/plan/", "projects-plan", finders.working_project).get(Plan, OfVersion)
def read_plan(call: Call, project: models.Project) -> dict[str, Any]:
    """Read the monitoring plan, with every question."""
    return _whole(AnswerSet(project, call.given.get("version")))


NewItem = request_serializer(
    "NewItem",
    parent=optional(IdField, help_text="The item to put it in. By default, the project itself."),
    kind=serializers.CharField(help_text="From the parent's `may_add`."),
    name=serializers.CharField(max_length=LONGEST_NAME),
    answers=questions.answers_field(),
    version=VERSION,
)
items = routes.at("projects/<uuid:id>/plan/items/", "projects-items", finders.working_project)


@items.post(NewItem, PlanItem, status=201)
def add(call: Call, project: models.Project) -> dict[str, Any]:
    """Add an item to the plan.

    Add it with no answers to learn its questions. A meter with a later first day ends the service of the one
    before it, and removing it undoes that.
    """
    kind, name = call.given["kind"], call.given["name"]
    parent_id = str(call.given.get("parent") or project.items.get(kind=ROOT).id)
    answer_set = editing.answer_set_of(project, parent_id, call.given.get("version"))
    parent, version = answer_set.node(parent_id), answer_set.version
    possible = [
        part.kind for part in answer_set.questionnaire.parts(parent) if editing.has_room(parent, part)
    ]
    if kind not in possible:
        raise invalid("kind", f"{parent.name} can take: {', '.join(possible) or 'nothing'}.")
    if answer_set.proposal and answer_set.is_common(kind):
        raise invalid("version", "This is no part of a revision. Leave the version out.")
    # The questions depend on where it stands, so it is tried there first.
    answer_set, new = (
        AnswerSet(project, version),
        models.Item(project=project, parent_id=parent.id, kind=kind, name=name),
    )
    answer_set.items[str(new.id)] = new
    entries = questions.entries_of(answer_set, str(new.id), call.given.get("answers", {}))
    item = editing.add_item(
        call.actor, call.id, parent_id=parent.id, kind=kind, name=name, entries=entries, version=version
    )
    return _presented(AnswerSet(project, version), str(item.id))


def _planned(call: Call) -> tuple[AnswerSet, Node]:
    project, item_id = finders.working_project(call), str(call.route["item"])
    answer_set = editing.answer_set_of(project, item_id, call.given.get("version"))
    node = answer_set.node(item_id)
    if node.kind == ROOT and call.is_write:
        raise NotFound
    return answer_set, node


one = routes.at("projects/<uuid:id>/plan/items/<uuid:item>/", "projects-item", _planned)
ItemChange = request_serializer(
    "ItemChange",
    seen=seen("the item"),
    name=optional(serializers.CharField, max_length=LONGEST_NAME),
    answers=questions.answers_field(),
    version=VERSION,
)


@one.get(PlanItem, OfVersion)
def read(call: Call, found: tuple[AnswerSet, Node]) -> dict[str, Any]:
    """Read an item of the plan."""
    return _presented(found[0], found[1].id)


@one.patch(ItemChange, PlanItem)
def change(call: Call, found: tuple[AnswerSet, Node]) -> dict[str, Any]:
    """Answer an item's questions, or rename it.

    All the answers are saved, or none. The reply has any further questions that they call for.
    """
    answer_set, node = found
    call.has_seen(answer_set.revision(node.id), node.name)
    entries = questions.entries_of(answer_set, node.id, call.given.get("answers", {}))
    name = call.given.get("name", node.name)
    editing.change_item(
        call.actor,
        call.id,
        node.id,
        seen=call.given["seen"],
        name=name,
        entries=entries,
        version=answer_set.version,
    )
    return _presented(AnswerSet(answer_set.project, answer_set.version), node.id)


SeenItem = request_serializer("SeenItem", seen=seen("the item"), version=VERSION)


@one.delete(SeenItem)
def remove(call: Call, found: tuple[AnswerSet, Node]) -> None:
    """Remove an item, with its parts, answers and readings."""
    answer_set, node = found
    call.has_seen(answer_set.revision(node.id), node.name)
    editing.remove_item(call.actor, call.id, node.id, version=answer_set.version)


ItemMove = request_serializer(
    "ItemMove", seen=seen("the item"), parent=IdField(help_text="From its `may_move_to`."), version=VERSION
)


@routes.at(f"{one.route}move/", "projects-item-move", _planned).post(ItemMove, PlanItem)
def move(call: Call, found: tuple[AnswerSet, Node]) -> dict[str, Any]:
    """Move an item, such as a source to another site, with its parts, answers and readings.

    A source that is on record moves only in an open revision.
    """
    answer_set, node = found
    call.has_seen(answer_set.revision(node.id), node.name)
    parent = answer_set.node(str(call.given["parent"]))
    editing.move_item(call.actor, call.id, node.id, parent_id=parent.id, version=answer_set.version)
    return _presented(AnswerSet(answer_set.project, answer_set.version), node.id)


@routes.at(f"{one.route}retire/", "projects-item-retire", _planned).post(SeenItem, Plan)
def retire(call: Call, found: tuple[AnswerSet, Node]) -> dict[str, Any]:
    """Retire an item, in an open revision.

    Earlier periods keep it, with all its readings.
    """
    answer_set, node = found
    call.has_seen(answer_set.revision(node.id), node.name)
    editing.retire_item(call.actor, call.id, node.id, version=answer_set.version)
    return _whole(AnswerSet(answer_set.project, answer_set.version))


@routes.at(f"{one.route}restore/", "projects-item-restore", finders.working_project).post(OfVersion, Plan)
def restore(call: Call, project: models.Project) -> dict[str, Any]:
    """Take a retired item back, in an open revision."""
    version = AnswerSet(project, call.given.get("version")).version
    editing.restore_item(call.actor, call.id, str(call.route["item"]), version=version)
    return _whole(AnswerSet(project, version))
