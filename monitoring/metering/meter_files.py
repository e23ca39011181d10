"""Turning an uploaded meter file into readings, and guessing how it should be read."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from accounts.models import Membership
from calc.metered_units import typed
from calc.questions.model import AMOUNT, Node, Question
from common import formats
from common.errors import Refused
from evidence.models import Evidence
from evidence.scans import scan
from monitoring.metering.readings import (
    NewReading,
    ReadingsDiff,
    change_for,
    check_series,
    days_in,
    days_of,
    metered_questions,
    removable,
    save_readings,
    submitted_among,
)
from monitoring.models import Batch, Reading, Series
from phrases import _
from projects.models import Item
from snapshots.reading_units import ReadingUnit

Span = Mapping[str, Any]
KEEP, GAP, REMOVE = "keep", "gap", "remove"
MOST_PLACES = 18
# Of a mapping, what the importer is not told.
OURS = ("flow", "incomplete", "clear", "rest")
ROW_OPTIONS = ("keep_row", "skip_row", "new_meter_row")
# Of a stored mapping, what is no answer: the reader's own account of the file, for the verifier.
ACCOUNT = ("how_read", "doubts_settled")


class NegativeValues(Refused):
    """In a column that was said to hold one direction."""


@dataclass(frozen=True)
class FlowChoice:
    """What a column's values mean."""

    label: str
    positive: str
    negative: str | None = None


FLOWS = {
    "paired": FlowChoice(_("Export, with import in another column"), "export", "import"),
    "signed": FlowChoice(_("Both: export is positive, and import is negative"), "export", "import"),
    "reversed": FlowChoice(_("Both: import is positive, and export is negative"), "import", "export"),
    "export": FlowChoice(_("Export only"), "export"),
    "import": FlowChoice(_("Import only"), "import"),
    AMOUNT: FlowChoice(_("Another quantity than electricity"), AMOUNT),
}


def flows_for(questions: Sequence[Question]) -> dict[str, FlowChoice]:
    directions = {question.direction for question in questions} | {None}
    return {name: flow for name, flow in FLOWS.items() if {flow.positive, flow.negative} <= directions}


def last_mapping(item: Item, series: str) -> dict[str, str]:
    """How this meter's last file was read, less what was true of that file alone."""
    last = item.batches.filter(series=series).exclude(file=None).order_by("created_at").last()
    its_own = ("date", *ROW_OPTIONS)
    return {k: v for k, v in (answers_in(last) if last else {}).items() if k not in its_own}


def answers_in(batch: Batch) -> dict[str, str]:
    """How its file was read, less what depended on the readings that the meter had then."""
    return {k: v for k, v in batch.mapping.items() if k not in (*ACCOUNT, "incomplete", "clear", "rest")}


def capacity_of(point: Node) -> str | None:
    """In MW. A pooled meter also counts other owners' plants, so the plan does not give its capacity."""
    capacities = [unit["capacity_mw"] for unit in point.parts("unit")]
    if capacities and all(capacities) and point["pooled"] != "yes":
        return formats.plain(formats.total(capacities))
    return None


def remembered(last: Mapping[str, str], names: Collection[str]) -> dict[str, str]:
    """The last file's columns and their meaning, if this file has them."""
    if any(last[name] not in names for name in ("column", "import_column") if name in last):
        return {}
    return {name: last[name] for name in ("column", "import_column", "flow") if name in last}


def sought(question: Question) -> dict[str, Any]:
    """What the importer is to look for."""
    return (
        {"quantity": typed(question.unit), "intensive": question.is_intensive} if question.is_amount else {}
    )


def options_in(mapping: Mapping[str, str], question: Question) -> dict[str, Any]:
    limits = {"lowest": question.minimum, "highest": question.maximum} if question.is_intensive else {}
    return {
        **{name: value for name, value in mapping.items() if name not in OURS},
        **sought(question),
        **{name: formats.plain(limit) for name, limit in limits.items() if limit is not None},
    }


def proposed(columns: Sequence[Mapping[str, Any]], flows: Mapping[str, FlowChoice]) -> dict[str, str]:
    """What the headings make plain, and nothing that they do not."""
    named = {way: [c["name"] for c in columns if c["direction"] == way] for way in ("export", "import")}
    if "paired" in flows and len(named["export"]) == len(named["import"]) == 1:
        return {"column": named["export"][0], "import_column": named["import"][0], "flow": "paired"}
    ways = [way for way in named if way in flows and named[way]]
    if len(ways) == 1 and len(named[ways[0]]) == 1:
        return {"column": named[ways[0]][0], "flow": ways[0]}
    return {"column": columns[0]["name"]} if len(columns) == 1 else {}


