"""The readings of a metered item. They belong to the project, so one file can serve several periods."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any
from uuid import UUID

from accounts.models import Membership
from calc.questions.model import Question, QuestionKind, Stage
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, find
from evidence.models import Evidence
from monitoring.metering.metered import bill_number
from monitoring.models import BILLS, EDITABLE, Batch, Period, Reading, Series, Status
from phrases import _
from projects.access import locked_item, record
from projects.amending import about_to_change, amending
from projects.models import Item, Project
from projects.plan.answer_set import nodes_of

# Particulars that belong to a figure, and go when it does. The rest belong to its days.
OF_THE_FIGURE = ("partial", "copied")


class Overlaps(Refused):
    """Typed readings would replace saved ones that the person was not shown."""


@dataclass(frozen=True)
class NewReading:
    direction: str
    first_day: date
    last_day: date
    mwh: Decimal  # in its question's unit
    rows: tuple[int, int] | tuple[None, None] = (None, None)
    particulars: Mapping[str, Any] = field(default_factory=dict)  # None clears one
    bill_id: UUID | None = None

    def is_held_as(self, old: Reading) -> bool:
        given = {"partial": None, **self.particulars}
        return self.mwh == Decimal(old.mwh) and all(old.particulars.get(k) == v for k, v in given.items())


def days_of(reading: NewReading | Reading) -> tuple[str, date, date]:
    return reading.direction, reading.first_day, reading.last_day


def overlap(one: NewReading | Reading, other: NewReading | Reading) -> bool:
    return one.first_day <= other.last_day and one.last_day >= other.first_day


@dataclass
class ReadingsDiff:
    """What saving some readings would do."""

    series: str = Series.MAIN
    added: list[NewReading] = field(default_factory=list)
    removed: list[Reading] = field(default_factory=list)
    same: list[tuple[Reading, NewReading]] = field(default_factory=list)  # already saved with that figure

    @property
    def unchanged(self) -> int:
        return len(self.same)

    @property
    def loses_particulars(self) -> bool:
        same_days = set(map(days_of, self.added))
        return any(
            old.particulars.keys() - OF_THE_FIGURE and days_of(old) not in same_days for old in self.removed
        )

    @property
    def days_left_bare(self) -> int:
        """How many days had a reading, and would have none."""
        return len({day for _, day in days_in(self.removed) - days_in(self.added)})


def metered_questions(project: Project, item_id: str) -> list[Question]:
    """Under any version of the plan: an earlier period may still need a retired meter's readings."""
    versions = nodes_of(project, item_id)
    questions = [
        q for answer_set, node in versions for q in answer_set.questionnaire.questions(node, Stage.PERIOD)
    ]
    if metered := [question for question in questions if question.kind == QuestionKind.METERED]:
        return metered
    raise NotFound


def revision(item: Item) -> str:
    return fingerprint(list(item.readings.order_by("id").values_list("id", "particulars")))


def beyond_limits(figure: Decimal, question: Question) -> str:
    """Why a reading of an intensive quantity cannot be right, if it cannot. It follows the reading's name."""
    least, most = question.minimum, question.maximum
    if not question.is_intensive or least <= figure <= (figure if most is None else most):
        return ""
    limit = least if figure < least or most is None else most
    said = {
        name: f"{formats.number(n)} {question.unit}".strip() for name, n in (("it", figure), ("limit", limit))
    }
    if figure < least:
        return _(
            "{it} is below the lowest possible value, {limit}. Check the figure and its unit."
        ).format_map(said)
    if not question.unit and least <= (fraction := formats.WIDE.divide(figure, 100)) <= limit:
        return _(
            "{it} is above the highest possible value, {limit}. If it is a percentage, choose that as the "
            "unit, or enter {fraction}."
        ).format(**said, fraction=formats.number(fraction))
    return _("{it} is above the highest possible value, {limit}. Check the figure and its unit.").format_map(
        said
    )


def check_series(series: str, questions: Sequence[Question]) -> None:
    if series != Series.MAIN and any(question.is_intensive for question in questions):
        raise Refused(_("This quantity is never added up, so it has no bills and no check meter."))


