"""What a person must confirm before a record is saved: a date or an invoice number that looks mistyped."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from datetime import date
from itertools import islice

from dateutil.relativedelta import relativedelta

from calc.meter_serials import invoice_key
from common import formats
from monitoring.fuel.deliveries import DeliveriesDiff, may_share_supplier
from monitoring.metering.bills import Bill
from monitoring.metering.meter_files import ReadFile
from monitoring.models import BILLS, Delivery, Period, Reading
from phrases import _
from projects.models import Item
from reference.vintages import length

Days = tuple[date, date]
LONGEST_YEAR = 366
MOST_NAMED = 5


def _touches(days: Days, period: Period) -> bool:
    return days[0] <= period.end and days[1] >= period.start


def _fits_in_another_year(days: Days, period: Period) -> bool:
    shifts = range(period.start.year - days[1].year, period.end.year - days[0].year + 1)
    moved = ((days[0] + relativedelta(years=n), days[1] + relativedelta(years=n)) for n in shifts)
    return any(_touches(other, period) for other in moved)


def in_days(period: Period, stretches: Iterable[Days]) -> Iterator[str]:
    """A late record for an earlier period is ordinary, unless only its year keeps it out of this one."""
    others = list(period.siblings)
    for days in dict.fromkeys(days for days in stretches if days[0] <= days[1]):
        words = {
            "days": formats.days(*days),
            "number": period.number,
            "period": formats.days(period.start, period.end),
        }
        if length(*days) > LONGEST_YEAR:
            yield _("{days} is more than a year. Check the year of both dates.").format_map(words)
        elif _touches(days, period):
            continue
        elif not any(_touches(days, other) for other in others):
            yield _(
                "{days} is in no monitoring period, so it will not count. Period {number} is {period}. Check "
                "the date, and its year."
            ).format_map(words)
        elif _fits_in_another_year(days, period):
            yield _(
                "{days} is in another monitoring period, and will count there. Period {number} is {period}. "
                "Check the year."
            ).format_map(words)


def _repeated(number: str, where: Iterable[str]) -> Iterator[str]:
    if listed := list(dict.fromkeys(where)):
        yield _(
            "Number {number} is already recorded: {where}. Check that you are not entering it twice."
        ).format(number=number, where="; ".join(listed[:MOST_NAMED]))


def in_bill(period: Period, item: Item, bill: Bill, before: Collection[Reading] = ()) -> Iterator[str]:
    """`before` is the bill as saved. What stays as it was is not asked about again."""
    days, number = (bill.first_day, bill.last_day), invoice_key(bill.number)
    if not any((old.first_day, old.last_day) == days for old in before):
        yield from in_days(period, [days])
    if number and not any(invoice_key(old.particulars.get("number", "")) == number for old in before):
        held = Reading.objects.filter(item__project=item.project_id, series=bill.series).select_related(
            "item"
        )
        yield from _repeated(
            bill.number,
            (
                f"{other.item.name}, {formats.days(other.first_day, other.last_day)}"
                for other in held
                if invoice_key(other.particulars.get("number", "")) == number
            ),
        )


def in_delivery(
    period: Period, item: Item, delivery: Delivery, before: Delivery | None = None
) -> Iterator[str]:
    number = invoice_key(delivery.number)
    if not before or before.day != delivery.day:
        yield from in_days(period, [(delivery.day, delivery.day)])
    if number and not (before and invoice_key(before.number) == number):
        held = (
            Delivery.objects.filter(item__project=item.project_id).exclude(number="").select_related("item")
        )
        yield from _repeated(
            delivery.number,
            (
                f"{other.item.name}, {formats.day(other.day)}"
                for other in held
                if invoice_key(other.number) == number and may_share_supplier(other, delivery)
            ),
        )


def in_bills_table(period: Period, read: ReadFile) -> list[str]:
    """For its preview. A meter's own file often runs past the period, and is not asked about."""
    days = [(row.first_day, row.last_day) for row in read.readings] if read.series in BILLS else []
    return list(islice(in_days(period, days), MOST_NAMED))


def in_table(period: Period, item: Item, rows: Sequence[Delivery], change: DeliveriesDiff) -> Iterator[str]:
    """For its preview, on which the person confirms the whole table."""
    periods = [period, *period.siblings]
    if strays := [row for row in rows if not any(_touches((row.day, row.day), other) for other in periods)]:
        yield _(
            "These rows are dated in no monitoring period, so they do not count yet: {rows}. Check their "
            "years."
        ).format(rows=_rows(strays, lambda row: formats.day(row.day)))
    staying = set(item.deliveries.all()) - {
        *change.removed,
        *(old for old, __ in change.replaced + change.same),
    }
    by_number: dict[str, list[Delivery]] = {}
    for delivery in staying:
        by_number.setdefault(invoice_key(delivery.number), []).append(delivery)
    repeated = [
        row
        for row in rows
        if (number := invoice_key(row.number))
        and any(may_share_supplier(row, other) for other in by_number.get(number, ()))
    ]
    if repeated:
        yield _(
            "These rows have the number of an invoice that is already saved: {rows}. Check that each "
            "is a load of its own."
        ).format(rows=_rows(repeated, lambda row: row.number))


def _rows(rows: Sequence[Delivery], about: Callable[[Delivery], str]) -> str:
    named = ", ".join(f"{row.row} ({about(row)})" for row in rows[:MOST_NAMED])
    more = len(rows) - MOST_NAMED
    return named + (_(" and {number} more").format(number=more) if more > 0 else "")
