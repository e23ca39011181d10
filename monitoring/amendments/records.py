"""Today's records, read for the days and the items of one submission."""

from collections.abc import Mapping
from typing import Any

from monitoring.invoices import invoices_of
from monitoring.models import Delivery, Submission
from monitoring.sheet import sheets
from monitoring.snapshots import Snapshot, plan_rows, plan_version_of
from phrases import joined
from projects.models import Item
from projects.sheet import Sheet, outline


def _in_use(plan: Sheet, submission: Submission) -> Mapping[str, Item]:
    """A plant or fuel added since is a later period's, unless it has a delivery on the submitted days."""
    held = {item["id"] for item in submission.snapshot["items"]}
    delivered = Delivery.objects.filter(
        item__project=plan.project, day__range=(submission.start, submission.end)
    )
    for item_id in map(str, delivered.order_by().values_list("item", flat=True).distinct()):
        while item_id not in held and item_id in plan.items:
            held.add(item_id)
            item_id = str(plan.items[item_id].parent_id)
    return {key: item for key, item in plan.items.items() if _belongs(plan, item, held)}


def _belongs(plan: Sheet, item: Item, held: set[str]) -> bool:
    if item.parent_id is None:
        return True
    is_wanted = str(item.id) in held or plan.is_common(item.kind)
    return is_wanted and _belongs(plan, plan.items[str(item.parent_id)], held)


def records_for(submission: Submission) -> Snapshot:
    """Its `items`, `parameters` and `invoices` as a snapshot has them, and what the period is `lacking`."""
    period = submission.period
    plan, vintages = Sheet(period.project, plan_version_of(submission.snapshot)), sheets(period)
    items = _in_use(plan, submission)
    for sheet in (plan, *vintages):
        sheet.items = dict(items)
    rows = [row for sheet in vintages for row in sheet.rows()]
    rows += plan_rows(plan, is_first=period.previous is None)
    records: dict[str, Any] = {"items": outline(plan.root), "parameters": rows}
    records["invoices"] = invoices_of(vintages, {row["key"]: row for row in rows})
    records["lacking"] = [
        joined(": ", (node.name, lack))
        for sheet in vintages
        for node in sheet.root.walk()
        for lack in sheet.lacking(node)
    ]
    return records
