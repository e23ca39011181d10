"""Readings typed into a table: the rows to offer, and saving them with their shares and statements."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from dateutil.relativedelta import relativedelta

from accounts.models import Membership
from calc.questions.model import Answer, QuestionKind
from monitoring.metering import readings
from monitoring.metering.readings import NewReading, days_of
from monitoring.models import Period, Reading, Series
from monitoring.periods import data_entry
from monitoring.periods.answer_set import answer_sets_of
from projects.amending import amending
from projects.models import Item
from projects.plan.answers import AnswerInput
from reference.vintages import DAY, gaps, length

Days = tuple[date, date]
Share = Mapping[str, str]
LAST_BILLING_DAY = 28  # every month has one
MONTH = relativedelta(months=1)


def usual_billing_day(item: Item, period: Period) -> int:
    """The day of the month on which readings start: as this meter's did, or another's, or the period."""
    monthly = Reading.objects.filter(series=Series.MAIN, first_day__lte=period.end).order_by("-first_day")
    for held in (monthly.filter(item=item), monthly.filter(item__project=item.project_id)):
        for first, last in held.values_list("first_day", "last_day")[:24]:
            if first + MONTH == last + DAY and first.day <= LAST_BILLING_DAY:
                return int(first.day)
    is_whole_months = period.start.day == (period.end + DAY).day <= LAST_BILLING_DAY
    return period.start.day if is_whole_months else 1


def _month_of(day: date, billing_day: int) -> Days:
    first = day.replace(day=billing_day) - (MONTH if day.day < billing_day else relativedelta())
    return first, first + MONTH - DAY


def _reach(period: Period, billing_day: int) -> Days:
    """A bill is entered whole, though it crosses an edge of the period."""
    if billing_day == 1:
        return period.start, period.end
    return _month_of(period.start, billing_day)[0], _month_of(period.end, billing_day)[1]


def _months(first: date, last: date, billing_day: int) -> Iterator[Days]:
    while first <= last:
        yield first, (end := min(_month_of(first, billing_day)[1], last))
        first = end + DAY


def _rows_for(first: date, last: date, billing_day: int, like: Sequence[Days]) -> Iterator[Days]:
    """Those of `like` that fit, and months for the rest."""
    fitting = [days for days in like if first <= days[0] and days[1] <= last]
    yield from fitting
    for rest in gaps(fitting, first, last):
        yield from _months(*rest, billing_day)


def table(
    item: Item,
    period: Period,
    directions: Iterable[str],
    series: str,
    billing_day: int,
    like: Sequence[Days] = (),
) -> dict[Days, dict[str, Reading]]:
    """In date order, what was typed before by direction, and an empty row for each month still uncovered.

    `like` are the days of another quantity's readings, which this one's must have too.
    """
    start, end = _reach(period, billing_day)
    start, end = min([start, *(days[0] for days in like)]), max([end, *(days[1] for days in like)])
    near = list(item.readings.filter(first_day__lte=end, last_day__gte=start).select_related("batch"))
    rows: dict[Days, dict[str, Reading]] = {}
    for direction in directions:
        held = [r for r in near if (r.direction, r.series) == (direction, series)]
        for reading in (reading for reading in held if reading.batch.file_id is None):
            rows.setdefault((reading.first_day, reading.last_day), {})[direction] = reading
        # Another record can be compared only over the days of the meter's own bills.
        main = (
            (r.first_day, r.last_day) for r in near if (r.direction, r.series) == (direction, Series.MAIN)
        )
        billed = [days for days in main if length(*days) > 1]
        for first, last in gaps(((r.first_day, r.last_day) for r in held), start, end):
            matching = [days for days in billed if days[0] <= last and days[1] >= first]
            for days in matching or _rows_for(first, last, billing_day, like):
                rows.setdefault(days, {})
    return {days: rows[days] for days in sorted(rows) if days[0] <= period.end and days[1] >= period.start}


def _save_shares(
    actor: Membership, item: Item, shares: Mapping[tuple[str, date, date], Share | None]
) -> None:
    given: dict[UUID, dict[str, Any]] = {}
    for reading in item.readings.filter(series=Series.MAIN):
        held = reading.particulars.get("share")
        if (share := shares.get(days_of(reading), held)) != held:
            rest = {name: value for name, value in reading.particulars.items() if name != "share"}
            given[reading.id] = rest | ({"share": share} if share else {})
    if given:
        readings.save_particulars(actor, item.project_id, item.id, given, seen=readings.revision(item))


def _attach(actor: Membership, period: Period, item_id: str, documents: Sequence[str]) -> None:
    for answer_set in answer_sets_of(period):
        entries = {}
        for question in (
            q for q in answer_set.questions(answer_set.node(item_id)) if q.kind == QuestionKind.METERED
        ):
            held = answer_set.stored.get((item_id, question.field), Answer(None, ""))
            attach = tuple((document, None) for document in documents)
            entries[question.field] = AnswerInput(origin=held.origin, note=held.note, attach=attach)
        seen = answer_set.revision(item_id)
        data_entry.save_parameters(actor, period.id, answer_set.vintage, item_id, seen=seen, entries=entries)


@amending()
def save_typed(
    actor: Membership,
    period: Period,
    item: Item,
    new: Sequence[NewReading],
    *,
    seen: str,
    series: str,
    unit: str,
    replacing: Collection[UUID],
    overwrite: bool,
    shares: Mapping[tuple[str, date, date], Share | None],
    documents: Sequence[str],
) -> None:
    """All or nothing. The documents become the readings' evidence in each of the period's vintages."""
    how: dict[str, Any] = {"series": series, "replacing": replacing, "mapping": {"unit": unit}}
    readings.save_readings(actor, item.project_id, item.id, new, seen=seen, overwrite=overwrite, **how)
    _save_shares(actor, item, shares)
    if documents:
        _attach(actor, period, str(item.id), documents)
