"""A project's particulars, in the one shape that snapshots store and pages show."""

from datetime import date
from decimal import Decimal
from typing import TypeVar

from accounts.models import Membership
from projects.access import owns
from projects.crediting import crediting_period_on
from projects.models import Project, Revision
from projects.rules import applied
from projects.snapshot_rows import cited
from reference.vintages import crediting_years, length
from snapshots.schema import CreditingTerms, ProjectDetails, RegistrationSnapshot, Renewed

WithProject = TypeVar("WithProject", bound=RegistrationSnapshot)


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def crediting_terms(record: Project | Revision) -> CreditingTerms:
    """Of the first crediting period, or of the one that a renewal asks for."""
    start = record.crediting_start if isinstance(record, Project) else record.applies_from
    end = record.crediting_end
    years = crediting_years(start, end) if start and end else []
    estimates = record.estimates if len(record.estimates) == len(years) else []
    return {
        "design_document": cited(record.design_document) if record.design_document else None,
        "design_version": record.design_version,
        "validator": record.validator,
        "validated_on": _iso(record.validated_on),
        "crediting_start": _iso(start),
        "crediting_end": _iso(end),
        "estimates": [
            {"from": first.isoformat(), "to": last.isoformat(), "tco2": tonnes}
            for (first, last), tonnes in zip(years, estimates, strict=False)
        ],
    }


def details(project: Project) -> ProjectDetails:
    particulars: ProjectDetails = {
        "title": project.title,
        "description": project.description,
        "entity": project.owner.name,
        "state": project.state,
        "activity": project.activity,
        "rulebook": project.rulebook,
        "rulebook_name": project.rulebook_name,
        "parent_methodology": project.parent_methodology,
        **crediting_terms(project),  # type: ignore[typeddict-item]
    }
    if project.methodology:
        particulars["methodology"] = applied(project.methodology)
    if project.is_renewable:
        particulars["is_renewable"] = True
    return particulars


def details_on(project: Project, day: date) -> ProjectDetails:
    """With the crediting period, design document and estimates that are in force on that day."""
    particulars, crediting = details(project), crediting_period_on(project, day)
    if crediting is None or crediting.number == 1:
        return particulars
    renewed = Renewed(number=crediting.number, first_start=str(project.crediting_start))
    return {**particulars, **crediting_terms(crediting.record), "renewed": renewed}


def first_crediting_day(particulars: ProjectDetails) -> str | None:
    """Of the project's first crediting period, whichever these particulars are of."""
    return (
        particulars["renewed"]["first_start"] if "renewed" in particulars else particulars["crediting_start"]
    )


def with_methodology_file(snapshot: WithProject, project: Project) -> WithProject:
    """So that the snapshot can be read and recomputed with nothing else."""
    if project.methodology:
        snapshot["methodology_file"] = project.methodology.document
    return snapshot


def details_for(actor: Membership, project: Project) -> ProjectDetails:
    if owns(actor, project) or project.registration is None:
        return details(project)
    submitted = project.registration.snapshot["project"]
    # The registry may have classified it since. A draft's own kind stays with the entity.
    return {**submitted, "activity": project.activity} if project.is_registered else submitted


def estimate_for(particulars: ProjectDetails, start: date, end: date) -> Decimal:
    """The design document's estimate for a run of days, pro rata."""
    tonnes = Decimal(0)
    for year in particulars["estimates"]:
        first, last = date.fromisoformat(year["from"]), date.fromisoformat(year["to"])
        tonnes += Decimal(year["tco2"]) * length(max(first, start), min(last, end)) / length(first, last)
    return tonnes