def check(new: Sequence[NewReading], questions: Sequence[Question]) -> None:
    directions = {question.direction: question for question in questions}
    for reading in new:
        days = formats.days(reading.first_day, reading.last_day)
        if reading.direction not in directions:
            raise Refused(_("This meter records no {direction}.").format(direction=reading.direction))
        if reading.last_day < reading.first_day:
            raise Refused(
                _("The reading for {days} ends before it starts. Swap its dates.").format(days=days)
            )
        if fault := beyond_limits(reading.mwh, question := directions[reading.direction]):
            raise Refused(_("The reading for {days} cannot be saved. {fault}").format(days=days, fault=fault))
        if reading.mwh < 0 and not question.is_intensive:
            raise Refused(_("The reading for {days} is negative. Enter it without a sign.").format(days=days))
    for one, other in pairwise(sorted(new, key=lambda reading: (reading.direction, reading.first_day))):
        if one.direction == other.direction and other.first_day <= one.last_day:
            raise Refused(
                _(
                    "Two readings cover {first_day}. Both days of a reading count, so start each on the day "
                    "after the last one ends."
                ).format(first_day=formats.day(other.first_day))
            )


def days_in(readings: Iterable[NewReading | Reading]) -> set[tuple[str, int]]:
    return {
        (reading.direction, day)
        for reading in readings
        for day in range(reading.first_day.toordinal(), reading.last_day.toordinal() + 1)
    }


def change_for(
    item: Item, new: Sequence[NewReading], replacing: Collection[UUID] = (), series: str = Series.MAIN
) -> ReadingsDiff:
    held, change = {days_of(old): old for old in item.readings.filter(series=series)}, ReadingsDiff(series)
    for reading in new:
        if (old := held.get(days_of(reading))) and reading.is_held_as(old):
            del held[days_of(reading)]
            change.same.append((old, reading))
        else:
            change.added.append(reading)
    covered = days_in(change.added)
    change.removed = [old for old in held.values() if old.id in replacing or covered & days_in([old])]
    if series in BILLS:
        # An invoice may turn out to be a joint meter reading, or the reverse.
        of_other_kind = item.readings.filter(series__in=BILLS).exclude(series=series)
        change.removed += [old for old in of_other_kind if old.id in replacing]
    return change


def closed_periods(project: Project) -> list[Period]:
    return list(project.periods.exclude(status__in=[*EDITABLE, Status.DISCARDED]))


def submitted_among(
    project: Project, changing: Sequence[Reading | NewReading], series: str
) -> Iterator[tuple[Reading | NewReading, Period]]:
    """Each that cannot be added or removed, with the period that fixes it.

    The main meter's readings are the submission itself. A change to any other record is an amendment.
    """
    for period in closed_periods(project) if series == Series.MAIN else ():
        yield from ((r, period) for r in changing if r.first_day <= period.end and r.last_day >= period.start)


def on_open_days(project: Project, held: Iterable[Reading]) -> list[Reading]:
    closed = closed_periods(project)
    return [r for r in held if not any(r.first_day <= p.end and r.last_day >= p.start for p in closed)]


def removable(project: Project, held: Iterable[Reading], series: str) -> list[Reading]:
    return on_open_days(project, held) if series == Series.MAIN else list(held)


def _refuse_if_submitted(project: Project, changing: Sequence[Reading | NewReading], series: str) -> None:
    for old, period in submitted_among(project, changing, series):
        raise Refused(
            _(
                "The reading for {days} would change days that were submitted in period {period_number}. "
                "Leave those days as they are."
            ).format(days=formats.days(old.first_day, old.last_day), period_number=period.number)
        )


