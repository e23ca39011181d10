"""Whether a verification needs a site visit. The limits are scheme settings."""

from datetime import date

from dateutil.relativedelta import relativedelta
from django.utils import timezone

from common import formats
from monitoring.models import Submission
from phrases import _
from verification.models import Casework, Report


def why_due(submission: Submission) -> str:
    """In words, or nothing if no visit is due."""
    period, scheme = submission.period, submission.period.scheme
    earlier = {"period__project": period.project_id, "period__number__lt": period.number}
    standing = Report.objects.filter(**earlier, status=Report.Status.SIGNED)
    reports = list(
        standing.select_related("run__outcome", "period", "submission").defer("submission__stored_snapshot")
    )
    # Only a visit that a signed report vouches for counts.
    signed = {(report.period_id, report.submission.engagement_id) for report in reports}
    visits = [
        (casework.period.number, date.fromisoformat(visit["last_day"]))
        for casework in Casework.objects.filter(**earlier).select_related("period")
        for visit in casework.visits
        if (casework.period_id, casework.engagement_id) in signed
    ]
    if not visits:
        return _("no earlier verification here records one")
    number, day = max(visits)
    if day + relativedelta(years=scheme.site_visit_years) <= timezone.localdate():
        return _("the last was on {day}, at least {site_visit_years} years ago").format(
            day=formats.day(day), site_visit_years=scheme.site_visit_years
        )
    outcome = submission.current_run.result
    tonnes = sum(report.credits for report in reports if report.period.number > number)
    tonnes += (outcome.credits or 0) if outcome else 0
    if tonnes >= scheme.site_visit_tonnes:
        return _("{tonnes} tCO₂e have been reported since the last, in period {number}").format(
            tonnes=formats.number(tonnes), number=number
        )
    return ""
