"""How a submission's items and parameters differ at two moments, and the snapshot with such a difference."""

from collections.abc import Iterable, Iterator
from typing import Any, TypedDict

from monitoring.models import Impact, Submission
from monitoring.snapshots import Snapshot, rows_by_key
from projects.rows import Row


class Patch(TypedDict):
    """What is new or changed, by id or key. None stands for what was removed."""

    items: dict[str, dict[str, Any] | None]
    rows: dict[str, Row | None]


def _items_by_id(snapshot: Snapshot) -> dict[str, dict[str, Any]]:
    return {item["id"]: item for item in snapshot["items"]}


def difference(before: Snapshot, after: Snapshot) -> Patch:
    old_items, new_items = _items_by_id(before), _items_by_id(after)
    old, new = rows_by_key(before), rows_by_key(after)
    return Patch(
        items={i: new_items.get(i) for i in new_items | old_items if old_items.get(i) != new_items.get(i)},
        rows={key: new.get(key) for key in new | old if not is_same(old.get(key), new.get(key))},
    )


def is_same(one: Row | None, other: Row | None) -> bool:
    return (one and one["fingerprint"]) == (other and other["fingerprint"])


def patched(snapshot: Snapshot, patch: Patch) -> Snapshot:
    """An item whose parent the snapshot lacks is left out, with its parameters."""
    children: dict[str | None, list[dict[str, Any]]] = {}
    for item in filter(None, (_items_by_id(snapshot) | patch["items"]).values()):
        children.setdefault(item["parent"], []).append(item)

    def walk(parent_id: str | None) -> Iterator[dict[str, Any]]:
        for child in children.get(parent_id, ()):
            yield child
            yield from walk(child["id"])

    items = list(walk(None))
    held = {item["id"] for item in items}
    rows = filter(None, (rows_by_key(snapshot) | patch["rows"]).values())
    return {**snapshot, "items": items, "parameters": [row for row in rows if row["item"] in held]}


def with_impacts(snapshot: Snapshot, impacts: Iterable[Impact]) -> Snapshot:
    for impact in impacts:
        snapshot = patched(snapshot, impact.patch)
    return snapshot


def as_amended(submission: Submission) -> Snapshot:
    """The submission as it stands on today's records."""
    return with_impacts(submission.snapshot, submission.impacts.all())
