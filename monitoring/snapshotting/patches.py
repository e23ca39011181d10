"""How a submission's items and parameters differ at two moments, and the snapshot with such a difference."""

from collections.abc import Iterator
from functools import reduce
from typing import TypeVar, cast

from monitoring.models import Submission
from snapshots.schema import OutlineItem, Patch, PlanContents, Row, Snapshot
from snapshots.values import rows_by_key

Contents = TypeVar("Contents", bound=PlanContents)


def _items_by_id(snapshot: PlanContents) -> dict[str, OutlineItem]:
    return {item["id"]: item for item in snapshot["items"]}


def difference(before: PlanContents, after: PlanContents) -> Patch:
    old_items, new_items = _items_by_id(before), _items_by_id(after)
    old, new = rows_by_key(before), rows_by_key(after)
    return Patch(
        items={i: new_items.get(i) for i in new_items | old_items if old_items.get(i) != new_items.get(i)},
        rows={key: new.get(key) for key in new | old if not is_same(old.get(key), new.get(key))},
    )


def is_same(one: Row | None, other: Row | None) -> bool:
    return (one and one["fingerprint"]) == (other and other["fingerprint"])


def patched(snapshot: Contents, patch: Patch) -> Contents:
    """An item whose parent the snapshot lacks is left out, with its parameters."""
    children: dict[str | None, list[OutlineItem]] = {}
    for item in filter(None, (_items_by_id(snapshot) | patch["items"]).values()):
        children.setdefault(item["parent"], []).append(item)

    def walk(parent_id: str | None) -> Iterator[OutlineItem]:
        for child in children.get(parent_id, ()):
            yield child
            yield from walk(child["id"])

    items = list(walk(None))
    held = {item["id"] for item in items}
    rows = filter(None, (rows_by_key(snapshot) | patch["rows"]).values())
    return cast(
        Contents, {**snapshot, "items": items, "parameters": [row for row in rows if row["item"] in held]}
    )


def with_whole_items(patch: Patch, frozen: PlanContents, amended: PlanContents) -> Patch:
    """The patch, with all of each item that it touches but that came after the submission."""
    known, items = _items_by_id(frozen), _items_by_id(amended)
    newer: dict[str, OutlineItem | None] = {}
    for item_id in [*patch["items"], *(row["item"] for row in patch["rows"].values() if row)]:
        while item_id in items and item_id not in known:
            newer[item_id] = items[item_id]
            item_id = items[item_id]["parent"] or ""
    rows: dict[str, Row | None] = {r["key"]: r for r in amended["parameters"] if r["item"] in newer}
    return Patch(items=newer | patch["items"], rows=rows | patch["rows"])


def as_amended(submission: Submission, *, up_to: int | None = None) -> Snapshot:
    """The submission as it stands on today's records, or stood with the amendment of this number."""
    impacts = submission.impacts.filter(amendment__number__lte=up_to) if up_to else submission.impacts.all()
    return reduce(patched, (impact.patch for impact in impacts.defer("changes")), submission.snapshot)
