"""Every bill, delivery and batch of readings of a project, with the periods that it counts in."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from uuid import UUID

from django.db.models import Count, Max, Min, Q

from calc.deliveries import written
from calc.meter_serials import invoice_key
from calc.questions.model import AMOUNT
from common import formats
from common.errors import NotFound
from monitoring.fuel.account import delivery_name
from monitoring.metering.metered import bill_name
from monitoring.metering.readings import metered_questions
from monitoring.models import BILLS, Batch, Delivery, Period, Reading, Series, Status
from phrases import _, joined, ngettext
from projects.models import Item, Project
from reference.vintages import Vintage
from snapshots.reading_units import ReadingUnit, reading_unit
from snapshots.words import direction_name

BILL, DELIVERY, READINGS = "bill", "delivery", "readings"


@dataclass
class ListedRecord:
    kind: str
    id: UUID  # of a bill, a delivery or a batch
    item: Item
    name: str
    first_day: date
    last_day: date
    figures: str
    invoice: tuple[str, ...] = ()  # what two records of one invoice have in common
    periods: list[Period] = field(default_factory=list)
    is_repeated: bool = False


def _invoice(number: str, *kind: str) -> tuple[str, ...]:
    return (invoice_key(number), *kind) if invoice_key(number) else ()


def _unit_of(item: Item) -> ReadingUnit:
    try:
        return reading_unit(metered_questions(item.project, str(item.id))[0])
    except NotFound:  # the plan no longer asks for it
        return ReadingUnit("")


def _bills(of: Q) -> Iterator[ListedRecord]:
    by_bill: dict[object, list[Reading]] = {}
    for part in Reading.objects.filter(of, series__in=BILLS).select_related("item").order_by("direction"):
        by_bill.setdefault((part.item_id, part.series, part.first_day, part.last_day), []).append(part)
    amounts = {one.item_id: one.item for one, *__ in by_bill.values() if one.direction == AMOUNT}
    units = {key: _unit_of(item) for key, item in amounts.items()}
    for one, *others in by_bill.values():
        unit = units.get(one.item_id, ReadingUnit())
        figures = joined(
            ", ", (direction_name(p.direction) + f" {unit.amount(p.mwh)}" for p in (one, *others))
        )
        invoice = _invoice(one.particulars.get("number", ""), one.series)
        yield ListedRecord(
            BILL, one.id, one.item, bill_name(one), one.first_day, one.last_day, figures, invoice
        )


def _deliveries(of: Q) -> Iterator[ListedRecord]:
    for one in Delivery.objects.filter(of).select_related("item"):
        figures = f"{formats.number(one.quantity)} {written(one.unit)}"
        invoice = _invoice(one.number, DELIVERY, one.supplier.casefold())
        yield ListedRecord(DELIVERY, one.id, one.item, delivery_name(one), one.day, one.day, figures, invoice)


def _readings(of: Q, periods: Sequence[Period]) -> Iterator[ListedRecord]:
    """A batch is listed in two parts if some of its readings are in a period, and some in none."""
    inside = Q(pk__in=[])
    for period in periods:
        inside |= Q(first_day__lte=period.end, last_day__gte=period.start)
    held = Reading.objects.filter(of).exclude(series__in=BILLS)
    batches = {batch.id: batch for batch in Batch.objects.filter(of).select_related("item", "file")}
    # Strays before and after the periods are listed apart, so that neither part spans them.
    early = Q(last_day__lt=periods[0].start) if periods else Q(pk__in=[])
    for part in (held.filter(inside), held.filter(early), held.exclude(inside).exclude(early)):
        days = {"count": Count("id"), "first": Min("first_day"), "last": Max("last_day")}
        for found in part.order_by().values("batch").annotate(**days):
            batch, count = batches[found["batch"]], found["count"]
            source = batch.file or (_("typed in") if batch.mapping else _("from the bills"))
            figures = ngettext("{number} reading", "{number} readings", count).format(
                number=formats.number(count)
            )
            name = f"{Series(batch.series).label}: {source}"
            yield ListedRecord(READINGS, batch.id, batch.item, name, found["first"], found["last"], figures)


def listed(project: Project, item: Item | None = None) -> list[ListedRecord]:
    """Those in no period come first, and then the latest."""
    of = Q(item=item) if item else Q(item__project=project)
    periods = list(project.periods.exclude(status=Status.DISCARDED))
    found = [*_bills(of), *_deliveries(of), *_readings(of, periods)]
    invoices = Counter(record.invoice for record in found if record.invoice)
    for record in found:
        record.periods = [p for p in periods if record.first_day <= p.end and record.last_day >= p.start]
        record.is_repeated = invoices[record.invoice] > 1
    return sorted(found, key=lambda r: (bool(r.periods), -r.first_day.toordinal(), r.item.name, r.name))


def elsewhere(item: Item, span: Vintage) -> dict[str, int]:
    """How many of an item's records its page for these days does not show."""
    others = [r for r in listed(item.project, item) if r.last_day < span.start or r.first_day > span.end]
    # A meter's file often runs on past the last period.
    strays = [r for r in others if not r.periods and r.kind != READINGS]
    return {"count": len(others), "in_no_period": len(strays)}