@dataclass
class ReadFile:
    """A file as it was read."""

    file: Evidence
    series: str
    mapping: dict[str, Any]
    warnings: list[str]
    register_warnings: list[str]
    row_count: int
    how_read: list[str] = field(default_factory=list)
    doubts_settled: list[str] = field(default_factory=list)
    readings: list[NewReading] = field(default_factory=list)
    # Days with intervals missing, and the directions in which what is there would be a conservative figure.
    incomplete: list[date] = field(default_factory=list)
    keepable: list[str] = field(default_factory=list)
    # Saved readings among the file's days for which it has no value, and all that it takes away.
    retained: list[Reading] = field(default_factory=list)
    replacing: set[UUID] = field(default_factory=set)
    # The readings of the earlier files that it corrects, and those of them that it does not replace.
    earlier: list[Reading] = field(default_factory=list)
    rest: list[Reading] = field(default_factory=list)
    # What it would change in submitted periods. That is left out of `readings` and `replacing`.
    submitted: ReadingsDiff = field(default_factory=ReadingsDiff)
    periods: list[int] = field(default_factory=list)

    @property
    def is_undecided(self) -> bool:
        return bool(self.incomplete and self.keepable) and self.mapping.get("incomplete") not in (KEEP, GAP)

    @property
    def leaves_rest_open(self) -> bool:
        return bool(self.rest) and self.mapping.get("rest") not in (KEEP, REMOVE)

    @property
    def withdrawn(self) -> set[UUID]:
        return {old.id for old in self.earlier} if self.mapping.get("rest") == REMOVE else set()


def _readings(span: Span, flow: FlowChoice, column: str, question: Question) -> list[NewReading]:
    first, last = date.fromisoformat(span["first_day"]), date.fromisoformat(span["last_day"])
    rows, negative = (span["first_row"], span["last_row"]), Decimal(span["negative_mwh"])
    partial = {} if span["complete"] else {"partial": True}
    if question.is_intensive:
        level = formats.WIDE.subtract(Decimal(span["positive_mwh"]), negative)
        return [NewReading(flow.positive, first, last, level, rows, partial)]
    if negative and flow.negative is None:
        found = _("“{column}” has negative values, first on {first} (rows {row} to {other_row}).")
        advice = (
            _("Correct them, skip their rows, or choose another column.")
            if question.is_amount
            else _(
                "Choose a column that holds one direction only, or, at a delivery point, say that it "
                "holds both."
            )
        )
        found = found.format(column=column, first=formats.day(first), row=rows[0], other_row=rows[1])
        raise NegativeValues(found + " " + advice, field="column")
    sides = ((flow.positive, Decimal(span["positive_mwh"])), (flow.negative, negative))
    return [NewReading(way, first, last, mwh, rows, partial) for way, mwh in sides if way]


def _take_incomplete(
    read: ReadFile, item: Item, partial: Sequence[NewReading], questions: Sequence[Question]
) -> None:
    """Part of a day is too little, which is conservative only where less earns less."""
    held, withdrawn = item.readings.filter(series=read.series), read.withdrawn
    whole = [old for old in held if "partial" not in old.particulars and old.id not in withdrawn]
    lacking = [
        new
        for new in partial
        if not any(
            old.direction == new.direction and old.first_day <= new.last_day and old.last_day >= new.first_day
            for old in whole
        )
    ]
    if len(lacking) < len(partial) and "clear" not in read.mapping:
        read.warnings.append(_("Where the meter already has an incomplete day whole, it keeps that reading."))
    low_side = {q.direction for q in questions if not (q.is_high_side or q.is_intensive)}
    read.incomplete = sorted({new.first_day for new in lacking})
    read.keepable = (
        sorted({new.direction for new in lacking} & low_side) if read.series == Series.MAIN else []
    )
    if read.mapping.get("incomplete") == KEEP:
        read.readings += [new for new in lacking if new.direction in read.keepable]
        read.readings.sort(key=lambda reading: reading.first_day)


