"""Between a snapshot and its stored JSON, which is hashed and so is never rewritten."""

from collections.abc import Mapping
from typing import Any, cast

from common.canonical import fingerprint
from snapshots import format1
from snapshots.schema import Patch, PlanContents, Row, RowWords, Snapshot
from snapshots.words import as_row

FORMAT = 2
Stored = dict[str, Any]


class UnknownFormat(Exception):
    def __init__(self, found: object) -> None:
        super().__init__(
            f"A snapshot has format {found!r}, but this release of Satyapan reads formats 1 to {FORMAT}. "
            "Run the release that wrote it, or a later one."
        )


def _without_words(row: Row) -> Stored:
    return {name: held for name, held in row.items() if name not in RowWords.__annotations__}


def to_stored(snapshot: PlanContents) -> Stored:
    return {"format": FORMAT, **snapshot, "parameters": list(map(_without_words, snapshot["parameters"]))}


def hash_of(snapshot: PlanContents) -> str:
    """Of a draft, as it would be stored. It is the token by which a signatory declares what they saw."""
    return fingerprint(to_stored(snapshot))


def _upgraded(stored: Mapping[str, Any], context: Snapshot | None = None) -> Stored:
    """The one place where formats differ. A new one adds its step here."""
    found = stored.get("format")
    if type(found) is not int or not 1 <= found <= FORMAT:
        raise UnknownFormat(found)
    upgraded = format1.upgrade(stored, context) if found == 1 else stored
    return {name: held for name, held in upgraded.items() if name != "format"}


def from_stored(stored: Mapping[str, Any]) -> Any:
    """Any kind of snapshot, in today's schema. The model that holds it says which kind."""
    snapshot = _upgraded(stored)
    return snapshot | {"parameters": list(map(as_row, snapshot["parameters"]))}


def patch_to_stored(patch: Patch) -> Stored:
    rows = {key: row and _without_words(row) for key, row in patch["rows"].items()}
    return {"format": FORMAT, "items": patch["items"], "rows": rows}


def patch_from_stored(stored: Mapping[str, Any], snapshot: Snapshot) -> Patch:
    """The first patches did not state their format."""
    patch = _upgraded({"format": 1, **stored}, snapshot)
    return cast(Patch, patch | {"rows": {key: row and as_row(row) for key, row in patch["rows"].items()}})
