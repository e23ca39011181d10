"""What a metered item's page shows above its questions."""

from typing import Any

from django.db.models import Count, Max, Min, QuerySet
from django.utils import timezone

from calc.questions.model import Question
from monitoring import records
from monitoring.charts import Axis, days_chart, timeline
from monitoring.coverage import coverages
from monitoring.models import Batch, Series, VintageResult
from monitoring.tasklist import Draft
from monitoring.tracing import Trace
from monitoring.views.spots import Spot
from projects.rows import row_key


def batches(spot: Spot, series: str) -> QuerySet[Batch]:
    span = spot.sheet.span
    touching = spot.item.batches.filter(
        series=series, readings__first_day__lte=span.end, readings__last_day__gte=span.start
    )
    days = {
        "count": Count("readings"),
        "first": Min("readings__first_day"),
        "last": Max("readings__last_day"),
    }
    return touching.select_related("file").annotate(**days).order_by("first")


def _trace(draft: Draft, vintage: str) -> Trace | None:
    for computed in draft.computed:
        if computed.vintage == vintage and computed.result:
            return Trace(
                VintageResult(result=computed.result.as_json(), places=computed.keys), draft.snapshot
            )
    return None


def _shares_url(spot: Spot, lacking: list[Question], held: QuerySet[Batch]) -> str:
    """The typed table takes both directions' shares at once, but shows no reading from a file."""
    if not lacking:
        return ""
    is_typed = not any(batch.file_id for batch in held)
    return spot.url("meter-type") if is_typed else spot.url("meter-particulars", lacking[0].direction)


def metering(spot: Spot, draft: Draft) -> dict[str, Any]:
    sheet, node, meters = spot.sheet, spot.node, coverages(spot.node)
    gaps = {question: sheet.gaps(node.id, question.direction) for question in spot.questions}
    trace = _trace(draft, sheet.vintage) if any(gaps.values()) else None
    quantities = []
    for question in spot.questions:
        value = node[question.field]
        fills = trace.fills(row_key(sheet.vintage, node.id, question.field)) if trace else ()
        chart = value and days_chart(value["readings"], Axis(sheet.span.start, sheet.span.end), fills, meters)
        has_details = question.pooled or question.estimates or _crosses(value, sheet.days)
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
    compared = [c for q in spot.questions for c in sheet.metered(node.id, q).compared()]
    period, today = (sheet.period.start, sheet.period.end), timezone.localdate()
    return {
        "quantities": quantities,
        "has_readings": any(quantity["value"] for quantity in quantities),
        "batches": (held := batches(spot, Series.MAIN)),
        "shares_url": _shares_url(spot, [q["question"] for q in quantities if q["lacks_shares"]], held),
        "untested": next((meter.facts for meter in meters if not meter.certificates), None),
        "elsewhere": records.elsewhere(spot.item, sheet.span),
        "compared": compared,
        "disagreeing": sum(comparison["state"] not in ("agrees", "copied") for comparison in compared),
        "meters": [(meter, meter.is_known and timeline(meter, period, today)) for meter in meters],
    }


def _crosses(value: dict[str, Any] | None, days: tuple[str, ...]) -> bool:
    readings = value["readings"] if value else ()
    return any(r["from"] < days[0] or r["to"] > days[1] or "invoiced_mwh" in r for r in readings)
