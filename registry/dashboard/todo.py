"""Every project an organisation may see, its periods, and what waits for the organisation."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet

from accounts.models import Kind, Membership
from common import formats
from common.paging import ROWS_PER_PAGE, first_of
from monitoring.access import periods_visible_to
from monitoring.amendments.holds import all_holds
from monitoring.models import SIGNED, Period, Status
from monitoring.workflow.summary import NEXT, PeriodSummary, summarise
from phrases import _
from projects.access import projects_visible_to, title_for
from projects.models import Engagement, Project
from registry.dashboard.admin_tasks import housekeeping
from registry.revisions import revisions_waiting_for
from verification.worklist import WorkItem, amendments_to_assess, findings_to_answer, in_brief, queue_of

# Who acts next on a project that is not registered yet, and what they do.
NEXT_ON_PROJECT: dict[str, tuple[Kind, str]] = {
    Project.Status.DRAFT: (Kind.ENTITY, _("describe the project and send it for registration")),
    Project.Status.RETURNED: (Kind.ENTITY, _("correct the project and send it again")),
    Project.Status.SUBMITTED: (Kind.REGISTRY, _("register the project or return it")),
}


@dataclass(frozen=True)
class Listing:
    project: Project
    title: str
    periods: list[PeriodSummary]

    @property
    def next_party(self) -> str:
        kind, __ = NEXT_ON_PROJECT.get(self.project.status, (None, ""))
        return {Kind.ENTITY: self.project.owner.name, Kind.REGISTRY: _("The registry"), None: ""}[kind]

    @property
    def next_step(self) -> str:
        return NEXT_ON_PROJECT.get(self.project.status, (None, ""))[1]


def _statuses_of(actor: Membership, table: dict[str, tuple[Kind, str]]) -> list[str]:
    return [status for status, (kind, _) in table.items() if kind == actor.kind]


def _periods(actor: Membership) -> QuerySet[Period]:
    """Without their scheme settings, which no line here shows."""
    return periods_visible_to(actor).select_related(None).select_related("project__owner")


def waiting_for(actor: Membership, most: int = ROWS_PER_PAGE) -> list[WorkItem]:
    """The oldest. An ACVA's work goes to named people, and the others' to whoever is there."""
    waiting = queue_of(actor, most) if actor.holds(Kind.ACVA) else _waiting_for_organisation(actor, most)
    if actor.holds(Kind.REGISTRY):
        engaged = Engagement.objects.filter(ended_at=None).exclude(accepted_at=None).values("project")
        waiting += amendments_to_assess(Project.objects.exclude(id__in=engaged).values("id"), most)
        waiting += housekeeping(most)
    return sorted(waiting, key=lambda entry: entry.since)[:most]


def _waiting_for_organisation(actor: Membership, most: int) -> list[WorkItem]:
    projects = projects_visible_to(actor).filter(status__in=_statuses_of(actor, NEXT_ON_PROJECT))
    shown = ("title", "owner", "status", "status_since", "registration__title")
    projects = projects.select_related(None).select_related("registration").defer(None).only(*shown)
    # When it is the registry's turn, a period's days are those that were submitted.
    periods = in_brief(periods_visible_to(actor)).filter(status__in=_statuses_of(actor, NEXT))
    periods = periods.exclude(status=Status.ACCEPTED, awaits_issuance=False)
    holds = all_holds().filter(
        amendment__project=OuterRef("project"), submission__period__number__lte=OuterRef("number")
    )
    periods = periods.exclude(Exists(holds), status__in=SIGNED)
    waiting = [
        WorkItem(
            title_for(actor, p),
            _("Registration"),
            NEXT_ON_PROJECT[p.status][1],
            p.status_since,
            p.get_absolute_url(),
        )
        for p in projects.order_by("status_since")[:most]
    ]
    waiting += [
        WorkItem(
            period.project.title,
            _("Period {period_number}, {days}").format(
                period_number=period.number, days=formats.days(period.start, period.end)
            ),
            NEXT[period.status][1],
            period.status_since,
            period.get_absolute_url(),
        )
        for period in first_of(periods.order_by("status_since"), most)
    ]
    waiting += revisions_waiting_for(actor, most)
    return waiting + (list(findings_to_answer(actor, most)) if actor.holds(Kind.ENTITY) else [])


def projects_in_order(actor: Membership) -> QuerySet[Project]:
    return projects_visible_to(actor).order_by("-created_at", "id")


def listings(actor: Membership, visible: Iterable[Project]) -> list[Listing]:
    by_id = {project.id: Listing(project, title_for(actor, project), []) for project in visible}
    for summary in summarise(actor, _periods(actor).filter(project__in=by_id)):
        by_id[summary.period.project_id].periods.append(summary)
    return list(by_id.values())
