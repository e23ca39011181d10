"""The register in the Climate Action Data Trust's data model, version 2.0.2.

A node gives each record its own id. Here `key` stands in for it, and children name their parents by it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID, uuid5

from django.conf import settings
from django.db.models import Prefetch
from django.urls import reverse

from accounts import demo
from accounts.models import CdmScope, Kind, Membership, Role
from accounts.services import require
from calc.rulebooks import RULEBOOKS
from documents.demo import NOTICE
from projects.models import Project
from registry import serials
from registry.access import public_issuances, public_projects
from registry.credits.in_question import periods_in_question
from registry.models import Acceptance, Block, Issuance
from registry.public import register

MODEL = "2.0.2"
# In the order in which a node must be sent them.
RECORDS = ("methodology", "project", "project-methodology", "verification", "location", "issuance", "unit")
METRIC = "tCO2e"
SECTORS = {
    CdmScope.ENERGY_INDUSTRIES: "Energy industries (renewable-/ non renewable sources)",
    CdmScope.ENERGY_DISTRIBUTION: "Energy distribution",
    CdmScope.ENERGY_DEMAND: "Energy demand",
    CdmScope.MANUFACTURING: "Manufacturing industries",
}
TYPES = {
    "solar": "Solar",
    "wind": "Wind",
    "hydro": "Hydro",
    "biomass": "Biomass Energy",
    "own_generation": "Energy Efficiency own generation",
    "waste_energy": "Energy Efficiency own generation",
    "industrial_efficiency": "Energy Efficiency Industry",
}


def _key(parent: UUID, name: str) -> str:
    """The same in every export, so that a later one can update what an earlier one sent."""
    return str(uuid5(parent, name))


@dataclass
class Export:
    registry_id: UUID
    registry_name: str
    records: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: {name: [] for name in RECORDS})
    warnings: dict[str, str] = field(default_factory=dict)  # each with the page that puts it right, if any

    def add(self, name: str, key: object, **fields: Any) -> None:
        self.records[name].append({"key": str(key), "fields": fields})

    def as_json(self) -> dict[str, Any]:
        marked = {"demo": NOTICE} if demo.is_demo() else {}
        return {**marked, "dataModel": MODEL, "warnings": list(self.warnings), "records": self.records}


def _project(export: Export, project: Project) -> None:
    if not project.activity:
        page = reverse("project-classify", args=[project.id])
        export.warnings[f"{project.reference} has no project type, because its kind is not stated."] = page
    elif project.activity not in TYPES:
        export.warnings[f"{project.reference} has no project type. Choose one from the node's own list."] = ""
    export.add(
        "project",
        project.id,
        projectRegistryName=export.registry_name,
        projectId=project.reference,
        projectName=f"[Demo] {project.title}" if demo.is_demo() else project.title,  # it travels alone
        projectLink=settings.PUBLIC_URL + reverse("public-project", args=[project.serial]),
        projectSector=[SECTORS[c.cdm_scope]] if (c := project.coverage) and c.cdm_scope else [],
        projectType=[TYPES[project.activity]] if project.activity in TYPES else [],
        projectStatus="Registered",
        projectStatusDate=str(project.registered_on),
        projectUnitMetric=METRIC,
    )
    export.add(
        "project-methodology",
        _key(project.id, "methodology"),
        cadTrustProjectId=str(project.id),
        cadTrustMethodologyId=_key(export.registry_id, project.rulebook),
        projectMethodologyDescription=f"Applied with {project.parent_methodology}",
    )
    place = {
        "locationCountry": "India",
        "locationRegion": project.state,
        "cadTrustProjectId": str(project.id),
    }
    export.add("location", _key(project.id, "location"), **place)


def _verifications(export: Export) -> None:
    """A report that no longer stands is left out, unless an issuance was made on it."""
    related = ("report__submission__engagement__acva", "report__period__project", "report__issuance")
    accepted = Acceptance.objects.select_related(*related).defer(
        "report__submission__stored_snapshot", "report__manifest"
    )
    for report in (acceptance.report for acceptance in accepted.order_by("created_at")):
        acva = report.submission.engagement.acva
        if not (report.is_live or hasattr(report, "issuance")):
            continue
        if not acva.cad_trust_name:
            warning = f"{acva} has no CAD Trust name on record. A node takes only the names on its own list."
            export.warnings[warning] = ""
        export.add(
            "verification",
            report.id,
            verificationId=report.reference,
            verificationBody=acva.cad_trust_name or acva.name,
            verificationStartDate=str(report.submission.start),
            verificationEndDate=str(report.submission.end),
            cadTrustProjectId=str(report.period.project_id),
        )


def _units(issuance: Issuance, *, is_in_question: bool) -> Iterator[tuple[str, dict[str, Any]]]:
    project = issuance.period.project
    for block in (block for block in issuance.blocks.all() if not block.is_cancellation):
        for first, last, cancellation in register.stretches(block):
            decided = cancellation.issuance if cancellation else issuance
            reason = f"{'Cancelled' if cancellation else 'Issued'} in {decided.reference}"
            if is_in_question and not cancellation:
                reason += ". In question: a report or record behind it awaits correction or assessment"
            serial = serials.span(project.serial or 0, block.year, first, last)
            yield (
                _key(block.id, str(first)),
                {
                    "unitSerialId": serial.replace(" to ", "-"),
                    "unitStartBlock": str(first),
                    "unitEndBlock": str(last),
                    "unitCount": last - first + 1,
                    "unitType": "Reduction - technical",
                    "unitVintageYear": block.year,
                    "unitStatus": "Cancelled" if cancellation else "Issued",
                    "unitStatusReason": reason,
                    "unitStatusDate": str(decided.issued_on),
                    "unitMetric": METRIC,
                    "cadTrustIssuanceId": str(issuance.id),
                },
            )


def _issuances(export: Export) -> None:
    cancelled = Prefetch("blocks__cancellations", Block.objects.select_related("issuance__period__project"))
    made = public_issuances().prefetch_related(cancelled).order_by("created_at")
    questioned = periods_in_question(Project.objects.values("id"))
    for issuance in (issuance for issuance in made if issuance.issued and not issuance.outside):
        project_id = issuance.period.project_id
        export.add(
            "issuance",
            issuance.id,
            issuanceId=issuance.reference,
            issuanceDate=str(issuance.issued_on),
            cadTrustVerificationId=str(issuance.report_id),
            cadTrustProjectMethodologyId=_key(project_id, "methodology"),
            cadTrustLocationId=_key(project_id, "location"),
        )
        for key, unit in _units(issuance, is_in_question=issuance.period_id in questioned):
            export.add("unit", key, **unit)


def export(actor: Membership) -> Export:
    require(actor, Kind.REGISTRY, Role.ADMIN, to="export the register")
    registry = actor.organisation
    made = Export(registry.id, registry.name)
    if registry.outside_registry:
        made.warnings[
            f"{registry.outside_registry} issues the credits, so no issuance or unit is exported."
        ] = ""
    projects = list(public_projects().order_by("serial"))
    for book in (RULEBOOKS[key] for key in sorted({project.rulebook for project in projects})):
        made.add(
            "methodology", _key(registry.id, book.id), methodologyCode=book.name, methodologyName=book.title
        )
    for project in projects:
        _project(made, project)
    _verifications(made)
    _issuances(made)
    return made
