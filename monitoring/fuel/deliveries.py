"""Recording a fuel's deliveries. Like readings, they belong to the project, and so serve any period."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.db.models import Count, F, Max, Min

from accounts.models import Membership
from calc.deliveries import Unconvertible
from calc.questions.fuels import LIGHTEST_LIQUID, is_liquid
from calc.questions.model import Node
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, find
from evidence.models import Evidence
from monitoring.fuel import replaced_deliveries
from monitoring.fuel.account import converted
from monitoring.metering.meter_files import KEEP, REMOVE
from monitoring.metering.readings import closed_periods
from monitoring.models import Delivery
from phrases import _
from projects.access import locked_item, record
from projects.amending import about_to_change, amending
from projects.models import Item, Project
from projects.plan.answer_set import nodes_of

FIGURES = ("quantity", "density", "calorific_value", "ef")
STATED = ("day", "number", "supplier", *FIGURES, "unit", "calorific_unit", "basis", "is_imported")
# The engine's limits, met here while the invoice is at hand.
LIMITS = {"ef": ("0.02", "0.5", "tCO₂/GJ"), "density": ("0.3", "2000", "kg/m³")}
MOST_FAULTS = 20
LONGEST = {"number": 100, "supplier": 200}


@dataclass
class DeliveriesDiff:
    added: list[Delivery] = field(default_factory=list)
    replaced: list[tuple[Delivery, Delivery]] = field(default_factory=list)  # before and after
    removed: list[Delivery] = field(default_factory=list)
    kept: list[Delivery] = field(default_factory=list)  # not in the file, though among its days or invoices
    same: list[tuple[Delivery, Delivery]] = field(default_factory=list)  # already saved with those figures
    rest: list[Delivery] = field(default_factory=list)  # what is left of the earlier tables that it corrects
    has_other_days: bool = False  # an invoice of the file is saved under another date

    @property
    def unchanged(self) -> int:
        return len(self.same)


def fuel_of(project: Project, item_id: UUID) -> Node:
    for __, fuel in nodes_of(project, str(item_id)):
        if fuel.kind == "fuel" and fuel["fuel"] and fuel["unit"]:
            return fuel
    raise NotFound


def stated(delivery: Delivery) -> dict[str, Any]:
    return {name: getattr(delivery, name) for name in STATED}


def revision(item: Item) -> str:
    return fingerprint([(d.id, stated(d), d.document_id, d.page) for d in item.deliveries.all()])


def new_delivery(**given: Any) -> Delivery:
    figures = {name: given.pop(name, None) for name in FIGURES}
    texts = {name: "" if value is None else formats.plain(Decimal(value)) for name, value in figures.items()}
    for name in ("calorific_unit", "basis"):
        given[name] = (given.get(name) or "") if texts["calorific_value"] else ""
    return Delivery(**given, **texts)


def from_file(file: Evidence, found: Mapping[str, Any], *, sheet: str, is_imported: bool) -> list[Delivery]:
    """`found` is what the importer read."""
    return [
        new_delivery(
            **{**row, "day": date.fromisoformat(row["day"])}, file=file, sheet=sheet, is_imported=is_imported
        )
        for row in found["deliveries"]
    ]


def check(delivery: Delivery, fuel: Node) -> None:
    for name, most in LONGEST.items():
        if len(getattr(delivery, name)) > most:
            raise Refused(
                _("The {name} is over {most} characters. Shorten it.").format(name=name, most=most),
                field=name,
            )
    for name in FIGURES:
        if (text := getattr(delivery, name)) and Decimal(text) <= 0:
            raise Refused(_("Enter a number above 0."), field=name)
    for name, (low, high, unit) in LIMITS.items():
        if (text := getattr(delivery, name)) and not Decimal(low) <= Decimal(text) <= Decimal(high):
            raise Refused(
                _("{text} {unit} is not from {low} to {high}. Check its unit.").format(
                    text=text, unit=unit, low=low, high=high
                ),
                field=name,
            )
    if delivery.density and is_liquid(fuel) and Decimal(delivery.density) < LIGHTEST_LIQUID:
        raise Refused(_("Enter the density in kg/m³. For 0.83 kg a litre, enter 830."), field="density")
    if delivery.calorific_value and not delivery.basis:
        raise Refused(_("Say whether the calorific value is gross or net."), field="basis")
    if delivery.calorific_value and not delivery.calorific_unit:
        raise Refused(_("Choose the calorific value's unit."), field="calorific_unit")
    try:
        converted(delivery, fuel)
    except Unconvertible as fault:
        raise Refused(fault.message, field=fault.field) from fault


def faults_in(rows: Iterable[Delivery], fuel: Node) -> list[str]:
    faults = []
    for delivery in rows:
        try:
            check(delivery, fuel)
        except Refused as refusal:
            faults.append(
                _("Row {row}, {field}: {refusal}").format(
                    row=delivery.row, field=(refusal.field or "").replace("_", " "), refusal=refusal
                )
            )
    return faults[:MOST_FAULTS]


def _identity(delivery: Delivery) -> tuple[object, ...]:
    """One invoice may be for several days' loads. With no number, a day's loads are known by the day."""
    return delivery.day, delivery.number.casefold()


def _redated(saved: Sequence[Delivery], new: Sequence[Delivery]) -> dict[str, Delivery]:
    """By invoice number, each saved delivery that alone has it, where one row of the file alone does too."""
    held, given = (Counter(d.number.casefold() for d in side) for side in (saved, new))
    return {key: old for old in saved if (key := old.number.casefold()) and held[key] == given[key] == 1}


def may_share_supplier(one: Delivery, other: Delivery) -> bool:
    return not (one.supplier and other.supplier) or one.supplier.casefold() == other.supplier.casefold()


def change_for(item: Item, new: Sequence[Delivery], *, are_further: bool = False) -> DeliveriesDiff:
    """A file takes the place of all the deliveries that have its days and invoice numbers.

    An invoice on another day is a corrected date, unless the rows `are_further` loads under it.
    """
    saved = list(item.deliveries.select_related("file"))
    held: dict[object, list[Delivery]] = {}
    for old in saved:
        held.setdefault(_identity(old), []).append(old)
    change, differing, by_number = DeliveriesDiff(), [], _redated(saved, new)
    for delivery in new:
        alike = held.get(_identity(delivery), [])
        if same := next((old for old in alike if stated(old) == stated(delivery)), None):
            alike.remove(same)
            change.same.append((same, delivery))
        else:
            differing.append(delivery)
    for delivery in differing:
        alike, namesake = held.get(_identity(delivery), []), by_number.get(delivery.number.casefold())
        if not alike and namesake and may_share_supplier(namesake, delivery):
            change.has_other_days = True
            alike = [] if are_further else held[_identity(namesake)]
        if alike:
            change.replaced.append((alike.pop(0), delivery))
        else:
            change.added.append(delivery)
    identities, numbers = set(map(_identity, new)), {d.number.casefold() for d in new} - {""}
    first, last = min((d.day for d in new), default=date.max), max((d.day for d in new), default=date.min)
    for old in (old for rest in held.values() for old in rest):
        if _identity(old) in identities:
            change.removed.append(old)
        elif first <= old.day <= last or old.number.casefold() in numbers:
            change.kept.append(old)
    change.rest = [] if are_further and change.has_other_days else _rest(saved, change, last)
    change.kept = [old for old in change.kept if old not in change.rest]
    return change


def _table(delivery: Delivery) -> tuple[str, str] | None:
    return (delivery.file.blob_id, delivery.sheet) if delivery.file else None


def _rest(saved: Sequence[Delivery], change: DeliveriesDiff, last: date) -> list[Delivery]:
    """A table that meets an earlier one corrects it, unless it only repeats its last rows and goes on."""
    gone, same = {*change.removed, *(old for old, __ in change.replaced)}, {old for old, __ in change.same}
    going_on = {_table(old) for old in same} - {_table(old) for old in saved if old.day >= last}
    corrected = {_table(old) for old in (*gone, *change.kept)} | ({_table(old) for old in same} - going_on)
    corrected -= {None}
    return [old for old in saved if _table(old) in corrected and old not in gone and old not in same]


def _open(actor: Membership, project_id: UUID, item_id: UUID, seen: str) -> tuple[Item, Node]:
    item = locked_item(actor, project_id, item_id)
    fuel = fuel_of(item.project, item_id)
    if seen != revision(item):
        raise Stale(_("This fuel's deliveries"))
    return item, fuel


def _commit(actor: Membership, item: Item, removed: Sequence[Delivery], added: Sequence[Delivery]) -> None:
    about_to_change(actor, item.project, [(d.day, d.day) for d in (*removed, *added)])
    Delivery.objects.filter(id__in=[old.id for old in removed]).delete()
    for delivery in added:
        delivery.item = item
    Delivery.objects.bulk_create(added)
    changes = {"added": list(map(stated, added)), "removed": list(map(stated, removed))}
    record(item.project, actor, "deliveries.changed", item=item.id, **changes)


@amending()
def save_delivery(
    actor: Membership,
    project_id: UUID,
    item_id: UUID,
    delivery: Delivery,
    *,
    seen: str,
    replacing: UUID | None = None,
) -> None:
    item, fuel = _open(actor, project_id, item_id, seen)
    check(delivery, fuel)
    if delivery.document_id:
        find(item.project.documents.all(), id=delivery.document_id)
    before = [find(item.deliveries.all(), id=replacing)] if replacing else []
    others = (other for other in item.deliveries.all() if other not in before)
    if delivery.number and any(_identity(other) == _identity(delivery) for other in others):
        raise Refused(_("This invoice is already recorded for that day. Change that one."), field="number")
    for old in (old for old in before if stated(old) == stated(delivery)):
        delivery.file_id, delivery.sheet, delivery.row = old.file_id, old.sheet, old.row
        delivery.displaced = old.displaced
    _commit(actor, item, before, [delivery])


@amending()
def import_deliveries(
    actor: Membership,
    project_id: UUID,
    item_id: UUID,
    new: Sequence[Delivery],
    *,
    seen: str,
    are_further: bool = False,
    rest: str = "",
) -> DeliveriesDiff:
    """Save them all or none. `rest` keeps or removes what is left of a table that they correct."""
    item, fuel = _open(actor, project_id, item_id, seen)
    if faults := faults_in(new, fuel):
        raise Refused(*faults)
    change = change_for(item, new, are_further=are_further)
    if change.rest and rest not in (KEEP, REMOVE):
        raise Refused(_("Choose what becomes of the rest of the earlier file."), field="rest")
    # The table becomes the source of what an earlier one gave alike, but for what has been submitted.
    closed = closed_periods(item.project)
    renewed = [
        (old, row)
        for old, row in change.same
        if _table(old) not in (None, _table(row)) and not any(p.start <= old.day <= p.end for p in closed)
    ]
    replaced, withdrawn = change.replaced + renewed, change.rest if rest == REMOVE else []
    for old, delivery in replaced:
        delivery.document_id, delivery.page = old.document_id, old.page
        delivery.displaced = [replaced_deliveries.kept(old)]
    saved = change.added + [row for __, row in replaced]
    for old in change.removed if saved else ():
        heir = next((row for row in saved if _identity(row) == _identity(old)), saved[0])
        heir.displaced.append(replaced_deliveries.kept(old))
    typed = [row for row in replaced_deliveries.restored(item, withdrawn) if not row.file_id]
    gone = change.removed + withdrawn + [old for old, __ in replaced]
    _commit(actor, item, gone, saved + typed)
    return change


def tables(item: Item, first_day: date, last_day: date) -> list[dict[str, Any]]:
    """Each that has a delivery on these days, with all that is saved from it."""
    from_files = item.deliveries.exclude(file=None)
    touching = from_files.filter(file__in=from_files.filter(day__range=(first_day, last_day)).values("file"))
    found = touching.values("file", name=F("file__name"))
    return [
        dict(t)
        for t in found.annotate(count=Count("id"), first=Min("day"), last=Max("day")).order_by("first")
    ]


def from_table(item: Item, file_id: UUID) -> list[Delivery]:
    if rows := list(item.deliveries.filter(file=file_id).select_related("file")):
        return rows
    raise NotFound


@amending()
def remove_table(actor: Membership, project_id: UUID, item_id: UUID, file_id: UUID, *, seen: str) -> None:
    """Every delivery that it gave. Those that it took the place of come back."""
    item, __ = _open(actor, project_id, item_id, seen)
    rows = from_table(item, file_id)
    _commit(actor, item, rows, replaced_deliveries.restored(item, rows, without=file_id))
    replaced_deliveries.forget(item, file_id)


@amending()
def remove_delivery(
    actor: Membership, project_id: UUID, item_id: UUID, delivery_id: UUID, *, seen: str
) -> None:
    item, __ = _open(actor, project_id, item_id, seen)
    _commit(actor, item, [find(item.deliveries.all(), id=delivery_id)], [])
