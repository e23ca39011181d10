"""Where projects and periods stand, as columns that lists and the dashboard can filter and count by.

Outside the entity they come only from what was submitted.
"""

from datetime import datetime, timedelta
from typing import Any

from django.db.models import Case, CharField, Count, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.fields.json import KeyTextTransform, KeyTransform
from django.db.models.functions import Coalesce
from django.db.models.lookups import GreaterThan
from django.utils import timezone

from accounts.models import Kind, Membership
from monitoring.access import engaged_on, periods_visible_to
from monitoring.models import ACCEPTED, Status
from monitoring.workflow.summary import NEXT
from phrases import _
from projects.access import projects_visible_to
from projects.models import Project
from reference.selectors import scheme_settings

PROJECT_STAGES = {
    "draft": _("Draft"),
    "submitted": _("Awaiting registration"),
    "returned": _("Returned to the entity"),
    "registered": _("Registered"),
    "in_review": _("Being verified"),
    "accepted": _("Report accepted"),
    "issued": _("Issued, none under way"),
}
ENGAGEMENT_ENDED = "engagement_ended"


def staged_projects(actor: Membership) -> QuerySet[Any]:
    """With `stage`, `shown_title` and `shown_state`."""
    periods = periods_visible_to(actor).filter(project=OuterRef("id")).exclude(status=Status.DRAFT)

    def count(among: Q) -> Count:
        return Count("status", filter=among)

    # One pass over a project's periods. With none, it gives no row.
    by_periods = (
        periods.order_by()
        .values("project")
        .annotate(
            stage=Case(
                When(GreaterThan(count(~Q(status__in=ACCEPTED)), 0), Value("in_review")),
                When(GreaterThan(count(Q(status=Status.ISSUED)), 0), Value("issued")),
                default=Value("accepted"),
            )
        )
    )
    stages = [When(~Q(status=Project.Status.REGISTERED), "status")]
    if actor.holds(Kind.ACVA):
        stages.append(When(~Q(id__in=engaged_on(actor)), Value("registered")))
    stage = Case(*stages, default=Coalesce(Subquery(by_periods.values("stage")), Value("registered")))
    projects = projects_visible_to(actor).annotate(stage=stage)
    if actor.holds(Kind.ENTITY):
        return projects.annotate(shown_title=F("title"), shown_state=F("state"))
    sent_state = KeyTextTransform("state", KeyTransform("project", "registration__stored_snapshot"))
    as_sent = When(status=Project.Status.RETURNED, then=sent_state)
    state = Case(as_sent, default="state", output_field=CharField())
    return projects.annotate(shown_title=F("registration__title"), shown_state=state)


def staged_periods(actor: Membership) -> QuerySet[Any]:
    """With `stage` and `since`. A former ACVA learns neither."""
    periods = periods_visible_to(actor)
    if not actor.holds(Kind.ACVA):
        return periods.annotate(stage=F("status"), since=F("status_since"))
    engaged = Q(project__in=engaged_on(actor))
    stage = Case(When(engaged, "status"), default=Value(ENGAGEMENT_ENDED))
    return periods.annotate(stage=stage, since=Case(When(engaged, "status_since")))


def with_party(kind: str) -> Q:
    """Of staged periods."""
    theirs = Q(stage__in=[status for status, (party, _) in NEXT.items() if party == kind])
    return theirs & ~Q(stage=Status.ACCEPTED, awaits_issuance=False)


def deadlines() -> dict[str, datetime]:
    """By kind of organisation: what it has had since before then is overdue."""
    now = timezone.now()
    return {kind: now - timedelta(days=days) for kind, days in scheme_settings().days_allowed.items()}


def overdue(by: dict[str, datetime]) -> Q:
    """Of staged periods. A draft is nobody's to hurry."""
    late = Q(*(with_party(kind) & Q(since__lt=deadline) for kind, deadline in by.items()), _connector=Q.OR)
    return late & ~Q(stage=Status.DRAFT)


def in_time(by: dict[str, datetime]) -> Q:
    """Of staged periods that wait for someone."""
    return Q(*map(with_party, by), _connector=Q.OR) & ~overdue(by)
