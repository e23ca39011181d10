"""Creating a project and describing it."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership
from accounts.services import require
from calc.questions.methodology.parameters import ELIGIBILITY
from calc.questions.model import ROOT
from calc.rulebooks import RULEBOOKS
from common import formats
from common.canonical import fingerprint
from common.errors import Forbidden, Refused, Stale, find
from evidence.models import Evidence
from evidence.store import add_evidence, check_upload
from methodologies.models import Methodology
from methodologies.publishing import keep
from methodologies.selectors import offered
from phrases import _
from projects.access import own_project, record
from projects.activities import ACTIVITIES
from projects.crediting import length_faults
from projects.details import details
from projects.models import Item, Project
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput, store
from reference.selectors import scheme_settings
from reference.vintages import crediting_years


def known_activity(activity: str, methodology: Methodology | None) -> str:
    if activity and activity not in ACTIVITIES:
        raise Refused(_("Choose one of the kinds of project offered."), field="activity")
    if activity and methodology and ACTIVITIES[activity].sector != methodology.sector:
        raise Refused(
            _("{methodology} is for another sector. Choose one of the kinds of project offered.").format(
                methodology=methodology.name
            ),
            field="activity",
        )
    return activity


def require_every_project(actor: Membership) -> None:
    if actor.is_limited:
        raise Forbidden(
            _("You work on named projects only. Ask an admin to create this one, and to add you.")
        )


def add_presets(project: Project, root: Item) -> None:
    """The items that every project under its methodology has, where it lacks them."""
    held = set(project.items.values_list("kind", flat=True))
    for kind in project.rules.questionnaire.kinds:
        if kind.is_preset and kind.id not in held:
            Item.objects.create(project=project, parent=root, kind=kind.id, name=kind.usual_name)


def _start_plan(project: Project, eligibility: Mapping[str, AnswerInput] | None) -> dict[str, Any]:
    """Gives the answers that were stored."""
    name = formats.sentence_case(project.rules.questionnaire.kind(ROOT).name)
    root = Item.objects.create(project=project, kind=ROOT, name=name)
    if project.methodology is None and eligibility is None:
        return {}
    add_presets(project, root)
    answer_set, stated = AnswerSet(project), str(project.items.get(kind=ELIGIBILITY).id)
    return store(answer_set, stated, eligibility or {}, answer_set.revision(stated))


@transaction.atomic
def create_project(
    actor: Membership,
    *,
    title: str,
    state: str,
    methodology: Methodology | None = None,
    rulebook: str = "",
    parent_methodology: str = "",
    description: str = "",
    activity: str = "",
    eligibility: Mapping[str, AnswerInput] | None = None,
) -> Project:
    """Under a published `methodology`, or else under a `rulebook` and the name of one."""
    require(actor, Kind.ENTITY, to=_("create a project"))
    require_every_project(actor)
    if methodology:
        if methodology.id not in [each.id for each in offered()]:
            raise Refused(
                _("{methodology} is no longer offered. Start again, and choose another.").format(
                    methodology=methodology.name
                ),
                field="methodology",
            )
        rulebook, parent_methodology = methodology.definition.tools.rulebook, methodology.name
    if rulebook not in RULEBOOKS:
        raise Refused(_("Choose one of the methodologies offered."), field="rulebook")
    project = Project.objects.create(
        owner=actor.organisation,
        title=title,
        description=description,
        state=state,
        activity=known_activity(activity, methodology),
        rulebook=rulebook,
        parent_methodology=parent_methodology,
        methodology=methodology and keep(methodology),
    )
    more: dict[str, Any] = {"methodology": methodology.sha256} if methodology else {}
    if answers := _start_plan(project, eligibility):
        more["answers"] = answers
    record(project, actor, "project.created", title=title, rulebook=rulebook, **more)
    return project


@transaction.atomic
def add_document(actor: Membership, project_id: UUID, upload: "File[Any]", kind: str) -> Evidence:
    project = own_project(actor, project_id, lock=True)
    document = add_evidence(actor, upload, kind)
    project.documents.add(document)
    record(
        project, actor, "evidence.uploaded", evidence=document.id, sha256=document.blob_id, name=document.name
    )
    return document


@transaction.atomic
def add_documents(
    actor: Membership, project_id: UUID, uploads: "Sequence[File[Any]]", kind: str
) -> list[Evidence]:
    """All of them, or none."""
    for upload in uploads:
        check_upload(upload)
    return [add_document(actor, project_id, upload, kind) for upload in uploads]


def revision(project: Project) -> str:
    return fingerprint(details(project))


def draft_project(actor: Membership, project_id: UUID, seen: str) -> Project:
    project = own_project(actor, project_id, lock=True)
    if not project.is_draft:
        raise Refused(_("These details are fixed once the project is sent for registration."))
    if seen != revision(project):
        raise Stale(_("The project"))
    return project


def _change(actor: Membership, project: Project, **values: Any) -> None:
    for name, value in values.items():
        setattr(project, name, value)
    project.save(update_fields=list(values))
    record(project, actor, "project.changed", **values)


@transaction.atomic
def describe(
    actor: Membership,
    project_id: UUID,
    *,
    seen: str,
    title: str,
    description: str,
    state: str,
    parent_methodology: str = "",
    activity: str = "",
) -> None:
    project = draft_project(actor, project_id, seen)
    _change(
        actor,
        project,
        title=title,
        description=description,
        state=state,
        activity=known_activity(activity, project.methodology) or project.activity,
        parent_methodology=project.parent_methodology if project.methodology else parent_methodology,
    )


@transaction.atomic
def set_design(
    actor: Membership,
    project_id: UUID,
    *,
    seen: str,
    document_id: UUID,
    version: str,
    validator: str,
    validated_on: date,
) -> None:
    project = draft_project(actor, project_id, seen)
    if validated_on > timezone.localdate():
        raise Refused(
            _("This date is still to come. Enter the date of the validation report."), field="validated_on"
        )
    _change(
        actor,
        project,
        design_document_id=find(project.documents.all(), id=document_id).id,
        design_version=version,
        validator=validator,
        validated_on=validated_on,
    )


@transaction.atomic
def set_crediting_period(
    actor: Membership, project_id: UUID, *, seen: str, start: date, end: date, is_renewable: bool = False
) -> None:
    project = draft_project(actor, project_id, seen)
    scheme = scheme_settings()
    if start < scheme.earliest_crediting_start:
        earliest = formats.day(scheme.earliest_crediting_start)
        raise Refused(
            _("This registry's settings allow crediting from {earliest}. Enter a later day.").format(
                earliest=earliest
            ),
            field="start",
        )
    if is_renewable and not scheme.most_renewals:
        raise Refused(
            _("This registry's settings allow no renewal. Choose a fixed period."), field="is_renewable"
        )
    for fault in length_faults(start, end, scheme, is_renewable=is_renewable):
        raise Refused(fault, field="end")
    _change(actor, project, crediting_start=start, crediting_end=end, is_renewable=is_renewable)


@transaction.atomic
def set_estimates(actor: Membership, project_id: UUID, *, seen: str, tonnes: Sequence[Decimal]) -> None:
    project = draft_project(actor, project_id, seen)
    if not (project.crediting_start and project.crediting_end):
        raise Refused(_("Enter the crediting period first."))
    years = len(crediting_years(project.crediting_start, project.crediting_end))
    if len(tonnes) != years or min(tonnes) < 0:
        raise Refused(
            _("Give an estimate of 0 or more for each of the {years} crediting years.").format(years=years)
        )
    _change(actor, project, estimates=[formats.plain(estimate) for estimate in tonnes])


def discarding_obstacles(project: Project) -> list[str]:
    if project.status == Project.Status.DRAFT:
        return []
    return [_("Only a project that was never sent for registration can be discarded.")]


@transaction.atomic
def discard_project(actor: Membership, project_id: UUID) -> None:
    """It leaves every list and page. Its log and its files stay."""
    project = own_project(actor, project_id, lock=True)
    if in_the_way := discarding_obstacles(project):
        raise Refused(*in_the_way)
    record(project, actor, "project.discarded", title=project.title)
    project.engagements.filter(ended_at=None).update(ended_at=timezone.now())
    project.status, project.status_since = Project.Status.DISCARDED, timezone.now()
    project.save(update_fields=["status", "status_since"])
