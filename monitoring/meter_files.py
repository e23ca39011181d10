"""Turning one column of an uploaded meter file into a meter's readings."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any, BinaryIO, cast
from uuid import UUID

from accounts.models import Membership
from calc.questions.model import Question
from common import formats
from common.errors import Refused
from evidence.models import Evidence
from evidence.store import open_blob
from importers import meters
from monitoring.readings import Change, NewReading, save_readings
from projects.models import Item


@dataclass(frozen=True)
class Flow:
    """What a column's values mean."""

    label: str
    positive: str
    negative: str | None = None


FLOWS = {
    "signed": Flow("Both: export is positive, and import is negative", "export", "import"),
    "reversed": Flow("Both: import is positive, and export is negative", "import", "export"),
    "export": Flow("Export only", "export"),
    "import": Flow("Import only", "import"),
}


def flows_for(questions: Sequence[Question]) -> dict[str, Flow]:
    directions = {question.direction for question in questions} | {None}
    return {name: flow for name, flow in FLOWS.items() if {flow.positive, flow.negative} <= directions}


@dataclass(frozen=True)
class ReadFile:
    """A file as it was read."""

    file: Evidence
    mapping: dict[str, Any]
    readings: list[NewReading]
    warnings: list[str]


def columns(file: Evidence) -> list[meters.Column]:
    with open_blob(file.blob) as content:
        return list(meters.survey(cast(BinaryIO, content)).columns)


def read_file(file: Evidence, options: meters.Options, flow_name: str) -> ReadFile:
    """Raises the importer's own refusal where the file is at fault, or a question must be answered."""
    with open_blob(file.blob) as content:
        found = meters.read(cast(BinaryIO, content), options)
    flow, warnings, readings = FLOWS[flow_name], list(found.warnings), []
    for span in found.spans:
        if span.negative_mwh and flow.negative is None:
            raise Refused(
                f"“{found.column}” has negative values, first on {formats.day(span.first_day)} (rows "
                f"{span.first_row} to {span.last_row}). Choose a column that holds one direction only, or, "
                "at a delivery point, say that it holds both.",
                field="column",
            )
        sides: list[tuple[str | None, Decimal]] = [
            (flow.positive, span.positive_mwh),
            (flow.negative, span.negative_mwh),
        ]
        readings += [
            NewReading(direction, span.first_day, span.last_day, mwh, (span.first_row, span.last_row))
            for direction, mwh in sides
            if direction and span.complete
        ]
    if partial := [formats.day(span.first_day) for span in found.spans if not span.complete]:
        listed = ", ".join(partial[:5]) + (f" and {len(partial) - 5} more" if partial[5:] else "")
        warnings.append(
            f"Left out, as intervals are missing: {listed}. Upload a complete file, or type those days in."
        )
    if flow.negative and not found.negative_mwh:
        warnings.append(
            f"The column has no negative values, so {flow.negative} will be saved as 0. "
            f"If another column holds it, choose “{FLOWS[flow.positive].label}”."
        )
    given = {name: str(value) for name, value in asdict(options).items() if value is not None}
    return ReadFile(file, given | {"column": found.column, "flow": flow_name}, readings, warnings)


def superseded(item: Item, read: ReadFile) -> set[UUID]:
    """Reading a column again takes the place of all that it gave before, in either direction."""
    earlier = item.readings.filter(
        batch__file__blob=read.file.blob_id, batch__mapping__column=read.mapping["column"]
    )
    return set(earlier.values_list("id", flat=True))


def save_file(actor: Membership, item: Item, read: ReadFile, *, seen: str) -> Change:
    if not read.readings:
        raise Refused("The file has no complete day to save.")
    project_id: UUID = item.project_id
    replacing = superseded(item, read)
    return save_readings(
        actor,
        project_id,
        item.id,
        read.readings,
        seen=seen,
        replacing=replacing,
        file_id=read.file.id,
        mapping=read.mapping,
    )
