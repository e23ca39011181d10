"""What waits for one member of an ACVA, and the findings that wait for an entity."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from uuid import UUID

from django.db.models import Exists, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse

from accounts.models import Kind, Membership, Role
from accounts.services import members
from common import formats
from monitoring.access import periods_visible_to
from monitoring.amendments import in_question
from monitoring.amendments.holds import holds_in
from monitoring.models import SIGNED, Period, Status
from monitoring.workflow.summary import ASSESS
from phrases import _, ngettext
from projects.access import ProjectIds, project_is_visible
from projects.models import Engagement
from verification.access import findings_visible_to
from verification.invoices.status import suspects_in
from verification.models import CorrectionRequest, Finding, Report, Round

LAST_ROUND = Subquery(Round.objects.filter(finding=OuterRef("id")).order_by("-number").values("outcome")[:1])


@dataclass(frozen=True)
class WorkItem:
    title: str
    detail: str
    step: str
    since: datetime
    url: str
    warning: str = ""


def in_brief(periods: QuerySet[Period]) -> QuerySet[Period]:
    """With no more than a line of a to-do list shows."""
    shown = ("number", "start", "end", "status", "status_since", "project__title", "project__owner")
    return periods.select_related(None).select_related("project__owner").only(*shown)


def _on_period(period: Period, step: str, route: str, since: datetime | None = None) -> WorkItem:
    url, detail = (
        reverse(route, args=[period.id]),
        _("Period {period_number}, from {owner}").format(
            period_number=period.number, owner=period.project.owner
        ),
    )
    return WorkItem(period.project.title, detail, step, since or period.status_since, url)


def _engagements(actor: Membership, most: int) -> Iterator[WorkItem]:
    visible = project_is_visible(actor, "project__")
    current = Engagement.objects.filter(visible, acva=actor.organisation, ended_at=None)
    current = current.select_related("project__registration", "project__owner")
    current = current.defer("project__registration__stored_snapshot").order_by(
        Coalesce("accepted_at", "created_at")
    )
    managed = current if actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER) else current.none()
    invited = managed.filter(accepted_at=None)
    leaderless = managed.exclude(lead=None).exclude(lead__in=members(actor.organisation, Role.LEAD_VERIFIER))
    undeclared = current.filter(team=actor).exclude(declarations__member=actor)
    for step, route, found in (
        (_("accept or decline the invitation"), "project", invited),
        (_("name a new lead verifier"), "project-team", leaderless),
        (_("declare your impartiality"), "project-impartiality", undeclared),
    ):
        for engagement in found[:most]:
            project, since = engagement.project, engagement.accepted_at or engagement.created_at
            assert project.registration is not None
            yield WorkItem(
                project.registration.title, project.owner.name, step, since, reverse(route, args=[project.id])
            )


def _reviews(actor: Membership, most: int) -> Iterator[WorkItem]:
    mine = Engagement.objects.filter(team=actor, ended_at=None).values("project")
    under_way = periods_visible_to(actor).filter(
        project__in=mine, status__in=(Status.SUBMITTED, Status.IN_REVIEW)
    )
    periods = list(in_brief(under_way).order_by("status_since")[:most])
    replied = (
        Finding.objects.filter(period__in=periods).annotate(last=LAST_ROUND).filter(last=Round.Outcome.REPLY)
    )
    answered = Counter(replied.exclude(kind=Finding.Kind.FAR).values_list("period", flat=True))
    suspects = suspects_in(periods)
    for period in periods:
        doubtful = suspects.get(period.id, 0)
        if period.status == Status.SUBMITTED:
            step, route = _("start the review"), "period"
        elif answered[period.id]:
            step, route = (
                ngettext(
                    "assess {number} answered finding",
                    "assess {number} answered findings",
                    answered[period.id],
                ).format(number=formats.number(answered[period.id])),
                "findings",
            )
        else:
            step, route = _("go on with the review"), "invoices" if doubtful else "parameters"
        warning = (
            ngettext("{number} invoice to look into", "{number} invoices to look into", doubtful).format(
                number=formats.number(doubtful)
            )
            if doubtful
            else ""
        )
        yield replace(_on_period(period, step, route), warning=warning)


def _own_reports(actor: Membership) -> QuerySet[Report]:
    """The agency's own reports, without the joins that a report's page needs."""
    own = Report.objects.filter(submission__engagement__acva=actor.organisation)
    return own.select_related("period__project__owner").defer("narrative", "manifest")


def _reports(actor: Membership, most: int) -> Iterator[WorkItem]:
    reports = _own_reports(actor).order_by("period__status_since")
    for report in reports.filter(status=Report.Status.AWAITING_REVIEW, reviewer=actor)[:most]:
        yield _on_period(report.period, _("do the technical review"), "period-report")
    reviewed = reports.filter(status=Report.Status.AWAITING_SIGNATURE, lead=actor)
    for report in reviewed.annotate(since=Min("signatures__created_at")).order_by("since")[:most]:
        yield _on_period(report.period, _("sign the report"), "period-report", report.since)
    if actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER):
        asked = CorrectionRequest.objects.filter(
            declined_because="",
            report__status=Report.Status.SIGNED,
            report__submission__engagement__acva=actor.organisation,
        )
        for request in asked.select_related("report__period__project__owner").order_by("created_at")[:most]:
            step = _("answer a request to withdraw the report")
            yield _on_period(request.report.period, step, "period-report", request.created_at)


def _overstated(actor: Membership) -> Iterator[WorkItem]:
    if not actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER):
        return
    engaged = Engagement.objects.filter(acva=actor.organisation).values("project")
    suspects = [
        period_id
        for period_id, flags in in_question.flags_in(engaged).items()
        if any(flag.must_be_corrected and not flag.amendment_id for flag in flags)
    ]
    for report in _own_reports(actor).filter(status=Report.Status.SIGNED, period__in=suspects):
        yield _on_period(report.period, _("withdraw a report that now certifies too much"), "period")


def amendments_to_assess(projects: ProjectIds, most: int) -> list[WorkItem]:
    """One line for each, however many periods it holds."""
    held = holds_in(projects).exclude(judgement=None).select_related("submission__period__project__owner")
    found: dict[UUID, WorkItem] = {}
    for impact in held.order_by("created_at")[:most]:
        line = _on_period(impact.submission.period, ASSESS, "period", impact.created_at)
        found.setdefault(impact.amendment_id, replace(line, url=impact.amendment.get_absolute_url()))
    return list(found.values())


def queue_of(actor: Membership, most: int) -> list[WorkItem]:
    led = Engagement.objects.filter(lead=actor, ended_at=None).values("project")
    return [
        *_engagements(actor, most),
        *_reviews(actor, most),
        *_reports(actor, most),
        *_overstated(actor),
        *amendments_to_assess(led, most),
    ]


def findings_to_answer(actor: Membership, most: int) -> Iterator[WorkItem]:
    ended = (*SIGNED, Status.DISCARDED)
    unsigned = Period.objects.exclude(status__in=ended)
    later = unsigned.filter(project=OuterRef("project"), number__gt=Coalesce(OuterRef("period__number"), 0))
    is_unsigned = Q(period__status__in=[status for status in Status if status not in ended])
    is_far = Q(kind=Finding.Kind.FAR)
    due = findings_visible_to(actor).filter((~is_far & is_unsigned) | (is_far & Q(Exists(later))))
    asked = due.annotate(last=LAST_ROUND)
    unanswered = asked.filter(Q(last__isnull=True) | Q(last=Round.Outcome.OPEN)).select_related("project")
    for finding in unanswered.order_by("created_at")[:most]:
        url = finding.get_absolute_url()
        yield WorkItem(
            finding.project.title,
            finding.title,
            _("answer {finding}").format(finding=finding),
            finding.created_at,
            url,
        )
