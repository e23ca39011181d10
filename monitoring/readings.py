"""A meter and its readings. They belong to the project, so one file can serve several periods."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.questions.model import Kind, Question, Stage
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, find
from evidence.models import Evidence
from monitoring.models import EDITABLE, Batch, Meter, Reading, Status
from projects.access import own_project, record
from projects.models import Project
from projects.sheet import Sheet


@dataclass(frozen=True)
class NewReading:
    direction: str
    first_day: date
    last_day: date
    mwh: Decimal
    rows: tuple[int, int] | tuple[None, None] = (None, None)


@dataclass
class Change:
    """What saving some readings would do. One that is already there, unchanged, keeps its origin."""

    added: list[NewReading] = field(default_factory=list)
    removed: list[Reading] = field(default_factory=list)
    unchanged: int = 0


def metered_questions(project: Project, item_id: str) -> list[Question]:
    sheet = Sheet(project)
    questions = sheet.questionnaire.questions(sheet.node(item_id), Stage.PERIOD)
    if metered := [question for question in questions if question.kind == Kind.METERED]:
        return metered
    raise NotFound


def meter_of(project: Project, item_id: str) -> Meter | None:
    return Meter.objects.filter(item__project=project, item=UUID(item_id)).select_related("item").first()


def revision(meter: Meter) -> str:
    return fingerprint(list(meter.readings.order_by("id").values_list("id", flat=True)))


@transaction.atomic
def save_meter(
    actor: Membership, project_id: UUID, item_id: str, *, serial: str, accuracy_class: str = ""
) -> Meter:
    project = own_project(actor, project_id, lock=True)
    metered_questions(project, item_id)
    values = {"serial": serial, "accuracy_class": accuracy_class}
    meter, _ = Meter.objects.update_or_create(item_id=item_id, defaults=values)
    record(project, actor, "meter.saved", meter=meter.id, item=item_id, **values)
    return meter


def _check(new: Sequence[NewReading], questions: Sequence[Question]) -> None:
    directions = {question.direction for question in questions}
    for reading in new:
        days = formats.days(reading.first_day, reading.last_day)
        if reading.direction not in directions:
            raise Refused(f"This meter records no {reading.direction}.")
        if reading.last_day < reading.first_day:
            raise Refused(f"The reading for {days} ends before it starts. Swap its dates.")
        if reading.mwh < 0:
            raise Refused(f"The reading for {days} is negative. Enter the energy without a sign.")
    for one, other in pairwise(sorted(new, key=lambda reading: (reading.direction, reading.first_day))):
        if one.direction == other.direction and other.first_day <= one.last_day:
            raise Refused(
                f"Two readings cover {formats.day(other.first_day)}. Both days of a reading count, "
                "so start each on the day after the last one ends."
            )


def _days(reading: NewReading | Reading) -> set[tuple[str, int]]:
    ordinals = range(reading.first_day.toordinal(), reading.last_day.toordinal() + 1)
    return {(reading.direction, day) for day in ordinals}


def change_for(meter: Meter, new: Sequence[NewReading], replacing: Collection[UUID] = ()) -> Change:
    held = {(r.direction, r.first_day, r.last_day, Decimal(r.mwh)): r for r in meter.readings.all()}
    change = Change()
    for reading in new:
        if held.pop((reading.direction, reading.first_day, reading.last_day, reading.mwh), None):
            change.unchanged += 1
        else:
            change.added.append(reading)
    covered = set[tuple[str, int]]().union(*map(_days, change.added))
    change.removed = [
        old for old in held.values() if old.id in replacing or not covered.isdisjoint(_days(old))
    ]
    return change


def _commit(
    actor: Membership, meter: Meter, change: Change, file: Evidence | None, mapping: dict[str, Any]
) -> None:
    project = meter.item.project
    for period in project.periods.exclude(status__in=[*EDITABLE, Status.DISCARDED]):
        for old in change.removed:
            if old.first_day <= period.end and old.last_day >= period.start:
                raise Refused(
                    f"This would change the reading for {formats.days(old.first_day, old.last_day)}, "
                    f"which was submitted in period {period.number}. Leave those days out."
                )
    Reading.objects.filter(id__in=[old.id for old in change.removed]).delete()
    if change.added:
        batch = Batch.objects.create(meter=meter, file=file, mapping=mapping, added_by=actor)
        Reading.objects.bulk_create(
            Reading(
                meter=meter,
                batch=batch,
                direction=reading.direction,
                first_day=reading.first_day,
                last_day=reading.last_day,
                mwh=formats.plain(reading.mwh),
                first_row=reading.rows[0],
                last_row=reading.rows[1],
            )
            for reading in change.added
        )
    record(
        project,
        actor,
        "readings.changed",
        meter=meter.id,
        file=file.blob_id if file else None,
        added=[(r.direction, r.first_day, r.last_day, r.mwh) for r in change.added],
        removed=[(r.direction, r.first_day, r.last_day, r.mwh) for r in change.removed],
    )


def _own_meter(actor: Membership, project_id: UUID, meter_id: UUID) -> Meter:
    project = own_project(actor, project_id, lock=True)
    return find(Meter.objects.select_related("item__project"), id=meter_id, item__project=project)


@transaction.atomic
def save_readings(
    actor: Membership,
    project_id: UUID,
    meter_id: UUID,
    new: Sequence[NewReading],
    *,
    seen: str,
    replacing: Collection[UUID] = (),
    file_id: UUID | None = None,
    mapping: dict[str, Any] | None = None,
) -> Change:
    """Save them all or none. They replace whatever the meter held for the same days."""
    meter = _own_meter(actor, project_id, meter_id)
    project = meter.item.project
    if seen != revision(meter):
        raise Stale("This meter's readings")
    _check(new, metered_questions(project, str(meter.item_id)))
    change = change_for(meter, new, replacing)
    # A file's preview shows what it replaces. Typing has none, so it may replace only what the grid showed.
    for old in () if file_id else change.removed:
        if old.id not in replacing:
            raise Refused(
                f"The meter already has a reading for {formats.days(old.first_day, old.last_day)}. "
                "Leave those days out, or remove that reading first."
            )
    _commit(
        actor, meter, change, find(project.documents.all(), id=file_id) if file_id else None, mapping or {}
    )
    return change


@transaction.atomic
def remove_batch(actor: Membership, project_id: UUID, meter_id: UUID, batch_id: UUID) -> None:
    meter = _own_meter(actor, project_id, meter_id)
    _commit(
        actor, meter, Change(removed=list(find(meter.batches.all(), id=batch_id).readings.all())), None, {}
    )