def read_file(
    file: Evidence,
    item: Item,
    mapping: Mapping[str, str],
    series: str = Series.MAIN,
    found: Mapping[str, Any] | None = None,
) -> ReadFile:
    """`mapping` has the importer's options, the flow, and what to do with incomplete and retained days.

    `found` is what the importer gave for it, if it has been asked. If not, this raises the importer's own
    refusal where the file is at fault, or a question must be answered.
    """
    questions = metered_questions(item.project, str(item.id))
    check_series(series, questions)
    found = found or scan(file, "readings", **options_in(mapping, questions[0]))
    flow = FLOWS[mapping["flow"]]
    settled = {"column": found["column"], **mapping, **({"sheet": found["sheet"]} if found["sheet"] else {})}
    read = ReadFile(file, series, settled, found["warnings"], found["register_warnings"], found["row_count"])
    read.how_read, read.doubts_settled = found["how_read"], found["answers"]
    readings = [
        reading for span in found["spans"] for reading in _readings(span, flow, found["column"], questions[0])
    ]
    read.readings = [reading for reading in readings if not reading.particulars]
    read.earlier = _of_corrected_files(item, read, readings)
    if partial := [reading for reading in readings if reading.particulars]:
        _take_incomplete(read, item, partial, questions)
    is_one_way = not any(reading.mwh for reading in readings if reading.direction == flow.negative)
    if flow.negative and is_one_way and mapping["flow"] != "paired":
        read.warnings.append(
            _(
                "The column has no negative values, so {negative} will be saved as 0. If another column or "
                "file holds it, choose “{flow}”."
            ).format(negative=flow.negative, flow=FLOWS[flow.positive].label)
        )
    read.replacing = _superseded(item, read)
    _find_retained(item, read, readings)
    _find_rest(read, readings)
    _spare_submitted(item, read)
    return read


def _goes_on_from(earlier: Sequence[Reading], in_file: Sequence[NewReading]) -> bool:
    """The next file of a meter may repeat the last one's final days, with the same figures."""
    given = {days_of(new): new for new in in_file}
    covered = days_in(in_file)
    agrees = all(
        (new := given.get(days_of(old))) and ("partial" in old.particulars or new.mwh == Decimal(old.mwh))
        for old in earlier
        if covered & days_in([old])
    )
    return agrees and max(new.last_day for new in in_file) > max(old.last_day for old in earlier)


def _of_corrected_files(item: Item, read: ReadFile, in_file: Sequence[NewReading]) -> list[Reading]:
    """All that can still be removed of each earlier file that has some of this one's days."""
    by_file: dict[object, list[Reading]] = {}
    saved = item.readings.filter(series=read.series).exclude(batch__file=None)
    batches = item.batches.select_related("file").in_bulk()
    for old in saved:
        batch = old.batch = batches[old.batch_id]
        assert batch.file is not None
        # This file's other sheets and columns count as files of their own.
        part = _place(batch.mapping) if batch.file.blob_id == read.file.blob_id else None
        by_file.setdefault((batch.file.blob_id, part), []).append(old)
    by_file.pop((read.file.blob_id, _place(read.mapping)), None)
    covered = days_in(in_file)
    corrected = (
        held for held in by_file.values() if covered & days_in(held) and not _goes_on_from(held, in_file)
    )
    return removable(item.project, [old for held in corrected for old in held], read.series)


def _find_rest(read: ReadFile, in_file: Sequence[NewReading]) -> None:
    covered = days_in(new for new in in_file if "partial" not in new.particulars)
    # An incomplete day that the meter has whole is not replaced, so it is among the rest.
    read.rest = [old for old in read.earlier if old.id not in read.replacing and not covered & days_in([old])]
    read.replacing |= read.withdrawn
    read.retained = [old for old in read.retained if old.id not in read.withdrawn]


def rest_by_file(read: ReadFile, unit: ReadingUnit) -> list[dict[str, Any]]:
    """What is left of each earlier file, in each direction."""
    groups: dict[tuple[str, str], list[Reading]] = {}
    for old in read.rest:
        groups.setdefault((str(old.batch.file), old.direction), []).append(old)
    return [
        {
            "file": name,
            "direction": direction,
            "first_day": held[0].first_day,
            "last_day": held[-1].last_day,
            "count": len(held),
            "mwh": overall(held, unit),
        }
        for (name, direction), held in groups.items()
    ]


def overall(readings: Sequence[NewReading | Reading], unit: ReadingUnit) -> Decimal:
    return unit.overall(list(map(as_stated, readings)))


