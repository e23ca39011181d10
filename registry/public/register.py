"""What anyone may know of projects and credits. Public pages and routes show nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import F, Sum

from common.errors import Refused
from phrases import _
from projects.activities import activity_name
from projects.crediting import crediting_periods_of
from projects.models import Project
from registry import serials
from registry.access import public_issuances
from registry.credits.in_question import credits_in_question, marked
from registry.methodology_names import NamedMethodology, named
from registry.models import Block, Issuance, OutsideRecord
from registry.serials import Serials
from verification.models import Report


@dataclass(frozen=True)
class CreditingDays:
    start: date
    end: date


@dataclass(frozen=True)
class PublicProject:
    serial: int | None
    reference: str
    outside_reference: str
    title: str
    entity: str
    state: str
    kind: str
    methodology: str  # the tool, by the name that the API gives it
    parent_methodology: str
    published_methodology: NamedMethodology | None
    registered_on: date | None
    crediting_start: date | None
    crediting_end: date | None  # of the last one approved
    crediting_periods: list[CreditingDays]
    credits: int  # issued, less cancelled
    credits_in_question: int

    @property
    def methodology_name(self) -> str:
        """Nobody has confirmed one that the entity only named."""
        if self.published_methodology:
            return self.published_methodology.marked_name
        return _("{name} (unconfirmed)").format(name=self.parent_methodology)


def describe(projects: Sequence[Project]) -> list[PublicProject]:
    issuances = Issuance.objects.filter(period__project__in=projects).order_by()
    held = dict(issuances.values_list("period__project").annotate(net=Sum(F("issued") - F("cancelled"))))
    outside = OutsideRecord.objects.filter(project__in=projects, kind=OutsideRecord.Kind.REGISTRATION)
    references = dict(outside.values_list("project", "reference"))
    questioned = credits_in_question([project.id for project in projects])
    published, periods = named(p.methodology_id for p in projects), crediting_periods_of(projects)
    return [
        PublicProject(
            serial=project.serial,
            reference=project.reference,
            outside_reference=references.get(project.id, ""),
            title=project.title,
            entity=project.owner.name,
            state=project.state,
            kind=activity_name(project.activity),
            methodology=project.rulebook_name,
            parent_methodology=project.parent_methodology,
            published_methodology=published.get(project.methodology_id),
            registered_on=project.registered_on,
            crediting_start=project.crediting_start,
            crediting_end=max((one.end for one in periods[project.id]), default=None),
            crediting_periods=[CreditingDays(one.start, one.end) for one in periods[project.id]],
            credits=int(held.get(project.id, 0)),
            credits_in_question=questioned.get(project.id, 0),
        )
        for project in projects
    ]


@dataclass(frozen=True)
class SerialRange:
    """A run of serials that share a fate."""

    serials: Serials
    status: str  # "issued", "in_question" or "cancelled"
    vintage: str
    issuance: Issuance
    report: Report  # that they rest on, or that cancelled them
    cancelled_on: date | None = None

    @property
    def credits(self) -> int:
        return self.serials.last - self.serials.first + 1


def stretches(block: Block) -> list[tuple[int, int, Block | None]]:
    """An issued block cut into the run that stays and those cancelled, each with its cancellation."""
    assert block.first is not None and block.last is not None
    cancelled = sorted((c.first or 0, c.last or 0, c) for c in block.cancellations.all())
    stays_to = cancelled[0][0] - 1 if cancelled else block.last
    return [*([(block.first, stays_to, None)] if stays_to >= block.first else []), *cancelled]


def look_up(text: str) -> tuple[Serials, list[SerialRange]]:
    """What was asked, and those parts of it that were ever issued."""
    if (asked := serials.parse(text)) is None:
        raise Refused(
            _("Enter a serial such as {example}, or a run such as {example} to 0000500.").format(
                example=serials.EXAMPLE
            ),
            field="serial",
        )
    blocks = Block.objects.filter(
        project__serial=asked.project,
        year=asked.year,
        cancels=None,
        first__lte=asked.last,
        last__gte=asked.first,
    )
    found = []
    for block in blocks.prefetch_related("cancellations__issuance__report"):
        of_period = marked(public_issuances().filter(period__issuances=block.issuance_id))
        issuance, report = next(i for i in of_period if i.id == block.issuance_id), of_period[-1].report
        status = "in_question" if issuance.is_in_question else "issued"
        for first, last, cancellation in stretches(block):
            part = Serials(asked.project, asked.year, max(first, asked.first), min(last, asked.last))
            if part.first <= part.last and cancellation:
                by = cancellation.issuance
                found.append(SerialRange(part, "cancelled", block.vintage, issuance, by.report, by.issued_on))
            elif part.first <= part.last:
                found.append(SerialRange(part, status, block.vintage, issuance, report))
    return asked, found
