"""Editing the monitoring plan. Once it is registered, only a revision changes its options and boundary.

`version` names the version to edit: an open revision's number, or an approved one's, to correct a fact.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any
from uuid import UUID

from accounts.models import Membership
from calc.meter_serials import is_same_serial
from calc.questions.meters import METER
from calc.questions.model import ROOT, Answer, Node, Part
from calc.questions.procedures import PROCEDURES
from common.errors import NotFound, Refused
from phrases import _
from projects import answers, meter_changes
from projects.access import own_project, record
from projects.amending import about_to_change, amending
from projects.models import Item, Project
from projects.sheet import Sheet, nodes_of


def sheet_of(project: Project, item_id: str, version: int | None = None) -> Sheet:
    """The version named, or else the latest approved one that has the item."""
    if version is not None:
        return Sheet(project, version)
    for sheet, __ in nodes_of(project, item_id):
        return sheet
    raise NotFound


def _open_sheet(actor: Membership, project_id: UUID, item_id: str, version: int | None) -> Sheet:
    project = own_project(actor, project_id, lock=True)
    if project.status == Project.Status.SUBMITTED:
        raise Refused(_("The plan is with the registry. It can be changed if the registry returns it."))
    sheet = sheet_of(project, item_id, version)
    if sheet.proposal and not sheet.proposal.is_editable:
        raise Refused(_("This revision is with the registry. Your signatory can take it back to change it."))
    if not sheet.proposal:
        about_to_change(actor, project)
    return sheet


def _record(sheet: Sheet, actor: Membership, event: str, **details: Any) -> None:
    revising = {"revision": sheet.proposal.id} if sheet.proposal else {}
    record(sheet.project, actor, event, **details, **revising, version=sheet.version)


def may_add(sheet: Sheet, kind: str) -> bool:
    if sheet.proposal:
        return not sheet.is_common(kind)
    return sheet.project.is_draft or (
        sheet.project.is_registered and sheet.questionnaire.kind(kind).added_later
    )


def has_room(parent: Node, part: Part) -> bool:
    return not (part.single and parent.parts(part.kind))


def may_remove(sheet: Sheet, item: Item) -> bool:
    """A revision removes only what it added. The rest it retires."""
    return item.added_in == sheet.version if sheet.proposal else not item.on_record and item.kind != ROOT


def may_rename(sheet: Sheet, item: Item) -> bool:
    return may_remove(sheet, item) or sheet.questionnaire.kind(item.kind).is_record


def may_retire(sheet: Sheet, item: Item) -> bool:
    return bool(sheet.proposal) and not may_remove(sheet, item) and item.kind not in (ROOT, PROCEDURES.id)


def retired_items(sheet: Sheet) -> list[Item]:
    """Those that this version could take back."""
    nodes = {node.id: node for node in sheet.root.walk()}
    return [
        item
        for item in sheet.items.values()
        if not item.is_in(sheet.version)
        and (parent := nodes.get(str(item.parent_id)))
        and any(
            part.kind == item.kind and has_room(parent, part) for part in sheet.questionnaire.parts(parent)
        )
    ]


def require_part(sheet: Sheet, parent: Node, kind: str) -> None:
    if not any(part.kind == kind and has_room(parent, part) for part in sheet.questionnaire.parts(parent)):
        raise NotFound


def _check_name(sheet: Sheet, item: Item, name: str) -> None:
    """Names become the case's ids, so two of a kind may not share one where a case lists them together."""
    kind = sheet.questionnaire.kind(item.kind)
    if not name:
        raise Refused(_("Give this {kind} a name.").format(kind=kind.name), field="name")
    for other in sheet.items.values():
        listed_together = other.kind == item.kind and (
            other.parent_id == item.parent_id or not kind.added_later
        )
        if not listed_together or other == item:
            continue
        if item.kind == METER.id and is_same_serial(other.name, name):
            raise Refused(
                _(
                    "This is the same serial number as {serial}, which is already recorded here. Change that "
                    "meter's record instead."
                ).format(serial=other.name),
                field="name",
            )
        if other.name.casefold() == name.casefold():
            raise Refused(
                _("Another {kind} has this name. Choose one that tells them apart.").format(kind=kind.name)
                if sheet.holds(other)
                else _(
                    "Another {kind} has this name, in another version of the plan. Choose one that tells "
                    "them apart."
                ).format(kind=kind.name),
                field="name",
            )


