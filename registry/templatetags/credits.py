"""The registry's part of pages that lower packages render."""

from typing import Any

from django import template
from django.urls import reverse

from accounts.models import Kind, Membership
from accounts.organisations import hosting
from monitoring.models import ACCEPTED
from monitoring.workflow.summary import PeriodSummary
from phrases import _
from projects.models import Project
from registry.access import issuances_visible_to, outside_records_visible_to, overlaps_visible_to
from registry.credits.in_question import marked

register = template.Library()
register.simple_tag(hosting.outside_registry)
register.filter(marked)

EVERYONES = {
    _("Home"): "home",
    _("Projects"): "projects",
    _("Periods"): "periods",
    _("Findings"): "all-findings",
    _("Issuances"): "issuances",
}
REGISTRYS = {
    _("Dashboard"): "dashboard",
    _("Organisations"): "organisations",
    _("Double counting"): "overlaps",
}
REFERENCE = {
    _("Methodologies"): "methodologies",
    _("Grid factors"): "cea-editions",
    _("Scheme settings"): "scheme-settings",
    _("Public register"): "public-projects",
}
A_STRANGERS = {_("Public register"): "public-projects", _("Check a report"): "public-check"}


@register.simple_tag
def sections(actor: Membership | None, is_signed_in: bool) -> list[tuple[str, str]]:
    if actor:
        routes = EVERYONES | (REGISTRYS if actor.holds(Kind.REGISTRY) else {}) | REFERENCE
    else:
        routes = ({_("Home"): "home"} if is_signed_in else {_("Sign in"): "account_login"}) | A_STRANGERS
    return [(name, reverse(route)) for name, route in routes.items()]


@register.simple_tag
def has_credits(summary: PeriodSummary) -> bool:
    is_accepted = summary.status in ACCEPTED
    return is_accepted or issuances_visible_to(summary.actor).filter(period=summary.period).exists()


@register.inclusion_tag("registry/parts/of_project.html")
def registry_record(actor: Membership, project: Project) -> dict[str, Any]:
    return {
        "project": project,
        "is_registry": actor.holds(Kind.REGISTRY),
        "issuances": issuances_visible_to(actor).filter(period__project=project).order_by("created_at"),
        "outside_records": outside_records_visible_to(actor).filter(project=project),
    }


@register.inclusion_tag("registry/parts/overlaps.html")
def overlap_warnings(actor: Membership, project: Project) -> dict[str, Any]:
    found = overlaps_visible_to(actor).filter(projects=project, cleared_at=None)
    return {"overlaps": found.order_by("-holds_issuance", "since"), "project": project}
