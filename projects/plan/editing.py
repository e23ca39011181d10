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
from calc.questions.methodology.own_equations import MEANING_OF_READINGS, VARIABLE, is_metered
from calc.questions.model import ROOT, Answer, Node, Part
from calc.questions.procedures import PROCEDURES
from common.errors import NotFound, Refused
from phrases import _
from projects.access import own_project, record
from projects.amending import about_to_change, amending
from projects.models import Item, Project
from projects.plan import answers, meter_changes
from projects.plan.answer_set import AnswerSet, nodes_of


def answer_set_of(project: Project, item_id: str, version: int | None = None) -> AnswerSet:
    """The version named, or else the latest approved one that has the item."""
    if version is not None:
        return AnswerSet(project, version)
    for answer_set, __ in nodes_of(project, item_id):
        return answer_set
    raise NotFound


def _open_answer_set(actor: Membership, project_id: UUID, item_id: str, version: int | None) -> AnswerSet:
    project = own_project(actor, project_id, lock=True)
    if project.status == Project.Status.SUBMITTED:
        raise Refused(_("The plan is with the registry. It can be changed if the registry returns it."))
    answer_set = answer_set_of(project, item_id, version)
    if answer_set.proposal and not answer_set.proposal.is_editable:
        raise Refused(_("This revision is with the registry. Your signatory can take it back to change it."))
    if not answer_set.proposal:
        about_to_change(actor, project)
    return answer_set


def _record(answer_set: AnswerSet, actor: Membership, event: str, **details: Any) -> None:
    revising = {"revision": answer_set.proposal.id} if answer_set.proposal else {}
    record(answer_set.project, actor, event, **details, **revising, version=answer_set.version)


def may_add(answer_set: AnswerSet, kind: str) -> bool:
    if answer_set.proposal:
        return not answer_set.is_common(kind)
    return answer_set.project.is_draft or (
        answer_set.project.is_registered and answer_set.questionnaire.kind(kind).added_later
    )


def has_room(parent: Node, part: Part) -> bool:
    return not (part.single and parent.parts(part.kind))


def may_remove(answer_set: AnswerSet, item: Item) -> bool:
    """A revision removes only what it added. The rest it retires."""
    return (
        item.added_in == answer_set.version
        if answer_set.proposal
        else not (item.on_record or item.kind == ROOT or _is_preset(answer_set, item))
    )


def _is_preset(answer_set: AnswerSet, item: Item) -> bool:
    """Such an item stays, or a condition that is not met could go with it."""
    return answer_set.questionnaire.kind(item.kind).is_preset


def may_rename(answer_set: AnswerSet, item: Item) -> bool:
    return may_remove(answer_set, item) or answer_set.questionnaire.kind(item.kind).is_record


def may_retire(answer_set: AnswerSet, item: Item) -> bool:
    """What describes the whole project is changed instead, so the registry sees the old answers too."""
    return (
        bool(answer_set.proposal)
        and not may_remove(answer_set, item)
        and item.kind not in (ROOT, PROCEDURES.id)
        and not _is_preset(answer_set, item)
    )


def retired_items(answer_set: AnswerSet) -> list[Item]:
    """Those that this version could take back."""
    nodes = {node.id: node for node in answer_set.root.walk()}
    return [
        item
        for item in answer_set.items.values()
        if not item.is_in(answer_set.version)
        and (parent := nodes.get(str(item.parent_id)))
        and any(
            part.kind == item.kind and has_room(parent, part)
            for part in answer_set.questionnaire.parts(parent)
        )
    ]


def require_part(answer_set: AnswerSet, parent: Node, kind: str) -> None:
    if not any(
        part.kind == kind and has_room(parent, part) for part in answer_set.questionnaire.parts(parent)
    ):
        raise NotFound


def _check_name(answer_set: AnswerSet, item: Item, name: str) -> None:
    """Names become the case's ids, so two of a kind may not share one where a case lists them together."""
    kind = answer_set.questionnaire.kind(item.kind)
    if not name:
        raise Refused(_("Give this {kind} a name.").format(kind=kind.name), field="name")
    if fault := kind.name_fault(name):
        raise Refused(fault, field="name")
    for other in answer_set.items.values():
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
                if answer_set.holds(other)
                else _(
                    "Another {kind} has this name, in another version of the plan. Choose one that tells "
                    "them apart."
                ).format(kind=kind.name),
                field="name",
            )