def _follow_meter(
    actor: Membership, sheet: Sheet, item: Item, was: str | None, *, stays: bool = True
) -> None:
    """End the meter that this one replaces, or put it back in service. `item` names the metering point."""
    if item.kind != METER.id:
        return
    sheet = Sheet(sheet.project, sheet.version)
    meters = {meter.id: meter for meter in sheet.node(str(item.parent_id)).parts(METER.id)}
    this = meters.pop(str(item.id), None)
    now = this["from"] if this and stays else None
    for meter, last_day in meter_changes.last_days(list(meters.values()), was, now):
        entries = {"to": answers.Entry(last_day, note=meter.answers.get("to", Answer(None)).note)}
        changed = answers.store(sheet, meter.id, entries, sheet.revision(meter.id))
        _record(sheet, actor, "plan.item_changed", item=meter.id, name=meter.name, answers=changed)


@amending()
def add_item(
    actor: Membership,
    project_id: UUID,
    *,
    parent_id: str,
    kind: str,
    name: str,
    entries: Mapping[str, answers.Entry],
    version: int | None = None,
) -> Item:
    sheet = _open_sheet(actor, project_id, parent_id, version)
    require_part(sheet, sheet.node(parent_id), kind)
    if not may_add(sheet, kind):
        raise Refused(
            _("This is no part of a revision. Add it to the plan in force, once any new item is approved.")
            if sheet.proposal
            else _("The project is registered, so its boundary is fixed. Revise the plan to add this.")
        )
    item = Item(project=sheet.project, parent_id=UUID(parent_id), kind=kind, name=name)
    item.added_in = 0 if sheet.is_common(kind) else sheet.version
    _check_name(sheet, item, name)
    item.save()
    sheet = Sheet(sheet.project, sheet.version)
    changed = answers.store(sheet, str(item.id), entries, sheet.revision(str(item.id)))
    _record(sheet, actor, "plan.item_added", item=item.id, kind=kind, name=name, answers=changed)
    _follow_meter(actor, sheet, item, None)
    return item


@amending()
def change_item(
    actor: Membership,
    project_id: UUID,
    item_id: str,
    *,
    seen: str,
    name: str,
    entries: Mapping[str, answers.Entry],
    version: int | None = None,
) -> None:
    sheet = _open_sheet(actor, project_id, item_id, version)
    changed = answers.store(sheet, item_id, entries, seen)
    item = sheet.items[item_id]
    if name != item.name:
        if not may_rename(sheet, item):
            raise Refused(_("This name is on record, and cannot be changed."), field="name")
        _check_name(sheet, item, name)
        item.name = name
        item.save(update_fields=["name"])
    _record(sheet, actor, "plan.item_changed", item=item.id, name=name, answers=changed)
    _follow_meter(actor, sheet, item, sheet.node(item_id)["from"])


@amending()
def remove_item(actor: Membership, project_id: UUID, item_id: str, *, version: int | None = None) -> None:
    sheet = _open_sheet(actor, project_id, item_id, version)
    item = sheet.items[sheet.node(item_id).id]
    if not may_remove(sheet, item):
        raise Refused(
            _("{item} is on record, so it cannot be removed. If it is not in use, report 0 for it.").format(
                item=item.name
            )
            if sheet.is_common(item.kind)
            else _(
                "{item} is on record, so it cannot be removed. If it is not in use, report 0 for it, or "
                "retire it in a revision of the plan."
            ).format(item=item.name)
        )
    _record(sheet, actor, "plan.item_removed", item=item.id, name=item.name)
    _follow_meter(actor, sheet, item, sheet.node(item_id)["from"], stays=False)
    # What this revision moved into it goes back to where it was.
    for moved in sheet.items.values():
        if moved.moved_in.get(str(sheet.version)) == item_id:
            del moved.moved_in[str(sheet.version)]
            moved.save(update_fields=["moved_in"])
    item.delete()


