"""The readings of a metered item. They belong to the project, so one file can serve several periods."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any
from uuid import UUID

from accounts.models import Membership
from calc.questions.model import Kind, Question, Stage
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, find
from evidence.models import Evidence
from monitoring.models import BILLS, EDITABLE, Batch, Period, Reading, Series, Status
from phrases import _
from projects.access import locked_item, record
from projects.amending import about_to_change, amending
from projects.models import Item, Project
from projects.sheet import nodes_of

# Particulars that belong to a figure, and go when it does. The rest belong to its days.
OF_THE_FIGURE = ("partial", "copied")


@dataclass(frozen=True)
class NewReading:
    direction: str
    first_day: date
    last_day: date
    mwh: Decimal
    rows: tuple[int, int] | tuple[None, None] = (None, None)
    particulars: Mapping[str, Any] = field(default_factory=dict)  # None clears one

    def is_held_as(self, old: Reading) -> bool:
        given = {"partial": None, **self.particulars}
        return self.mwh == Decimal(old.mwh) and all(old.particulars.get(k) == v for k, v in given.items())


def days_of(reading: NewReading | Reading) -> tuple[str, date, date]:
    return reading.direction, reading.first_day, reading.last_day


@dataclass
class Change:
    """What saving some readings would do. One that is already there, unchanged, keeps its origin."""

    series: str = Series.MAIN
    added: list[NewReading] = field(default_factory=list)
    removed: list[Reading] = field(default_factory=list)
    unchanged: int = 0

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
    questions = [q for sheet, node in versions for q in sheet.questionnaire.questions(node, Stage.PERIOD)]
    if metered := [question for question in questions if question.kind == Kind.METERED]:
        return metered
    raise NotFound


def revision(item: Item) -> str:
    return fingerprint(list(item.readings.order_by("id").values_list("id", "particulars")))


def check(new: Sequence[NewReading], questions: Sequence[Question]) -> None:
    directions = {question.direction for question in questions}
    for reading in new:
        days = formats.days(reading.first_day, reading.last_day)
        if reading.direction not in directions:
            raise Refused(_("This meter records no {direction}.").format(direction=reading.direction))
        if reading.last_day < reading.first_day:
            raise Refused(
                _("The reading for {days} ends before it starts. Swap its dates.").format(days=days)
            )
        if reading.mwh < 0:
            raise Refused(
                _("The reading for {days} is negative. Enter the energy without a sign.").format(days=days)
            )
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
) -> Change:
    held, change = {days_of(old): old for old in item.readings.filter(series=series)}, Change(series)
    for reading in new:
        if (old := held.get(days_of(reading))) and reading.is_held_as(old):
            del held[days_of(reading)]
            change.unchanged += 1
        else:
            change.added.append(reading)
    covered = days_in(change.added)
    change.removed = [old for old in held.values() if old.id in replacing or covered & days_in([old])]
    return change


def submitted_among(
    project: Project, changing: Sequence[Reading | NewReading], series: str
) -> Iterator[tuple[Reading | NewReading, Period]]:
    """Each that cannot be added or removed, with the period that fixes it.

    The main meter's readings are the submission itself. A change to any other record is an amendment.
    """
    fixed = project.periods.exclude(status__in=[*EDITABLE, Status.DISCARDED]) if series == Series.MAIN else ()
    for period in fixed:
        yield from ((r, period) for r in changing if r.first_day <= period.end and r.last_day >= period.start)


def _refuse_if_submitted(project: Project, changing: Sequence[Reading | NewReading], series: str) -> None:
    for old, period in submitted_among(project, changing, series):
        raise Refused(
            _(
                "The reading for {days} would change days that were submitted in period {period_number}. "
                "Leave those days as they are."
            ).format(days=formats.days(old.first_day, old.last_day), period_number=period.number)
        )


def _commit(actor: Membership, item: Item, change: Change, file: Evidence | None = None, **how: Any) -> None:
    project, series = item.project, change.series
    _refuse_if_submitted(project, [*change.removed, *change.added], series)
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
        Reading.objects.bulk_create(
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
    file_id: UUID | None = None,
    mapping: dict[str, Any] | None = None,
    warnings: Sequence[str] = (),
) -> Change:
    """Save them all or none. They replace whatever the meter held for the same days."""
    item = locked_item(actor, project_id, item_id)
    project = item.project
    if seen != revision(item):
        raise Stale(_("This meter's readings"))
    check(new, metered_questions(project, str(item.id)))
    for document_id in {reading.particulars.get("document") for reading in new} - {None}:
        find(project.documents.all(), id=document_id)
    change = change_for(item, new, replacing, series)
    # A file's preview shows what it replaces. Typing has none, so it may replace only what the grid showed.
    for old in () if file_id else change.removed:
        if old.id not in replacing:
            held = (
                _("A bill is already recorded") if series in BILLS else _("The meter already has a reading")
            )
            raise Refused(
                _(
                    "{held} for {days}. Both days count. Leave those days out, or remove that one first."
                ).format(held=held, days=formats.days(old.first_day, old.last_day))
            )
    file = find(project.documents.all(), id=file_id) if file_id else None
    _commit(actor, item, change, file, mapping=mapping or {}, warnings=list(warnings))
    return change


@amending()
def remove_batch(actor: Membership, project_id: UUID, item_id: UUID, batch_id: UUID) -> None:
    item = locked_item(actor, project_id, item_id)
    batch = find(item.batches.all(), id=batch_id)
    _commit(actor, item, Change(batch.series, removed=list(batch.readings.all())))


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
