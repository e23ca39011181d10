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
from accounts.models import Kind, Membership, Organisation, Role
from accounts.services import require
from documents.demo import NOTICE
from projects.activities import activity_name
from projects.crediting import CreditingPeriod, crediting_periods_of
from projects.models import Project
from registry import serials
from registry.access import public_issuances, public_projects
from registry.credits.in_question import periods_in_question
from registry.methodology_names import NamedMethodology, named
from registry.models import Acceptance, Block, Issuance
from registry.public import register
from registry.public.cad_trust_lists import FIRST_VALIDATION, KINDS, REVALIDATION, UNCLASSIFIED

MODEL = "2.0.2"
# In the order in which a node must be sent them.
RECORDS = (
    *("methodology", "project", "project-methodology", "validation"),
    *("verification", "location", "issuance", "unit"),
)
METRIC = "tCO2e"
CreditingPeriods = dict[UUID, list[CreditingPeriod]]  # by project


def _key(parent: UUID, name: str) -> str:
    """The same in every export, so that a later one can update what an earlier one sent."""
    return str(uuid5(parent, name))


@dataclass
class Export:
    registry_id: UUID
    registry_name: str
    records: dict[str, list[dict[str, Any]]] = field(default_factory=lambda: {name: [] for name in RECORDS})
    warnings: dict[str, str] = field(default_factory=dict)  # each with the page that puts it right, if any
    keys: set[str] = field(default_factory=set)

    def add(self, name: str, key: object, **fields: Any) -> None:
        self.keys.add(str(key))
        self.records[name].append({"key": str(key), "fields": fields})

    def as_json(self) -> dict[str, Any]:
        marked = {"demo": NOTICE} if demo.is_demo() else {}
        return {**marked, "dataModel": MODEL, "warnings": list(self.warnings), "records": self.records}


def _methodology(export: Export, project: Project, published: NamedMethodology | None) -> str:
    """Its key. Projects under one methodology share its record."""
    if published:
        mark = "" if published.is_confirmed else " (unconfirmed)"
        key = _key(export.registry_id, str(project.methodology_id))
        fields = {
            "methodologyCode": published.code,
            "methodologyName": published.title + mark,
            "methodologyVersion": published.version,
        }
    else:
        typed = " ".join(project.parent_methodology.split())
        key = _key(export.registry_id, f"typed {typed.casefold()}")
        fields = {
            "methodologyCode": typed,
            "methodologyName": f"{typed} (unconfirmed: as the entity names it)",
        }
    if key not in export.keys:
        export.add("methodology", key, **fields)
    return key


def _project(export: Export, project: Project, published: NamedMethodology | None) -> None:
    kind = KINDS.get(project.activity)
    if kind is None:
        page = reverse("project-classify", args=[project.id])
        export.warnings[f"{project.reference} has no project type, because its kind is not stated."] = page
    export.add(
        "project",
        project.id,
        projectRegistryName=export.registry_name,
        projectId=project.reference,
        projectName=f"[Demo] {project.title}" if demo.is_demo() else project.title,  # it travels alone
        projectLink=settings.PUBLIC_URL + reverse("public-project", args=[project.serial]),
        projectSector=[kind.sector] if kind else [],
        projectType=[kind.type] if kind else [],
        **({"projectSubtype": activity_name(project.activity)} if kind else {}),
        projectStatus="Registered",
        projectStatusDate=str(project.registered_on),
        projectUnitMetric=METRIC,
    )
    export.add(
        "project-methodology",
        _key(project.id, "methodology"),
        cadTrustProjectId=str(project.id),
        cadTrustMethodologyId=_methodology(export, project, published),
        projectMethodologyDescription=f"Calculated with {project.rulebook_name}",
    )
    place = {
        "locationCountry": "India",
        "locationRegion": project.state,
        "cadTrustProjectId": str(project.id),
    }
    export.add("location", _key(project.id, "location"), **place)


def _validation_key(project_id: UUID, crediting: CreditingPeriod) -> str:
    return _key(project_id, f"validation {crediting.number}")


def _validations(export: Export, projects: list[Project], periods: CreditingPeriods) -> None:
    """A validator is only a name, so it has a CAD Trust name if an ACVA of that name has one."""
    agencies = Organisation.objects.filter(kind=Kind.ACVA, status=Organisation.Status.APPROVED)
    listed = {
        known.casefold(): acva.cad_trust_name
        for acva in agencies.exclude(cad_trust_name="")
        for known in (acva.name, acva.cad_trust_name)
    }
    for project in projects:
        for crediting in periods[project.id]:
            validator = crediting.record.validator
            if validator.casefold() not in listed:
                warning = (
                    f"The validator {validator} has no CAD Trust name on record, and is sent as it was "
                    "typed. A node takes only the names on its own list."
                )
                export.warnings[warning] = ""
            export.add(
                "validation",
                _validation_key(project.id, crediting),
                validationId=f"{project.reference}-VAL{crediting.number}",
                validationType=FIRST_VALIDATION if crediting.number == 1 else REVALIDATION,
                validationBody=listed.get(validator.casefold(), validator),
                validationDate=str(crediting.record.validated_on),
                validationCreditPeriodStartDate=str(crediting.start),
                validationCreditPeriodEndDate=str(crediting.end),
                cadTrustProjectId=str(project.id),
            )


def _verifications(export: Export, periods: CreditingPeriods) -> None:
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
        project_id = report.period.project_id
        crediting = [one for one in periods[project_id] if one.start <= report.submission.start][-1]
        export.add(
            "verification",
            report.id,
            verificationId=report.reference,
            verificationBody=acva.cad_trust_name or acva.name,
            verificationStartDate=str(report.submission.start),
            verificationEndDate=str(report.submission.end),
            cadTrustProjectId=str(project_id),
            cadTrustValidationId=_validation_key(project_id, crediting),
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
                    "unitType": KINDS.get(project.activity, UNCLASSIFIED).unit_type,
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
    published, periods = named(p.methodology_id for p in projects), crediting_periods_of(projects)
    for project in projects:
        _project(made, project, published.get(project.methodology_id))
    _validations(made, projects, periods)
    _verifications(made, periods)
    _issuances(made)
    return made