def as_stated(reading: NewReading | Reading) -> dict[str, Any]:
    return {"from": str(reading.first_day), "to": str(reading.last_day), "mwh": str(reading.mwh)}


def _find_retained(item: Item, read: ReadFile, in_file: Sequence[NewReading]) -> None:
    among = item.readings.filter(
        series=read.series,
        direction__in={reading.direction for reading in in_file},
        first_day__gte=min(reading.first_day for reading in in_file),
        last_day__lte=max(reading.last_day for reading in in_file),
    )
    given = days_in(read.readings)
    read.retained = [
        old for old in among if old.id not in read.replacing and given.isdisjoint(days_in([old]))
    ]
    if "clear" in read.mapping:
        read.replacing |= {old.id for old in read.retained}


def _spare_submitted(item: Item, read: ReadFile) -> None:
    change = change_from(item, read)
    fixed = list(submitted_among(item.project, [*change.removed, *change.added], read.series))
    read.periods = sorted({period.number for _, period in fixed})
    days = days_in(reading for reading, _ in fixed)
    read.submitted.added = [new for new in change.added if not days.isdisjoint(days_in([new]))]
    days |= days_in(read.submitted.added)
    read.submitted.removed = [old for old in change.removed if not days.isdisjoint(days_in([old]))]
    left_out = set(map(days_of, read.submitted.added))
    read.readings = [new for new in read.readings if days_of(new) not in left_out]
    read.replacing -= {old.id for old in read.submitted.removed}


def _place(mapping: Mapping[str, Any]) -> tuple[str | None, ...]:
    return mapping.get("sheet"), mapping.get("column"), mapping.get("where")


def _superseded(item: Item, read: ReadFile) -> set[UUID]:
    """Reading a column again takes the place of all that it gave before, in either direction."""
    earlier = item.readings.filter(series=read.series, batch__file__blob=read.file.blob_id)
    where = _place(read.mapping)
    return {old.id for old in earlier.select_related("batch") if _place(old.batch.mapping) == where}


def change_from(item: Item, read: ReadFile) -> ReadingsDiff:
    return change_for(item, read.readings, read.replacing, read.series)


def differences(change: ReadingsDiff) -> list[dict[str, Any]]:
    """Each reading that would go, beside any that takes its very days."""
    after = {days_of(reading): reading.mwh for reading in change.added}
    return [
        {"old": old, "mwh": after.get(days_of(old))}
        for old in sorted(change.removed, key=lambda old: (old.first_day, old.direction))
    ]


def places_to_tell(*changes: ReadingsDiff, unit: ReadingUnit) -> int:
    """Enough decimal places for each changed reading to look changed."""
    pairs = [(d["old"].mwh, d["mwh"]) for c in changes for d in differences(c) if d["mwh"] is not None]
    unlike = [(old, new) for old, new in pairs if Decimal(old) != new]
    fewest = max((unit.places(old) for old, __ in pairs), default=unit.places("0"))
    telling = (
        n
        for n in range(fewest, MOST_PLACES + 1)
        if all(formats.number(a, n) != formats.number(b, n) for a, b in unlike)
    )
    return next(telling, MOST_PLACES)


def totals_moved(change: ReadingsDiff, direction: str) -> tuple[Decimal, Decimal]:
    """How much would go, and how much would come."""
    gone, come = (
        [str(r.mwh) for r in side if r.direction == direction] for side in (change.removed, change.added)
    )
    return formats.total(gone), formats.total(come)


def save_file(
    actor: Membership, item: Item, read: ReadFile, *, seen: str, in_part: bool = False
) -> ReadingsDiff:
    """`in_part` is the person's consent to leave out the days that have been submitted."""
    if read.periods and not in_part:
        raise Refused(_("The file would change days that have been submitted. You can save all but those."))
    if read.is_undecided:
        raise Refused(_("Choose what the incomplete days should count as."), field="incomplete")
    if read.leaves_rest_open:
        raise Refused(_("Choose what becomes of the rest of the earlier file."), field="rest")
    if not read.readings:
        raise Refused(_("The file has no complete day to save."))
    return save_readings(
        actor,
        item.project_id,
        item.id,
        read.readings,
        seen=seen,
        series=read.series,
        replacing=read.replacing,
        file_id=read.file.id,
        mapping={**read.mapping, "how_read": read.how_read, "doubts_settled": read.doubts_settled},
        warnings=read.warnings,
        register_warnings=read.register_warnings,
    )
