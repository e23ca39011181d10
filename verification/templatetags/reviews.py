from urllib.parse import urlencode

from django import template
from django.urls import reverse

from calc.questions.model import QuestionKind
from common import formats
from monitoring.models import Period
from monitoring.workflow.summary import PeriodSummary
from phrases import _
from snapshots.reading_units import reading_unit
from snapshots.schema import Row
from snapshots.values import metered_value
from snapshots.words import comparison_name
from verification import team
from verification.access import findings_visible_to, reports_visible_to, rounds_visible_to
from verification.models import Report
from verification.review.parameters import Review
from verification.review.threads import Thread, names, of_period

register = template.Library()


@register.simple_tag
def review_of(summary: PeriodSummary) -> Review | None:
    return Review(summary.submission, summary.actor) if summary.submission else None


@register.simple_tag
def live_report(summary: PeriodSummary) -> Report | None:
    visible = reports_visible_to(summary.actor).filter(period=summary.period)
    return next((report for report in visible if report.is_live), None)


@register.simple_tag
def findings_of(summary: PeriodSummary) -> list[Thread]:
    """Those that are not closed. A draft has only the FARs that it inherits."""
    found = of_period(summary.period, findings_visible_to(summary.actor), rounds_visible_to(summary.actor))
    return [thread for thread in found if not thread.is_closed]


@register.simple_tag
def must_declare(summary: PeriodSummary) -> bool:
    return team.must_declare(summary.actor, summary.period)


def _records(row: Row | None) -> list[str]:
    if not row:
        return []
    compared = (
        metered_value(row).get("comparisons", ())
        if row["kind"] == QuestionKind.METERED and row["value"]
        else ()
    )
    return [
        *(
            f"{comparison_name(each)}: {formats.number(each['stated'], 3)}{reading_unit(row).suffix}"
            for each in compared
        ),
        *(each["name"] + (f" p. {each['page']}" if each["page"] else "") for each in row["evidence"]),
    ]


@register.simple_tag
def records_apart(row: Row, other: Row | None) -> list[str]:
    """Its bills and documents that the other version lacks. Those in both would hide the change."""
    shared = set(_records(other))
    return [record for record in _records(row) if record not in shared]


@register.simple_tag
def return_url(review: Review) -> str:
    """It brings the words that the verifier would otherwise type again."""
    asked = [names(review.findings_to_answer), *([_("our comments")] if review.unanswered else [])]
    reason = _("Answer {filter}, correct the data where needed, and resubmit.").format(
        filter=_(" and ").join(filter(None, asked))
    )
    query = {"reason": reason} if any(asked) else None
    return reverse("period-move", args=[review.submission.period_id, "return"], query=query)


@register.simple_tag
def correction_url(key: str, period: Period) -> str:
    """The page on which the entity changes a parameter, at its field."""
    vintage, item_id, field = key.split(".")
    if vintage == "plan":
        page = reverse("plan-item", args=[period.project_id, item_id]) + f"?{period.plan_query}"
    elif any(vintage == held.label for held in period.vintages):
        page = reverse("period-item", args=[period.id, vintage, item_id]) + "?"
    else:
        return period.get_absolute_url()
    return f"{page}{urlencode({'back': period.get_absolute_url()})}#field-{field}"
