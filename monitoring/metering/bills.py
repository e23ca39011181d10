"""Recording a metering point's invoices and joint meter readings. A bill is a reading in each direction."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from uuid import UUID

from accounts.models import Membership
from common.errors import NotFound, Refused, find
from evidence.models import Evidence
from monitoring.metering.readings import NewReading, as_readings, save_readings
from monitoring.models import BILLS, Reading, Series
from phrases import _
from projects.access import locked_item
from projects.amending import amending
from projects.models import Item

DOCUMENT_KINDS: dict[str, str] = {
    Series.INVOICE: Evidence.Kind.INVOICE,
    Series.JOINT: Evidence.Kind.JOINT_READING,
}


@dataclass(frozen=True)
class Bill:
    series: str
    first_day: date
    last_day: date
    mwh: Mapping[str, Decimal]  # by direction, in its question's unit
    number: str = ""
    document: str | None = None
    page: int | None = None


def parts_of(item: Item, bill_id: UUID) -> list[Reading]:
    """A bill is known by the id of either of its readings."""
    one = find(item.readings.filter(series__in=BILLS), id=bill_id)
    return list(item.readings.filter(series=one.series, first_day=one.first_day, last_day=one.last_day))


def is_used(parts: Sequence[Reading]) -> bool:
    """As the main meter's reading."""
    return Reading.objects.filter(bill__in=parts).exists()


def as_bill(parts: Iterable[Reading]) -> Bill:
    one, *__ = listed = list(parts)
    cited = {
        name: one.particulars[name] for name in ("number", "document", "page") if name in one.particulars
    }
    mwh = {part.direction: Decimal(part.mwh) for part in listed}
    return Bill(one.series, one.first_day, one.last_day, mwh, **cited)


@amending()
def remove_bill(actor: Membership, project_id: UUID, item_id: UUID, bill_id: UUID, *, seen: str) -> None:
    parts = parts_of(locked_item(actor, project_id, item_id), bill_id)
    replacing = {part.id for part in parts}
    save_readings(actor, project_id, item_id, [], seen=seen, series=parts[0].series, replacing=replacing)


@amending()
def save_bill(
    actor: Membership,
    project_id: UUID,
    item_id: UUID,
    bill: Bill,
    *,
    seen: str,
    replacing: UUID | None = None,
) -> None:
    if bill.series not in BILLS:
        raise NotFound
    if not bill.mwh:
        raise Refused(_("Enter the quantity that the bill states."))
    item = locked_item(actor, project_id, item_id)
    before = parts_of(item, replacing) if replacing else []
    cited = {"number": bill.number or None, "document": bill.document, "page": bill.page}
    new = [
        NewReading(direction, bill.first_day, bill.last_day, mwh, particulars=cited)
        for direction, mwh in bill.mwh.items()
    ]
    old = {part.id for part in before}
    save_readings(actor, project_id, item_id, new, seen=seen, series=bill.series, replacing=old)


def usable_as_readings(item: Item, first_day: date, last_day: date) -> list[NewReading]:
    """Bills that can serve as readings, because the main meter has none of their days."""
    touching = item.readings.filter(series__in=BILLS, first_day__lte=last_day, last_day__gte=first_day)
    # A joint reading is the meter's own figure, so it comes before an invoice.
    bills = sorted(touching.select_related("batch"), key=lambda bill: bill.series != Series.JOINT)
    return as_readings(item, bills, item.readings.filter(series=Series.MAIN))


@amending()
def use_as_readings(
    actor: Membership, project_id: UUID, item_id: UUID, first_day: date, last_day: date, *, seen: str
) -> int:
    new = usable_as_readings(locked_item(actor, project_id, item_id), first_day, last_day)
    return len(save_readings(actor, project_id, item_id, new, seen=seen).added)
