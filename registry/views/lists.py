"""Every project, period, finding and issuance that an organisation may see."""

from datetime import datetime
from typing import Any

from django.db.models import Case, OuterRef, Q, Subquery, Value, When
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.acting import READ, page
from accounts.models import Kind, Membership, Role
from accounts.organisations.hosting import outside_registry
from accounts.services import require
from common import formats
from common.lists import Filter, ListColumn, ListTable, list_page
from monitoring.models import Status
from monitoring.workflow.summary import PeriodSummary, summarise
from phrases import _
from projects.access import projects_visible_to
from projects.models import Project
from registry.access import issuances_visible_to
from registry.credits import vintages
from registry.dashboard import stages, tables
from registry.models import Issuance
from verification.access import findings_visible_to, rounds_visible_to
from verification.models import Finding, Round
from verification.review import threads

PARTIES = [(Kind.ENTITY, _("The entity")), (Kind.ACVA, _("The verifier")), (Kind.REGISTRY, _("The registry"))]


@page(READ)
def projects(request: HttpRequest, actor: Membership) -> HttpResponse:
    is_entity, names = actor.holds(Kind.ENTITY), tables.methodologies_in(projects_visible_to(actor))
    table = ListTable(
        "project",
        [
            ListColumn(_("Project"), lambda p: p.shown_title, "shown_title", link=Project.get_absolute_url),
            ListColumn(_("Reference"), lambda p: p.reference, "serial"),
            ListColumn(_("Entity"), lambda p: p.owner.name, "owner__name", is_for_export=is_entity),
            ListColumn(_("State"), lambda p: p.shown_state, "shown_state"),
            ListColumn(
                _("Methodology"), lambda p: names[str(p.methodology_id or p.rulebook)], "methodology__code"
            ),
            ListColumn(_("Stage"), lambda p: stages.PROJECT_STAGES[p.stage], "stage", tag=lambda p: p.stage),
            ListColumn(_("Registered"), lambda p: p.registered_on, "registered_on"),
        ],
        order=["-created_at"],
        search=["shown_title", "owner__name", "shown_state", tables.by_reference("serial")],
        search_help=_("Title, entity or reference"),
        empty=_("No project yet. Create one from your home page.")
        if is_entity
        else _("No project yet. One appears here once an entity sends it to you."),
        filters=[
            Filter(
                "stage",
                _("Stage"),
                [s for s in stages.PROJECT_STAGES.items() if is_entity or s[0] != "draft"],
                "stage",
            ),
            Filter("state", _("State"), tables.STATE_CHOICES, "shown_state"),
            tables.by_methodology(names),
        ],
    )
    return list_page(request, table, stages.staged_projects(actor), title=_("Projects"))


def _is_overdue(summary: PeriodSummary, by: dict[str, datetime]) -> bool:
    kind, period = summary.next_kind, summary.period
    return kind is not None and period.status != Status.DRAFT and period.status_since < by[kind]


@page(READ)
def periods(request: HttpRequest, actor: Membership) -> HttpResponse:
    by = stages.deadlines()
    hidden = (Status.DISCARDED,) if actor.holds(Kind.ENTITY) else (Status.DISCARDED, Status.DRAFT)
    table = ListTable(
        "period",
        [
            ListColumn(
                _("Period"),
                lambda s: _("Period {period_number}: {days}").format(
                    period_number=s.period.number, days=formats.days(s.start, s.end)
                ),
                link=lambda s: s.period.get_absolute_url(),
            ),
            ListColumn(
                _("Project"),
                lambda s: s.period.project.title,
                "project__title",
                hint=lambda s: s.period.project.reference,
            ),
            ListColumn(_("Reference"), lambda s: s.period.project.reference, is_for_export=True),
            ListColumn(_("Entity"), lambda s: s.period.project.owner.name, is_for_export=True),
            ListColumn(_("First day"), lambda s: s.start, is_for_export=True),
            ListColumn(_("Last day"), lambda s: s.end, is_for_export=True),
            ListColumn(_("Status"), lambda s: s.status_name, "stage", tag=lambda s: s.status),
            ListColumn(_("Credits"), lambda s: s.credits, is_number=True),
            ListColumn(
                _("With"),
                lambda s: s.next_party,
                hint=lambda s: s.next_step and _("To {next_step}").format(next_step=s.next_step),
            ),
            ListColumn(
                _("Since"),
                lambda s: s.period.since,
                "since",
                hint=lambda s: _("Overdue") * _is_overdue(s, by),
            ),
            ListColumn(
                _("Overdue"), lambda s: _("Yes") if _is_overdue(s, by) else _("No"), is_for_export=True
            ),
        ],
        order=["-project__serial", "project", "-number"],
        search=["project__title", "project__owner__name", tables.by_reference("project__serial")],
        search_help=_("Project, entity or reference"),
        empty=_("No period yet. The entity opens one on the page of its registered project."),
        filters=[
            Filter(
                "status",
                _("Status"),
                [choice for choice in Status.choices if choice[0] not in hidden],
                "stage",
            ),
            Filter("with", _("With"), PARTIES, stages.with_party),
            Filter(
                "overdue",
                _("Timeliness"),
                [("yes", _("Overdue")), ("no", _("Waiting, in time"))],
                lambda chosen: stages.overdue(by) if chosen == "yes" else stages.in_time(by),
            ),
        ],
        present=lambda found: summarise(actor, found),
    )
    return list_page(request, table, stages.staged_periods(actor), title=_("Monitoring periods"))


