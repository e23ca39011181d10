"""The figures of the registry's dashboard."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median
from typing import Any
from urllib.parse import urlencode

from django.db.models import Count, OuterRef, Q, Subquery, Sum, Value
from django.urls import reverse
from django.utils import timezone

from accounts.models import Kind, Membership
from common import formats
from common.paging import first_of
from monitoring.lifecycle import TRANSITIONS
from monitoring.models import Move, Status
from monitoring.workflow.summary import summarise
from phrases import _, ngettext
from projects.access import projects_visible_to, title_for
from projects.models import Project, Revision
from projects.revisions.access import revisions_visible_to
from registry.dashboard import stages
from registry.dashboard.tables import methodologies_in
from registry.dashboard.todo import NEXT_ON_PROJECT, Listing
from registry.models import Block
from registry.revisions import NEXT_ON_REVISION

RECENT_MOVES, RECENT_PROJECTS, LONGEST_LIST = 500, 100, 15
TIMED: dict[str, str] = {
    Status.SUBMITTED: _("Waiting for the review to start"),
    Status.IN_REVIEW: _("In review"),
    Status.RETURNED: _("Back with the entity"),
    Status.TECHNICAL_REVIEW: _("Technical review and signing"),
    Status.SIGNED: _("Waiting for acceptance"),
    Status.ACCEPTED: _("Waiting for issuance"),
}
PARTIES: dict[str, str] = {
    Kind.ENTITY: _("Entities"),
    Kind.ACVA: _("Verifiers"),
    Kind.REGISTRY: _("The registry"),
}


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    url: str = ""
    note: str = ""
    shown: str = ""  # where it is not a whole number


def chart(bars: Iterable[Bar]) -> list[tuple[Bar, str]]:
    """Each bar with its width."""
    listed = list(bars)
    longest = max((bar.value for bar in listed), default=0) or 1
    return [(bar, f"{bar.value / longest:.1%}") for bar in listed]


def _link(route: str, **query: str) -> str:
    return f"{reverse(route)}?{urlencode(query)}"


def project_charts(actor: Membership) -> dict[str, list[tuple[Bar, str]]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    projects, is_returned = stages.staged_projects(actor), Q(status=Project.Status.RETURNED)
    # Only a returned project's state is read from its snapshot, which is too large to group by.
    for stage, state, published, rulebook, count in (
        *projects.exclude(is_returned)
        .values_list("stage", "state", "methodology", "rulebook")
        .annotate(n=Count("id")),
        *projects.filter(is_returned).values_list(
            "stage", "shown_state", "methodology", "rulebook", Value(1)
        ),
    ):
        values = stage, state, str(published or rulebook)
        for name, value in zip(("stage", "state", "methodology"), values, strict=True):
            counts[name][value] += count

    def bars(
        name: str, counted: Iterable[tuple[str, int]], labels: Mapping[str, str]
    ) -> list[tuple[Bar, str]]:
        return chart(Bar(labels.get(key, key), n, _link("projects", **{name: key})) for key, n in counted)

    in_order = ((stage, counts["stage"][stage]) for stage in stages.PROJECT_STAGES if stage != "draft")
    names = methodologies_in(projects_visible_to(actor))
    return {
        "by_stage": bars("stage", in_order, stages.PROJECT_STAGES),
        "by_state": bars("state", sorted(counts["state"].items(), key=lambda pair: (-pair[1], pair[0])), {}),
        "by_methodology": bars("methodology", counts["methodology"].most_common(), names),
    }


def credits_by_vintage() -> list[Bar]:
    totals = (
        Block.objects.order_by("vintage")
        .values_list("vintage")
        .annotate(
            issued=Sum("credits", filter=Q(cancels=None), default=0),
            cancelled=Sum("credits", filter=~Q(cancels=None), default=0),
        )
    )
    return [
        Bar(
            vintage,
            int(issued - cancelled),
            reverse("vintage", args=[vintage]),
            _("{issued} issued, less {cancelled} cancelled").format(
                issued=formats.number(issued), cancelled=formats.number(cancelled)
            )
            if cancelled
            else "",
        )
        for vintage, issued, cancelled in totals
    ]


def _stays(actor: Membership) -> Iterator[tuple[str, timedelta]]:
    registered = projects_visible_to(actor).filter(status=Project.Status.REGISTERED).order_by("-serial")
    for sent, decided in registered.values_list("registration__created_at", "status_since")[:RECENT_PROJECTS]:
        yield _("Waiting for registration"), decided - sent
    before = Move.objects.filter(period=OuterRef("period"), number=OuterRef("number") - 1)
    moves = (
        Move.objects.filter(number__gt=1)
        .order_by("-created_at")
        .annotate(began=Subquery(before.values("created_at")), by=Subquery(before.values("transition")))
    )
    for ended, began, transition in moves.values_list("created_at", "began", "by")[:RECENT_MOVES]:
        if name := TIMED.get(TRANSITIONS[transition].target):
            yield name, ended - began


def durations(actor: Membership) -> Iterator[Bar]:
    """The median of recent stays that have ended. A stage that a period comes back to counts again."""
    days: dict[str, list[float]] = {name: [] for name in (_("Waiting for registration"), *TIMED.values())}
    for name, stay in _stays(actor):
        days[name].append(stay / timedelta(days=1))
    for name, stays in days.items():
        if stays:
            note = ngettext(
                "{number} case; the longest took {stays} days",
                "{number} cases; the longest took {stays} days",
                len(stays),
            ).format(number=formats.number(len(stays)), stays=f"{max(stays):,.1f}")
            yield Bar(name, round(median(stays), 1), note=note, shown=f"{median(stays):,.1f}")


@dataclass(frozen=True)
class OverdueItem:
    title: str
    detail: str
    url: str
    party: str
    step: str
    since: datetime

    @property
    def days(self) -> int:
        return (timezone.now() - self.since).days


def overdue(actor: Membership) -> dict[str, Any]:
    by = stages.deadlines()
    periods = stages.staged_periods(actor).filter(stages.overdue(by))
    counts = Counter(
        periods.aggregate(**{kind: Count("id", filter=stages.with_party(kind)) for kind in PARTIES})
    )
    late = [
        OverdueItem(
            s.period.project.title,
            _("Period {period_number}").format(period_number=s.period.number),
            s.period.get_absolute_url(),
            s.next_party,
            s.next_step,
            s.period.status_since,
        )
        for s in summarise(actor, first_of(periods.order_by("since"), LONGEST_LIST))
    ]
    for status, (kind, __) in NEXT_ON_PROJECT.items():
        waiting = projects_visible_to(actor).filter(status=status, status_since__lt=by[kind])
        counts[kind] += waiting.count()
        for project in waiting.order_by("status_since")[:LONGEST_LIST]:
            shown = Listing(project, title_for(actor, project), [])
            late.append(
                OverdueItem(
                    shown.title,
                    _("Registration"),
                    project.get_absolute_url(),
                    shown.next_party,
                    shown.next_step,
                    project.status_since,
                )
            )
    for status in (Revision.Status.SUBMITTED, Revision.Status.RETURNED):
        kind, step = NEXT_ON_REVISION[status]
        stalled = revisions_visible_to(actor).filter(status=status, status_since__lt=by[kind])
        counts[kind] += stalled.count()
        for revision in stalled.select_related("project__owner").order_by("status_since")[:LONGEST_LIST]:
            party = revision.project.owner.name if kind == Kind.ENTITY else _("The registry")
            what, url = (
                _("Revision {revision_number}").format(revision_number=revision.number),
                revision.get_absolute_url(),
            )
            late.append(OverdueItem(revision.project.title, what, url, party, step, revision.status_since))
    return {
        "late": sorted(late, key=lambda entry: entry.since)[:LONGEST_LIST],
        "late_count": counts.total(),
        "late_with": chart(Bar(name, counts[kind]) for kind, name in PARTIES.items()),
    }
