"""Recording a metering point's invoices and joint meter readings. A bill is a reading in each direction."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from uuid import UUID

from accounts.models import Membership
from common.errors import NotFound, Refused, find
from monitoring.metered import bill_name
from monitoring.models import BILLS, Reading, Series
from monitoring.readings import NewReading, metered_questions, revision, save_readings
from phrases import _
from projects.access import locked_item
from projects.amending import amending
from projects.models import Item


@dataclass(frozen=True)
class Bill:
    series: str
    first_day: date
    last_day: date
    mwh: Mapping[str, Decimal]  # by direction
    number: str = ""
    document: str | None = None
    page: int | None = None


def parts_of(item: Item, bill_id: UUID) -> list[Reading]:
    """A bill is known by the id of either of its readings."""
    one = find(item.readings.filter(series__in=BILLS), id=bill_id)
    return list(item.readings.filter(series=one.series, first_day=one.first_day, last_day=one.last_day))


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
        raise Refused(_("Enter the energy that the bill states."))
    item = locked_item(actor, project_id, item_id)
    before = parts_of(item, replacing) if replacing else []
    if replacing and before[0].series != bill.series:
        remove_bill(actor, project_id, item_id, replacing, seen=seen)
        seen = revision(item)
    cited = {"number": bill.number or None, "document": bill.document, "page": bill.page}
    new = [
        NewReading(direction, bill.first_day, bill.last_day, mwh, particulars=cited)
        for direction, mwh in bill.mwh.items()
    ]
    old = {part.id for part in before}
    save_readings(actor, project_id, item_id, new, seen=seen, series=bill.series, replacing=old)


def standing_in(item: Item, first_day: date, last_day: date) -> list[NewReading]:
    """Bills that can serve as readings, because the main meter has none of their days."""
    pooled = {q.direction for q in metered_questions(item.project, str(item.id)) if q.pooled}
    held = item.readings.filter(series=Series.MAIN)
    taken: list[Reading | NewReading] = list(held)
    found = []
    # A joint reading is the meter's own figure, so it comes before an invoice.
    for series in (Series.JOINT, Series.INVOICE):
        for bill in item.readings.filter(series=series, first_day__lte=last_day, last_day__gte=first_day):
            overlaps = any(
                r.direction == bill.direction
                and r.first_day <= bill.last_day
                and r.last_day >= bill.first_day
                for r in taken
            )
            # An invoice is for one owner's share, and a pooled meter's reading is of the whole.
            if not overlaps and not (series == Series.INVOICE and bill.direction in pooled):
                cited = {name: bill.particulars.get(name) for name in ("document", "page")}
                if bill.batch.file_id and not cited["document"]:
                    cited["document"] = str(bill.batch.file_id)
                days = (bill.direction, bill.first_day, bill.last_day)
                found.append(
                    NewReading(*days, Decimal(bill.mwh), particulars={"copied": bill_name(bill), **cited})
                )
                taken.append(found[-1])
    return found


@amending()
def use_as_readings(
    actor: Membership, project_id: UUID, item_id: UUID, first_day: date, last_day: date, *, seen: str
) -> int:
    new = standing_in(locked_item(actor, project_id, item_id), first_day, last_day)
    return len(save_readings(actor, project_id, item_id, new, seen=seen).added)