def _with_state(actor: Membership) -> Any:
    """As `Thread.state` has it for a project as a whole."""
    rounds = rounds_visible_to(actor).filter(finding=OuterRef("id"))
    assessed = rounds.exclude(outcome=Round.Outcome.REPLY).order_by("-period__number", "-number")
    latest = {"last": rounds.order_by("-number"), "assessed": assessed}
    found = findings_visible_to(actor).annotate(
        **{n: Subquery(q.values("outcome")[:1]) for n, q in latest.items()}
    )
    state = Case(
        When(assessed__in=threads.CLOSING, then=Value("closed")),
        When(kind=Finding.Kind.FAR, then=Value("carried")),
        When(last=Round.Outcome.REPLY, then=Value("answered")),
        default=Value("open"),
    )
    # A FAR can be recorded on a returned project, whose title the entity may since have changed.
    title = Case(
        When(Q(project__owner=actor.organisation), "project__title"), default="project__registration__title"
    )
    return found.annotate(state=state, project_title=title).select_related(
        "project__owner", "period", "engagement__acva"
    )


@page(READ)
def findings(request: HttpRequest, actor: Membership) -> HttpResponse:
    table = ListTable(
        "finding",
        [
            ListColumn(_("Finding"), lambda f: f"{f}: {f.title}", "kind", link=Finding.get_absolute_url),
            ListColumn(
                _("Project"), lambda f: f.project_title, "project_title", hint=lambda f: f.project.reference
            ),
            ListColumn(_("Reference"), lambda f: f.project.reference, is_for_export=True),
            ListColumn(_("Entity"), lambda f: f.project.owner.name, is_for_export=True),
            ListColumn(_("Period"), lambda f: f.period and f.period.number, is_number=True),
            ListColumn(
                _("Raised by"),
                lambda f: f.engagement.acva.name if f.engagement else "",
                "engagement__acva__name",
            ),
            ListColumn(_("Status"), lambda f: threads.STATES[f.state], "state", tag=lambda f: f.state),
            ListColumn(_("Raised"), lambda f: f.created_at, "created_at"),
            ListColumn(_("Requirement"), lambda f: f.requirement, is_for_export=True),
            ListColumn(_("Description"), lambda f: f.description, is_for_export=True),
        ],
        order=["-created_at"],
        search=[
            "title",
            "description",
            "project_title",
            "engagement__acva__name",
            tables.by_reference("project__serial"),
        ],
        search_help=_("Words, project or verifier"),
        empty=_("No finding has been raised yet. A verifier raises them while reviewing a period."),
        filters=[
            Filter(
                "kind",
                _("Kind"),
                [(kind, f"{kind}: {name.lower()}") for kind, name in Finding.Kind.choices],
                "kind",
            ),
            Filter("status", _("Status"), list(threads.STATES.items()), "state"),
        ],
    )
    return list_page(request, table, _with_state(actor), title=_("Findings"))


@page(READ)
def issuances(request: HttpRequest, actor: Membership) -> HttpResponse:
    table = tables.issuance_table(Issuance.get_absolute_url, is_hosted=bool(outside_registry()))
    return list_page(request, table, issuances_visible_to(actor), title=_("Issuances"))


@page(READ)
def vintage(request: HttpRequest, actor: Membership, label: str) -> HttpResponse:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("see the dashboard"))
    table = ListTable(
        "project",
        [
            ListColumn(_("Project"), lambda p: p.title, "title", link=Project.get_absolute_url),
            ListColumn(_("Reference"), lambda p: p.reference, "serial"),
            ListColumn(_("Entity"), lambda p: p.owner.name, "owner__name"),
            ListColumn(_("Vintage"), lambda p: label, is_for_export=True),
            ListColumn(_("Issued"), lambda p: int(p.issued), "issued", is_number=True),
            ListColumn(_("Cancelled"), lambda p: int(p.cancelled), "cancelled", is_number=True),
            ListColumn(_("In force"), lambda p: int(p.in_force), "in_force", is_number=True),
        ],
        order=["-in_force"],
        search=["title", "owner__name", "state", tables.by_reference("serial")],
        search_help=_("Title, entity or reference"),
        empty=_("No credit of this vintage has been issued."),
    )
    return list_page(
        request,
        table,
        vintages.by_project(label),
        "registry/vintage.html",
        title=_("Credits of vintage {label}").format(label=label),
        vintage=label,
        labels=vintages.labels(),
        totals=vintages.totals(label),
        crumbs=[(_("Dashboard"), reverse("dashboard"))],
    )