def _keep_meaning_of_readings(answer_set: AnswerSet, before: Node, changed: Mapping[str, Any]) -> None:
    item = answer_set.items[before.id]
    for field in MEANING_OF_READINGS if item.kind == VARIABLE else ():
        if field not in changed or changed[field]["value"] == before[field]:
            continue
        # While a revision is open, the plan in force can still be given readings for the revision's days.
        is_in_force = answer_set.proposal and not may_remove(answer_set, item)
        if is_in_force and (is_metered(before) or item.readings.exists()):
            message = _(
                "Every version of the plan shares the readings of {symbol}, and this would change what they "
                "mean. Retire it, add a new symbol, and use that in the equation."
            )
        elif item.readings.exists():
            message = _(
                "{symbol} has readings or bills, and this would change what they mean. Remove them first, "
                "and enter them again afterwards. Or add a new symbol, and use that in the equation."
            )
        else:
            continue
        raise Refused(message.format(symbol=item.name), field=field)


def _follow_meter(
    actor: Membership, answer_set: AnswerSet, item: Item, was: str | None, *, stays: bool = True
) -> None:
    """End the meter that this one replaces, or put it back in service. `item` names the metering point."""
    if item.kind != METER.id:
        return
    answer_set = AnswerSet(answer_set.project, answer_set.version)
    meters = {meter.id: meter for meter in answer_set.node(str(item.parent_id)).parts(METER.id)}
    this = meters.pop(str(item.id), None)
    now = this["from"] if this and stays else None
    for meter, last_day in meter_changes.last_days(list(meters.values()), was, now):
        entries = {"to": answers.AnswerInput(last_day, note=meter.answers.get("to", Answer(None)).note)}
        changed = answers.store(answer_set, meter.id, entries, answer_set.revision(meter.id))
        _record(answer_set, actor, "plan.item_changed", item=meter.id, name=meter.name, answers=changed)


@amending()
def add_item(
    actor: Membership,
    project_id: UUID,
    *,
    parent_id: str,
    kind: str,
    name: str,
    entries: Mapping[str, answers.AnswerInput],
    version: int | None = None,
) -> Item:
    answer_set = _open_answer_set(actor, project_id, parent_id, version)
    require_part(answer_set, answer_set.node(parent_id), kind)
    if not may_add(answer_set, kind):
        raise Refused(
            _("This is no part of a revision. Add it to the plan in force, once any new item is approved.")
            if answer_set.proposal
            else _("The project is registered, so its boundary is fixed. Revise the plan to add this.")
        )
    item = Item(project=answer_set.project, parent_id=UUID(parent_id), kind=kind, name=name)
    item.added_in = 0 if answer_set.is_common(kind) else answer_set.version
    _check_name(answer_set, item, name)
    item.save()
    answer_set = AnswerSet(answer_set.project, answer_set.version)
    changed = answers.store(answer_set, str(item.id), entries, answer_set.revision(str(item.id)))
    _record(answer_set, actor, "plan.item_added", item=item.id, kind=kind, name=name, answers=changed)
    _follow_meter(actor, answer_set, item, None)
    return item


@amending()
def change_item(
    actor: Membership,
    project_id: UUID,
    item_id: str,
    *,
    seen: str,
    name: str,
    entries: Mapping[str, answers.AnswerInput],
    version: int | None = None,
) -> None:
    answer_set = _open_answer_set(actor, project_id, item_id, version)
    before = answer_set.node(item_id)
    changed = answers.store(answer_set, item_id, entries, seen)
    _keep_meaning_of_readings(answer_set, before, changed)
    item = answer_set.items[item_id]
    if name != item.name:
        if not may_rename(answer_set, item):
            raise Refused(_("This name is on record, and cannot be changed."), field="name")
        _check_name(answer_set, item, name)
        item.name = name
        item.save(update_fields=["name"])
    _record(answer_set, actor, "plan.item_changed", item=item.id, name=name, answers=changed)
    _follow_meter(actor, answer_set, item, before["from"])


@amending()
def remove_item(actor: Membership, project_id: UUID, item_id: str, *, version: int | None = None) -> None:
    answer_set = _open_answer_set(actor, project_id, item_id, version)
    item = answer_set.items[answer_set.node(item_id).id]
    if not may_remove(answer_set, item):
        if _is_preset(answer_set, item):
            raise Refused(_("{item} stays in the plan. Correct its answers instead.").format(item=item.name))
        raise Refused(
            _("{item} is on record, so it cannot be removed. If it is not in use, report 0 for it.").format(
                item=item.name
            )
            if answer_set.is_common(item.kind)
            else _(
                "{item} is on record, so it cannot be removed. If it is not in use, report 0 for it, or "
                "retire it in a revision of the plan."
            ).format(item=item.name)
        )
    _record(answer_set, actor, "plan.item_removed", item=item.id, name=item.name)
    _follow_meter(actor, answer_set, item, answer_set.node(item_id)["from"], stays=False)
    # What this revision moved into it goes back to where it was.
    for moved in answer_set.items.values():
        if moved.moved_in.get(str(answer_set.version)) == item_id:
            del moved.moved_in[str(answer_set.version)]
            moved.save(update_fields=["moved_in"])
    item.delete()


