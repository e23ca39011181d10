"""Whether a change to the plan is the next period's work, such as a new meter or its next certificate."""

from collections.abc import Iterator
from datetime import date

from calc.questions.meters import CALIBRATION, METER
from calc.questions.model import Node
from monitoring.snapshotting.cases import tree_of
from reference.vintages import DAY
from snapshots.schema import Patch, PlanContents, Snapshot
from snapshots.values import rows_by_key

# The answers by which a meter leaves service. They change no day up to its last.
LEAVING = ("to", "testable")


def _first_day(node: Node, field: str) -> date:
    """The earliest day that an answer, or with no field its whole item, is about."""
    if node.kind == CALIBRATION.id and node.parent:
        return max(date.fromisoformat(node["date"] or str(date.min)), _first_day(node.parent, ""))
    if node.kind != METER.id:
        return date.min
    if field in LEAVING:
        return date.fromisoformat(node["to"]) + DAY if node["to"] else date.max
    return date.fromisoformat(node["from"] or str(date.min))


def _first_days(records: PlanContents, patch: Patch) -> Iterator[date]:
    nodes, rows = {node.id: node for node in tree_of(records).walk()}, rows_by_key(records)
    for key in patch["items"].keys() & nodes.keys():
        yield _first_day(nodes[key], "")
    for row in (rows[key] for key in patch["rows"].keys() & rows.keys() if not rows[key]["vintage"]):
        yield _first_day(nodes[row["item"]], row["field"])


def later_items(frozen: Snapshot, records: PlanContents) -> set[str]:
    """The meters and certificates that came after a submission, and are dated after its days."""
    known, last_day = {item["id"] for item in frozen["items"]}, date.fromisoformat(frozen["period"]["end"])
    return {n.id for n in tree_of(records).walk() if n.id not in known and _first_day(n, "") > last_day}


def plan_changes_only_after(last_day: date, before: PlanContents, after: PlanContents, patch: Patch) -> bool:
    return all(day > last_day for records in (before, after) for day in _first_days(records, patch))
