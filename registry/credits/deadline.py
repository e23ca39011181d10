"""Issuance is requested within some years of the crediting period's end. Signing a report requests it."""

from django.db.models import Q
from django.utils import timezone

from common import formats
from phrases import _
from projects.crediting import crediting_period_on
from reference.models import SchemeSettings
from verification.models import Report


def why_too_late(report: Report, scheme: SchemeSettings) -> str:
    """A correction is in time if an earlier report for all its days was, or was issued on."""
    period, sent = report.period, report.submission
    crediting = crediting_period_on(period.project, sent.end)
    assert crediting is not None
    deadline = crediting.issuance_deadline(scheme)
    if timezone.localdate() <= deadline:
        return ""
    in_time = Q(transition="sign", created_at__date__lte=deadline) | Q(transition="issue")
    if period.moves.filter(
        in_time, submission__start__lte=sent.start, submission__end__gte=sent.end
    ).exists():
        return ""
    return _(
        "The report was signed too late. Under this registry's settings, issuance had to be requested by "
        "{deadline}, {years} after the crediting period ended."
    ).format(deadline=formats.day(deadline), years=formats.count(scheme.issuance_within_years, "year"))
