"""A meter that is replaced leaves service on the day before its successor starts."""

from datetime import date, timedelta

from django.utils import timezone

from accounts.models import Membership
from calc.questions.meters import METER
from calc.questions.model import Answer, Node
from projects import plan
from projects.answers import Entry
from projects.models import Item
from projects.sheet import Sheet


def end_service_before(actor: Membership, new: Item, version: int) -> list[tuple[Node, date]]:
    """Give a last day to the meters at the same point that have none, and that started earlier."""
    if new.kind != METER.id:
        return []
    sheet = Sheet(new.project, version)
    if not (first := sheet.node(str(new.id))["from"]):
        return []
    last_day = date.fromisoformat(first) - timedelta(days=1)
    meters = sheet.node(str(new.parent_id)).parts(METER.id) if last_day <= timezone.localdate() else []
    replaced = [meter for meter in meters if meter["from"] and meter["from"] < first and not meter["to"]]
    for meter in replaced:
        entries = {"to": Entry(last_day, note=meter.answers.get("to", Answer(None)).note)}
        seen = sheet.revision(meter.id)
        plan.change_item(
            actor, new.project_id, meter.id, seen=seen, name=meter.name, entries=entries, version=version
        )
    return [(meter, last_day) for meter in replaced]