def _moves_by_revision(sheet: Sheet, item: Item) -> bool:
    """A source's site decides its emission factor, so the registry must approve another."""
    return item.kind == "source" and not may_remove(sheet, item)


def destinations(sheet: Sheet, item: Item) -> list[Node]:
    """The other items that could hold it: for a source, the other sites."""
    if not (may_remove(sheet, item) or _moves_by_revision(sheet, item)):
        return []
    is_in_every_version = not (sheet.is_common(item.kind) or _moves_by_revision(sheet, item))
    return [
        node
        for node in sheet.root.walk()
        if node.id != str(item.parent_id)
        and any(part.kind == item.kind and has_room(node, part) for part in sheet.questionnaire.parts(node))
        and not (is_in_every_version and sheet.items[node.id].added_in > item.added_in)
    ]


def moving_obstacles(sheet: Sheet, item: Item) -> list[str]:
    if _moves_by_revision(sheet, item) and not sheet.proposal:
        return [
            _(
                "{item} is on record at its site, which decides its emission factor. Start a revision of the "
                "plan on the project's page, and move it there. Its readings and meters move with it."
            ).format(item=item.name)
        ]
    return [] if destinations(sheet, item) else [_("The plan has no other place to which it can move.")]


@amending()
def move_item(
    actor: Membership, project_id: UUID, item_id: str, *, parent_id: str, version: int | None = None
) -> None:
    """With its answers, its readings and all within it."""
    sheet = _open_sheet(actor, project_id, item_id, version)
    node = sheet.node(item_id)
    item = sheet.items[item_id]
    if in_the_way := moving_obstacles(sheet, item):
        raise Refused(*in_the_way)
    if parent_id not in [other.id for other in destinations(sheet, item)]:
        raise Refused(_("Choose one of the places offered."), field="parent")
    _follow_meter(actor, sheet, item, node["from"], stays=False)
    left, item.parent_id = item.parent_id, UUID(parent_id)
    _check_name(sheet, item, item.name)
    if _moves_by_revision(sheet, item):
        item.moved_in[str(sheet.version)] = parent_id
        item.save(update_fields=["moved_in"])
    else:
        item.save(update_fields=["parent"])
    _record(sheet, actor, "plan.item_moved", item=item.id, name=item.name, left=left, parent=parent_id)
    _follow_meter(actor, sheet, item, None)


def _switch(sheet: Sheet, actor: Membership, item: Item, event: str) -> None:
    item.switched_in = sorted(set(item.switched_in) ^ {sheet.version})
    item.save(update_fields=["switched_in"])
    _record(sheet, actor, event, item=item.id, name=item.name)


@amending()
def retire_item(actor: Membership, project_id: UUID, item_id: str, *, version: int) -> None:
    """Leave it, and all within it, out of the plan from an open revision's day on."""
    sheet = _open_sheet(actor, project_id, item_id, version)
    node = sheet.node(item_id)
    if not may_retire(sheet, sheet.items[item_id]):
        raise Refused(
            _("{node} cannot be retired. Only a revision retires, and only what was there before it.").format(
                node=node.name
            )
        )
    if node.kind == "fuel" and node["history_quantity"] and Decimal(node["history_quantity"]):
        raise Refused(
            _(
                "{node} was burnt before the project, which the baseline rests on. Keep it, and report 0."
            ).format(node=node.name)
        )
    _switch(sheet, actor, sheet.items[item_id], "plan.item_retired")


@amending()
def restore_item(actor: Membership, project_id: UUID, item_id: str, *, version: int) -> None:
    """Take back what this revision, or an earlier one, retired."""
    sheet = _open_sheet(actor, project_id, item_id, version)
    if item_id not in sheet.items:
        raise NotFound
    if not sheet.proposal or (item := sheet.items[item_id]) not in retired_items(sheet):
        raise Refused(_("Only an open revision can restore an item, and only one that is retired."))
    _switch(sheet, actor, item, "plan.item_restored")
