"""What the period pages share."""

from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.http import content_disposition_header

from monitoring.sight import Sight

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def period_context(sight: Sight, **more: Any) -> dict[str, Any]:
    period, project = sight.period, sight.period.project
    # A period reaches others only once its project is registered, when the title is fixed.
    crumbs = [
        ("Home", reverse("home")),
        (project.title, project.get_absolute_url()),
        (f"Period {period.number}", period.get_absolute_url()),
    ]
    return {"sight": sight, "period": period, "project": project, "crumbs": crumbs, **more}


def attachment(content: str | bytes, name: str, media_type: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type=media_type, headers=headers)
