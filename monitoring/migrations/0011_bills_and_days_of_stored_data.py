import json
import re
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import migrations

from common import formats
from reference.vintages import vintages

Days = tuple[date, date]
FIGURE = re.compile(r"-?\d+(\.\d+)?")
BILL_NAMES = {"invoice": "Invoice", "joint": "Joint meter reading"}


def link_readings_to_bills(apps: Any, schema_editor: Any) -> None:
    """Each takes its bill's figure of today; the audit log has the one that was copied.

    One whose bill is gone keeps its figure, and raises a blocking check.
    """
    readings = apps.get_model("monitoring", "Reading").objects
    for copy in list(readings.filter(series="main", particulars__has_key="copied")):
        given = copy.particulars
        same_days = {name: getattr(copy, name) for name in ("item_id", "direction", "first_day", "last_day")}
        # An invoice is for one owner's share, so it is never the reading of a pooled meter.
        kinds = ["joint"] if "share" in given else list(BILL_NAMES)
        bills = list(readings.filter(series__in=kinds, **same_days))
        of_its_kind = [bill for bill in bills if given["copied"].startswith(BILL_NAMES[bill.series])]
        for bill in (of_its_kind or bills)[:1]:
            document = bill.particulars.get("document") or (bill.batch.file_id and str(bill.batch.file_id))
            given |= {
                "copied": f"{BILL_NAMES[bill.series]} {bill.particulars.get('number', '')}".strip(),
                "document": document,
                "page": bill.particulars.get("page"),
            }
            copy.particulars = {name: value for name, value in given.items() if value is not None}
            copy.bill, copy.mwh = bill, bill.mwh
            copy.save(update_fields=["bill", "mwh", "particulars"])


def _days_when_typed(entries: Iterable[str], period_id: str) -> dict[tuple[str, str, str], Days]:
    """By vintage, item and field: the period's days when the figure was typed."""
    found: dict[tuple[str, str, str], Days] = {}
    figures: dict[tuple[str, str, str], object] = {}
    days = submitted = None
    for entry in map(json.loads, entries):
        event, details = entry["event"], entry["details"]
        if details.get("period") != period_id:
            continue
        if event in ("period.opened", "period.redated"):
            days = date.fromisoformat(details["start"]), date.fromisoformat(details["end"])
        elif event == "period.resume":
            days = submitted
        elif event == "submission.frozen" and days:
            submitted = days
        elif event == "period.parameters_changed" and days:
            for field, answer in details["answers"].items():
                key = details["vintage"], details["item"], field
                if figures.get(key) != (figure := [answer["value"], answer["unit"]]):
                    figures[key], found[key] = figure, days
    return found


def _is_total(answer: Any) -> bool:
    return answer.origin in ("measured", "invoice", "estimate", "stated") and bool(
        FIGURE.fullmatch(str(answer.value))
    )


def _hold(apps: Any, period: Any, totals: list[tuple[Any, Days, Days]]) -> None:
    """An impact with no judgement holds the period, and the worker tells its parties."""
    submission, amendments = period.submissions.latest("number"), period.project.amendments
    rows = {(row["vintage"], row["item"], row["field"]): row for row in submission.snapshot["parameters"]}
    changes = [
        {
            "name": f"{row['heading']}: {row['label']}",
            "before": f"{row['shown']} {row['unit']}, typed for {formats.days(*typed)}",
            "after": f"{row['shown']} {row['unit']}, submitted for {formats.days(*sent)}",
        }
        for answer, typed, sent in totals
        if (row := rows.get((answer.vintage, str(answer.item_id), answer.field)))
    ]
    if changes and (last := amendments.order_by("number").last()):
        amendment = amendments.create(number=last.number + 1, cause="upgrade", job_id=last.job_id)
        amendment.impacts.create(submission=submission, patch={"items": {}, "rows": {}}, changes=changes)


def _vintage_days(period: Any, days: Days, label: str) -> Days:
    spans = {v.label: (v.start, v.end) for v in vintages(*days, period.scheme.vintage_start_month)}
    return spans.get(label, days)


def give_answers_their_days(apps: Any, schema_editor: Any) -> None:
    """A total for other days is asked for again. Where it has been submitted, its period is held."""
    entries = apps.get_model("audit", "Entry").objects
    for period in apps.get_model("monitoring", "Period").objects.select_related("scheme").iterator(100):
        key, now = str(period.id), (period.start, period.end)
        logged = entries.filter(chain=period.project_id, text__contains=key).order_by("number")
        was_redated = logged.filter(text__contains="period.redated").exists()
        typed = _days_when_typed(logged.values_list("text", flat=True), key) if was_redated else {}
        by_days: dict[Days, list[Any]] = {}
        doubtful, is_open = [], period.status in ("draft", "returned", "withdrawn", "discarded")
        for answer in period.parameters.all():
            typed_for = typed.get((answer.vintage, str(answer.item_id), answer.field), now)
            then, sent = (_vintage_days(period, days, answer.vintage) for days in (typed_for, now))
            by_days.setdefault(then if is_open else sent, []).append(answer.id)
            if not is_open and then != sent and _is_total(answer):
                doubtful.append((answer, then, sent))
        for (first, last), ids in by_days.items():
            period.parameters.filter(id__in=ids).update(first_day=first, last_day=last)
        if doubtful:
            _hold(apps, period, doubtful)


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0010_corrections"), ("audit", "0001_initial")]

    operations = [
        migrations.RunPython(link_readings_to_bills, migrations.RunPython.noop),
        migrations.RunPython(give_answers_their_days, migrations.RunPython.noop),
    ]
