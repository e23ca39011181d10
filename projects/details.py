"""A project's particulars, in the one shape that snapshots store and pages show."""

from datetime import date
from decimal import Decimal

from accounts.models import Membership
from projects.access import owns
from projects.models import Project
from projects.snapshot_rows import cited
from reference.vintages import crediting_years, length
from snapshots.schema import ProjectDetails


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def details(project: Project) -> ProjectDetails:
    start, end = project.crediting_start, project.crediting_end
    years = crediting_years(start, end) if start and end else []
    estimates = project.estimates if len(project.estimates) == len(years) else []
    return {
        "title": project.title,
        "description": project.description,
        "entity": project.owner.name,
        "state": project.state,
        "activity": project.activity,
        "rulebook": project.rulebook,
        "rulebook_name": project.rulebook_name,
        "parent_methodology": project.parent_methodology,
        "design_document": cited(project.design_document) if project.design_document else None,
        "design_version": project.design_version,
        "validator": project.validator,
        "validated_on": _iso(project.validated_on),
        "crediting_start": _iso(start),
        "crediting_end": _iso(end),
        "estimates": [
            {"from": first.isoformat(), "to": last.isoformat(), "tco2": tonnes}
            for (first, last), tonnes in zip(years, estimates, strict=False)
        ],
    }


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
