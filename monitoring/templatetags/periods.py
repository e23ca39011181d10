from typing import Any

from django import template

from accounts.models import Kind, Membership
from monitoring.access import impacts_visible_to, periods_visible_to
from monitoring.amendments.listing import ListedAmendment, listed
from monitoring.metering.coverage import Coverage, due_meters
from monitoring.models import Period
from monitoring.workflow.revised_plans import revision_reaching
from monitoring.workflow.summary import PeriodSummary, summarise
from projects.access import projects_visible_to
from projects.models import Item, Project
from projects.plan.versions import approved_revisions

register = template.Library()


@register.simple_tag
def periods_of(actor: Membership, project: Project) -> list[PeriodSummary]:
    return summarise(actor, periods_visible_to(actor).filter(project=project))


@register.simple_tag
def first_for_us(periods: list[PeriodSummary]) -> PeriodSummary | None:
    return next((summary for summary in periods if summary.is_my_turn), None)


@register.simple_tag
def calibrations_due(actor: Membership, project: Project | None = None) -> list[tuple[Item, Coverage]]:
    own = projects_visible_to(actor).filter(**({"id": project.id} if project else {}))
    return list(due_meters(own)) if actor.holds(Kind.ENTITY) else []


@register.simple_tag
def revisions_of(summary: PeriodSummary) -> dict[str, Any]:
    """The revisions that a period falls under and, for the entity, an open one that reaches its days."""
    period = summary.period
    if not (summary.is_owner and period.is_editable):
        return {"approved": summary.submission.snapshot.get("revisions", []) if summary.submission else []}
    approved = approved_revisions(period.project)[: period.plan_version]
    return {"approved": approved, "open": revision_reaching(period)}


@register.simple_tag
def amendments_of(actor: Membership, of: Project | Period) -> list[ListedAmendment]:
    lookup = "submission__period" if isinstance(of, Period) else "amendment__project"
    return listed(impacts_visible_to(actor).filter(**{lookup: of}))