def as_readings(item: Item, bills: Iterable[Reading], taken: Iterable[Reading]) -> list[NewReading]:
    """Those bills that can serve as readings, because nothing `taken`, and no earlier one, has their days."""
    pooled = {q.direction for q in metered_questions(item.project, str(item.id)) if q.pooled}
    read, found = days_in(taken), []
    for bill in bills:
        # An invoice is for one owner's share, and a pooled meter's reading is of the whole.
        if read.isdisjoint(days_in([bill])) and not (
            bill.series == Series.INVOICE and bill.direction in pooled
        ):
            document = bill.particulars.get("document") or (bill.batch.file_id and str(bill.batch.file_id))
            given = {"copied": bill_number(bill), "document": document, "page": bill.particulars.get("page")}
            found.append(NewReading(*days_of(bill), Decimal(bill.mwh), particulars=given, bill_id=bill.id))
            read |= days_in([bill])
    return found


def _follow_bills(actor: Membership, item: Item, used: Sequence[Reading], added: Sequence[Reading]) -> None:
    """`used` were the bills that have just given way to those `added`. They follow on submitted days too."""
    main = list(item.readings.filter(series=Series.MAIN))
    gone = [
        *used,
        *(r for r in main if r.has_lost_its_bill and r not in used and days_in([r]) & days_in(added)),
    ]
    if not gone:
        return
    # One bill that is changed is still that bill, wherever its days now lie.
    is_one_bill = len({(bill.first_day, bill.last_day) for bill in added}) == 1
    successors = [bill for bill in added if is_one_bill or any(overlap(bill, old) for old in gone)]
    new = as_readings(item, successors, (r for r in main if r not in gone))
    _write(actor, item, ReadingsDiff(Series.MAIN, new, gone))


def _commit(
    actor: Membership, item: Item, change: ReadingsDiff, file: Evidence | None = None, **how: Any
) -> None:
    _refuse_if_submitted(item.project, [*change.removed, *change.added], change.series)
    if change.series not in BILLS:
        _write(actor, item, change, file, **how)
        return
    going = {old.id for old in change.removed}
    used = [reading for reading in item.readings.exclude(bill=None) if reading.bill_id in going]
    _follow_bills(actor, item, used, _write(actor, item, change, file, **how))


def _write(
    actor: Membership, item: Item, change: ReadingsDiff, file: Evidence | None = None, **how: Any
) -> list[Reading]:
    project, series, added = item.project, change.series, []
    changing: list[Reading | NewReading] = [*change.removed, *change.added]
    about_to_change(actor, project, [(r.first_day, r.last_day) for r in changing])
    # A corrected figure for the same days is still that bill, with its share and its document.
    before = {days_of(old): old.particulars for old in change.removed}
    gone = (
        *OF_THE_FIGURE,
        *(["estimate"] if file else []),
        *(["document", "page"] * (series == Series.MAIN)),
    )

    def particulars(reading: NewReading) -> dict[str, Any]:
        kept = {name: value for name, value in before.get(days_of(reading), {}).items() if name not in gone}
        return {name: value for name, value in {**kept, **reading.particulars}.items() if value is not None}

    Reading.objects.filter(id__in=[old.id for old in change.removed]).delete()
    if change.added:
        batch = Batch.objects.create(item=item, series=series, file=file, added_by=actor, **how)
        added = Reading.objects.bulk_create(
            Reading(
                item=item,
                batch=batch,
                series=series,
                direction=reading.direction,
                first_day=reading.first_day,
                last_day=reading.last_day,
                mwh=formats.plain(reading.mwh),
                particulars=particulars(reading),
                first_row=reading.rows[0],
                last_row=reading.rows[1],
                bill_id=reading.bill_id,
            )
            for reading in change.added
        )
    record(
        project,
        actor,
        "readings.changed",
        item=item.id,
        series=series,
        file=file.blob_id if file else None,
        added=[(*days_of(r), r.mwh) for r in change.added],
        removed=[(*days_of(r), r.mwh) for r in change.removed],
    )
    return added


def _with_new_source(
    item: Item, change: ReadingsDiff, file: Evidence, mapping: Mapping[str, Any]
) -> ReadingsDiff:
    """A file is the source of all its readings, though some were saved before. Submitted ones keep theirs."""
    batches = item.batches.filter(file__blob=file.blob_id)
    its_own = {batch.id for batch in batches if batch.mapping == mapping}
    others = {old: new for old, new in change.same if old.batch_id not in its_own}
    renewed = on_open_days(item.project, others)
    return ReadingsDiff(
        change.series, change.added + [others[old] for old in renewed], change.removed + renewed
    )