def _moves_by_revision(answer_set: AnswerSet, item: Item) -> bool:
    """A source's site decides its emission factor, so the registry must approve another."""
    return item.kind == "source" and not may_remove(answer_set, item)


def destinations(answer_set: AnswerSet, item: Item) -> list[Node]:
    """The other items that could hold it: for a source, the other sites."""
    if not (may_remove(answer_set, item) or _moves_by_revision(answer_set, item)):
        return []
    is_in_every_version = not (answer_set.is_common(item.kind) or _moves_by_revision(answer_set, item))
    return [
        node
        for node in answer_set.root.walk()
        if node.id != str(item.parent_id)
        and any(
            part.kind == item.kind and has_room(node, part) for part in answer_set.questionnaire.parts(node)
        )
        and not (is_in_every_version and answer_set.items[node.id].added_in > item.added_in)
    ]


def moving_obstacles(answer_set: AnswerSet, item: Item) -> list[str]:
    if _moves_by_revision(answer_set, item) and not answer_set.proposal:
        return [
            _(
                "{item} is on record at its site, which decides its emission factor. Start a revision of the "
                "plan on the project's page, and move it there. Its readings and meters move with it."
            ).format(item=item.name)
        ]
    return [] if destinations(answer_set, item) else [_("The plan has no other place to which it can move.")]


@amending()
def move_item(
    actor: Membership, project_id: UUID, item_id: str, *, parent_id: str, version: int | None = None
) -> None:
    """With its answers, its readings and all within it."""
    answer_set = _open_answer_set(actor, project_id, item_id, version)
    node = answer_set.node(item_id)
    item = answer_set.items[item_id]
    if in_the_way := moving_obstacles(answer_set, item):
        raise Refused(*in_the_way)
    if parent_id not in [other.id for other in destinations(answer_set, item)]:
        raise Refused(_("Choose one of the places offered."), field="parent")
    _follow_meter(actor, answer_set, item, node["from"], stays=False)
    left, item.parent_id = item.parent_id, UUID(parent_id)
    _check_name(answer_set, item, item.name)
    if _moves_by_revision(answer_set, item):
        item.moved_in[str(answer_set.version)] = parent_id
        item.save(update_fields=["moved_in"])
    else:
        item.save(update_fields=["parent"])
    _record(answer_set, actor, "plan.item_moved", item=item.id, name=item.name, left=left, parent=parent_id)
    _follow_meter(actor, answer_set, item, None)


def _switch(answer_set: AnswerSet, actor: Membership, item: Item, event: str) -> None:
    item.switched_in = sorted(set(item.switched_in) ^ {answer_set.version})
    item.save(update_fields=["switched_in"])
    _record(answer_set, actor, event, item=item.id, name=item.name)


@amending()
def retire_item(actor: Membership, project_id: UUID, item_id: str, *, version: int) -> None:
    """Leave it, and all within it, out of the plan from an open revision's day on."""
    answer_set = _open_answer_set(actor, project_id, item_id, version)
    node = answer_set.node(item_id)
    if not may_retire(answer_set, answer_set.items[item_id]):
        raise Refused(
            _("{node} cannot be retired. Only a revision retires, and only what was there before it.").format(
                node=node.name
            )
            if not answer_set.proposal or may_remove(answer_set, answer_set.items[item_id])
            else _("{node} cannot be retired. Change its answers instead.").format(node=node.name)
        )
    if node.kind == "fuel" and node["history_quantity"] and Decimal(node["history_quantity"]):
        raise Refused(
            _(
                "{node} was burnt before the project, which the baseline rests on. Keep it, and report 0."
            ).format(node=node.name)
        )
    _switch(answer_set, actor, answer_set.items[item_id], "plan.item_retired")


@amending()
def restore_item(actor: Membership, project_id: UUID, item_id: str, *, version: int) -> None:
    """Take back what this revision, or an earlier one, retired."""
    answer_set = _open_answer_set(actor, project_id, item_id, version)
    if item_id not in answer_set.items:
        raise NotFound
    if not answer_set.proposal or (item := answer_set.items[item_id]) not in retired_items(answer_set):
        raise Refused(_("Only an open revision can restore an item, and only one that is retired."))
    _switch(answer_set, actor, item, "plan.item_restored")
