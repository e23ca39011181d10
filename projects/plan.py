"""Editing the monitoring plan. Registration fixes its options and boundary; facts can be corrected."""

from collections.abc import Mapping
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.questions.model import ROOT, Node, Part
from common.errors import NotFound, Refused
from projects import answers
from projects.access import own_project, record
from projects.models import Item, Project
from projects.sheet import Sheet


def _open_sheet(actor: Membership, project_id: UUID) -> Sheet:
    project = own_project(actor, project_id, lock=True)
    if project.status == Project.Status.SUBMITTED:
        raise Refused("The plan is with the registry. It can be changed if the registry returns it.")
    return Sheet(project)


def may_add(sheet: Sheet, kind: str) -> bool:
    return sheet.project.is_draft or (
        sheet.project.is_registered and sheet.questionnaire.kind(kind).added_later
    )


def has_room(parent: Node, part: Part) -> bool:
    return not (part.single and parent.parts(part.kind))


def may_rename(sheet: Sheet, item: Item) -> bool:
    return item.kind != ROOT and (not item.on_record or sheet.questionnaire.kind(item.kind).is_record)


def require_part(sheet: Sheet, parent: Node, kind: str) -> None:
    if not any(part.kind == kind and has_room(parent, part) for part in sheet.questionnaire.parts(parent)):
        raise NotFound


def _check_name(sheet: Sheet, item: Item, name: str) -> None:
    """Names become the case's ids, so two of a kind may not share one where a case lists them together."""
    kind = sheet.questionnaire.kind(item.kind)
    if not name:
        raise Refused(f"Give this {kind.name} a name.", field="name")
    for other in sheet.items.values():
        listed_together = other.kind == item.kind and (
            other.parent_id == item.parent_id or not kind.added_later
        )
        if listed_together and other != item and other.name.casefold() == name.casefold():
            raise Refused(
                f"Another {kind.name} has this name. Choose one that tells them apart.", field="name"
            )


@transaction.atomic
def add_item(
    actor: Membership,
    project_id: UUID,
    *,
    parent_id: str,
    kind: str,
    name: str,
    entries: Mapping[str, answers.Entry],
) -> Item:
    sheet = _open_sheet(actor, project_id)
    require_part(sheet, sheet.node(parent_id), kind)
    if not may_add(sheet, kind):
        raise Refused("The project is registered, so its boundary is fixed for the crediting period.")
    item = Item(project=sheet.project, parent_id=UUID(parent_id), kind=kind, name=name)
    _check_name(sheet, item, name)
    item.save()
    sheet = Sheet(sheet.project)
    changed = answers.store(sheet, str(item.id), entries, sheet.revision(str(item.id)))
    record(sheet.project, actor, "plan.item_added", item=item.id, kind=kind, name=name, answers=changed)
    return item


@transaction.atomic
def change_item(
    actor: Membership,
    project_id: UUID,
    item_id: str,
    *,
    seen: str,
    name: str,
    entries: Mapping[str, answers.Entry],
) -> None:
    sheet = _open_sheet(actor, project_id)
    changed = answers.store(sheet, item_id, entries, seen)
    item = sheet.items[item_id]
    if name != item.name:
        if not may_rename(sheet, item):
            raise Refused("This name is on record, and cannot be changed.", field="name")
        _check_name(sheet, item, name)
        item.name = name
        item.save(update_fields=["name"])
    record(sheet.project, actor, "plan.item_changed", item=item.id, name=name, answers=changed)


@transaction.atomic
def remove_item(actor: Membership, project_id: UUID, item_id: str) -> None:
    sheet = _open_sheet(actor, project_id)
    item = sheet.items[sheet.node(item_id).id]
    if item.on_record or item.kind == ROOT:
        raise Refused(
            f"{item.name} is on record, so it cannot be removed. If it is not in use, report 0 for it."
        )
    record(sheet.project, actor, "plan.item_removed", item=item.id, name=item.name)
    item.delete()
