"""What a metered item's page shows above its questions."""

from typing import Any

from django.db.models import Count, Max, Min, QuerySet
from django.utils import timezone

from calc.questions.meters import METER
from calc.questions.model import AMOUNT, Question
from monitoring.metering.charts import Axis, days_chart, timeline
from monitoring.metering.coverage import coverages
from monitoring.models import Batch, Series, VintageResult
from monitoring.papers.reading import awaiting_confirmation
from monitoring.periods.paired_series import other_dates
from monitoring.records import inventory
from monitoring.trace import StoredTrace
from monitoring.views.item_page import ItemPage
from monitoring.workflow.tasklist import DraftPeriod
from snapshots.values import row_key


def batches(item_page: ItemPage, series: str) -> QuerySet[Batch]:
    span = item_page.answer_set.span
    touching = item_page.item.batches.filter(
        series=series, readings__first_day__lte=span.end, readings__last_day__gte=span.start
    )
    days = {
        "count": Count("readings"),
        "first": Min("readings__first_day"),
        "last": Max("readings__last_day"),
    }
    return touching.select_related("file").annotate(**days).order_by("first")


def _trace(draft: DraftPeriod, vintage: str) -> StoredTrace | None:
    for computed in draft.computed:
        if computed.vintage == vintage and computed.result:
            return StoredTrace(
                VintageResult(result=computed.result.as_json(), places=computed.keys), draft.snapshot
            )
    return None


def _shares_url(item_page: ItemPage, lacking: list[Question], held: QuerySet[Batch]) -> str:
    """The typed table takes both directions' shares at once, but shows no reading from a file."""
    if not lacking:
        return ""
    is_typed = not any(batch.file_id for batch in held)
    return (
        item_page.url("meter-type") if is_typed else item_page.url("meter-particulars", lacking[0].direction)
    )


def metering(item_page: ItemPage, draft: DraftPeriod) -> dict[str, Any]:
    answer_set, node, meters = item_page.answer_set, item_page.node, coverages(item_page.node)
    gaps = {question: answer_set.gaps(node.id, question.direction) for question in item_page.questions}
    trace = _trace(draft, answer_set.vintage) if any(gaps.values()) else None
    quantities = []
    for question in item_page.questions:
        value = node[question.field]
        fills = trace.fills(row_key(answer_set.vintage, node.id, question.field)) if trace else ()
        chart = value and days_chart(
            value["readings"], Axis(answer_set.span.start, answer_set.span.end), item_page.unit, fills, meters
        )
        is_cut = not question.is_intensive and _crosses(value, answer_set.days)
        has_details = question.pooled or question.estimates or is_cut
        quantities.append(
            {
                "question": question,
                "value": value,
                "gaps": gaps[question],
                "chart": chart,
                "has_details": has_details,
                "lacks_shares": question.pooled
                and value
                and any("share" not in r for r in value["readings"]),
            }
        )
    compared = [c for q in item_page.questions for c in answer_set.metered(node.id, q).compared()]
    period, today = (answer_set.period.start, answer_set.period.end), timezone.localdate()
    return {
        "quantities": quantities,
        "unit": item_page.unit,
        "other_dates": other_dates(
            answer_set,
            item_page.questions[0],
            [(r.first_day, r.last_day) for r in answer_set.readings(node.id, AMOUNT)],
        ),
        "has_readings": any(quantity["value"] for quantity in quantities),
        "batches": (held := batches(item_page, Series.MAIN)),
        "shares_url": _shares_url(item_page, [q["question"] for q in quantities if q["lacks_shares"]], held),
        "untested": next((meter.facts for meter in meters if not meter.certificates), None),
        "elsewhere": inventory.elsewhere(item_page.item, answer_set.span),
        "unconfirmed": awaiting_confirmation(answer_set, [node, *node.parts(METER.id)]),
        "compared": compared,
        "disagreeing": sum(comparison["state"] not in ("agrees", "copied") for comparison in compared),
        "meters": [(meter, meter.is_known and timeline(meter, period, today)) for meter in meters],
    }


def _crosses(value: dict[str, Any] | None, days: tuple[str, ...]) -> bool:
    readings = value["readings"] if value else ()
    return any(r["from"] < days[0] or r["to"] > days[1] or "invoiced_mwh" in r for r in readings)
