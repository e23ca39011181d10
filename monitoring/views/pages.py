"""What the period pages share."""

from typing import Any

from django.urls import reverse

from monitoring.workflow.summary import PeriodSummary
from phrases import _

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def period_context(summary: PeriodSummary, **more: Any) -> dict[str, Any]:
    period, project = summary.period, summary.period.project
    # A period reaches others only once its project is registered, when the title is fixed.
    crumbs = [
        (_("Home"), reverse("home")),
        (project.title, project.get_absolute_url()),
        (_("Period {period_number}").format(period_number=period.number), period.get_absolute_url()),
    ]
    return {"summary": summary, "period": period, "project": project, "crumbs": crumbs, **more}