def _refuse_if_unseen(change: ReadingsDiff, shown: Collection[UUID]) -> None:
    """A file's preview shows what it replaces. Typing has none, so the person must name it, or consent."""
    if not (unseen := [old for old in change.removed if old.id not in shown]):
        return
    days = formats.days(min(old.first_day for old in unseen), max(old.last_day for old in unseen))
    if change.series in BILLS:
        held = _(
            "A bill is already recorded for {days}. Both days count. Leave those days out, or change it."
        )
        raise Refused(held.format(days=days))
    raise Overlaps(
        _(
            "The meter already has a reading for {days}. Both days count. Leave those days out, or choose "
            "to replace what is saved."
        ).format(days=days),
        field="overwrite",
    )


@amending()
def save_readings(
    actor: Membership,
    project_id: UUID,
    item_id: UUID,
    new: Sequence[NewReading],
    *,
    seen: str,
    series: str = Series.MAIN,
    replacing: Collection[UUID] = (),
    overwrite: bool = False,
    file_id: UUID | None = None,
    mapping: dict[str, Any] | None = None,
    warnings: Sequence[str] = (),
    register_warnings: Sequence[str] = (),
) -> ReadingsDiff:
    """Save them all or none. They replace whatever the meter held for the same days."""
    item = locked_item(actor, project_id, item_id)
    project = item.project
    if seen != revision(item):
        raise Stale(_("This meter's readings"))
    questions = metered_questions(project, str(item.id))
    check_series(series, questions)
    check(new, questions)
    for document_id in {reading.particulars.get("document") for reading in new} - {None}:
        find(project.documents.all(), id=document_id)
    change = change_for(item, new, replacing, series)
    file = find(project.documents.all(), id=file_id) if file_id else None
    if not (file or overwrite):
        _refuse_if_submitted(project, change.removed, series)
        _refuse_if_unseen(change, replacing)
    whole = _with_new_source(item, change, file, mapping or {}) if file else change
    _commit(
        actor,
        item,
        whole,
        file,
        mapping=mapping or {},
        warnings=list(warnings),
        register_warnings=list(register_warnings),
    )
    return change


@amending()
def remove_batch(
    actor: Membership,
    project_id: UUID,
    item_id: UUID,
    batch_id: UUID,
    first_day: date = date.min,
    last_day: date = date.max,
) -> int:
    """Those of its readings that lie within these days, but for the main meter's on submitted days."""
    item = locked_item(actor, project_id, item_id)
    batch = find(item.batches.all(), id=batch_id)
    within = list(batch.readings.filter(first_day__gte=first_day, last_day__lte=last_day))
    if not within and batch.readings.exists():
        raise Refused(_("None of these readings lies wholly within those days. Check the dates."))
    # If all are submitted, the refusal names their period.
    removed = removable(item.project, within, batch.series) or within
    _commit(actor, item, ReadingsDiff(batch.series, removed=removed))
    return len(removed)


@amending()
def save_particulars(
    actor: Membership, project_id: UUID, item_id: UUID, given: Mapping[UUID, dict[str, Any]], *, seen: str
) -> None:
    """Set each reading's share of a pooled meter, invoiced figure, profile and estimate."""
    item = locked_item(actor, project_id, item_id)
    if seen != revision(item):
        raise Stale(_("These readings"))
    held = item.readings.filter(id__in=given, series=Series.MAIN)
    changing = [reading for reading in held if reading.particulars != given[reading.id]]
    _refuse_if_submitted(item.project, changing, Series.MAIN)
    about_to_change(actor, item.project, [(r.first_day, r.last_day) for r in changing])
    for reading in changing:
        reading.particulars = given[reading.id]
    Reading.objects.bulk_update(changing, ["particulars"])
    changes = [(r.direction, r.first_day, r.last_day, r.particulars) for r in changing]
    record(item.project, actor, "readings.particulars_changed", item=item.id, changes=changes)
