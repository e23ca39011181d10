"""A project's crediting periods: the registered one, and each renewal that the registry has approved."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from dateutil.relativedelta import relativedelta

from calc.questions.by_rulebook.am00xx import short_lives
from calc.questions.model import Node
from common import formats
from phrases import _
from projects.models import Project, Revision
from reference.models import SchemeSettings


@dataclass(frozen=True)
class CreditingPeriod:
    number: int
    start: date
    end: date
    record: Project | Revision  # which holds its design document, validation and estimates

    def issuance_deadline(self, scheme: SchemeSettings) -> date:
        return self.end + relativedelta(years=scheme.issuance_within_years)


def crediting_periods_of(projects: Sequence[Project]) -> dict[UUID, list[CreditingPeriod]]:
    """In order, each starting on the day after the one before. One query at most."""
    found: dict[UUID, list[CreditingPeriod]] = defaultdict(list)
    for project in projects:
        if project.crediting_start and project.crediting_end:
            found[project.id] = [CreditingPeriod(1, project.crediting_start, project.crediting_end, project)]
    renewable = [project.id for project in projects if project.is_renewable]
    for revision in Revision.objects.filter(project__in=renewable, status=Revision.Status.APPROVED):
        if revision.crediting_end:
            held = found[revision.project_id]
            held.append(
                CreditingPeriod(len(held) + 1, revision.applies_from, revision.crediting_end, revision)
            )
    return found


def crediting_periods(project: Project) -> list[CreditingPeriod]:
    return crediting_periods_of([project])[project.id]


def crediting_period_on(project: Project, day: date) -> CreditingPeriod | None:
    return next((one for one in crediting_periods(project) if one.start <= day <= one.end), None)


def length_faults(start: date, end: date, scheme: SchemeSettings, *, is_renewable: bool) -> Iterator[str]:
    years = scheme.renewable_crediting_years if is_renewable else scheme.longest_crediting_years
    if end < start:
        yield _("Enter a last day that is after the first.")
    elif end > (latest := start + relativedelta(years=years, days=-1)):
        words = (
            _("This registry's settings allow a renewable period {years} at most. Enter {latest} or earlier.")
            if is_renewable
            else _("This registry's settings allow {years} at most. Enter {latest} or earlier.")
        )
        yield words.format(years=formats.count(years, "year"), latest=formats.day(latest))


def short_baselines(end: date | None, root: Node) -> list[str]:
    """`end` is the last day of the crediting period that is asked for."""
    if end is None:
        return []
    message = _(
        "{recipient}: the plant that it replaces would close after {last}, but must outlast the crediting "
        "period, which runs to {end}. Correct the date, or choose a shorter crediting period."
    )
    return [
        message.format(recipient=node.name, last=formats.day(last), end=formats.day(end))
        for node, last in short_lives(root, end)
    ]
