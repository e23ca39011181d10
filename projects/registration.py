"""The entity's side of registration: freezing the project and sending it to the registry."""

from datetime import date
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership, Role
from accounts.services import require
from calc.parsing.periods import Period
from calc.questions.meter_uses import planned_excesses
from calc.questions.model import Node
from common import formats
from common.errors import Refused, Stale
from common.hooks import Hook
from phrases import _, joined
from projects.access import own_project, record
from projects.crediting import short_baselines
from projects.details import details, with_methodology_file
from projects.models import Project, Registration
from projects.plan.answer_set import AnswerSet, outline
from projects.snapshot_rows import evidence_ids
from projects.tasklist import detail_tasks, plan_obstacles
from snapshots.schema import RegistrationSnapshot
from snapshots.storage import hash_of, to_stored

after_submit: Hook[[Project], None] = Hook()


def snapshot_of(answer_set: AnswerSet) -> RegistrationSnapshot:
    snapshot: RegistrationSnapshot = {
        "project": details(answer_set.project),
        "items": outline(answer_set.root),
        "parameters": answer_set.rows(),
    }
    return with_methodology_file(snapshot, answer_set.project)


def repeated_meters(project: Project, root: Node) -> list[str]:
    """Where the plan has one meter in two places, on the same days of the crediting period."""
    crediting = Period(project.crediting_start or date.min, project.crediting_end or date.max)
    if_right = _(
        "If one meter does measure both, record it for only one of them until the project is registered. "
        "Your verifier will then have to give a reason for it."
    )
    return [
        joined(" ", [excess.words(formats.day), if_right])
        if excess.may_be_right
        else excess.words(formats.day)
        for excess in planned_excesses(project.rules.questionnaire, root, crediting)
    ]


def why_withdrawn(project: Project) -> list[str]:
    """Only a project that is already registered keeps a version that the registry has withdrawn."""
    if project.is_registered or not (project.methodology and project.methodology.is_withdrawn):
        return []
    return [
        _(
            "{methodology} is withdrawn, so this project cannot be registered under it. While it is a draft, "
            "or once it is returned, the entity can change the methodology on the project's page."
        ).format(methodology=project.methodology.name)
    ]


def obstacles(answer_set: AnswerSet) -> list[str]:
    lacking = why_withdrawn(answer_set.project)
    lacking += [obstacle for task in detail_tasks(answer_set.project) for obstacle in task.obstacles]
    lacking += short_baselines(answer_set.project.crediting_end, answer_set.root)
    return (
        lacking
        + plan_obstacles(answer_set, to_register=True)
        + repeated_meters(answer_set.project, answer_set.root)
    )


@transaction.atomic
def submit_project(actor: Membership, project_id: UUID, *, seen: str) -> Registration:
    project = own_project(actor, project_id, lock=True)
    require(actor, Kind.ENTITY, Role.SIGNATORY, to=_("send a project for registration"))
    if not project.is_draft:
        raise Refused(_("This project has already been sent for registration."))
    answer_set = AnswerSet(project)
    if in_the_way := obstacles(answer_set):
        raise Refused(*in_the_way)
    snapshot = snapshot_of(answer_set)
    if seen != hash_of(snapshot):
        raise Stale(_("The project"))
    registration = Registration.objects.create(
        project=project,
        number=project.registrations.count() + 1,
        submitted_by=actor,
        title=project.title,
        stored_snapshot=to_stored(snapshot),
    )
    cited = evidence_ids(snapshot["parameters"])
    if design := snapshot["project"]["design_document"]:
        cited.add(design["id"])
    registration.evidence.set(project.documents.filter(id__in=cited))
    project.registration = registration
    project.status, project.status_since = Project.Status.SUBMITTED, timezone.now()
    project.save()
    record(project, actor, "project.submitted", number=registration.number, sha256=seen)
    after_submit.send(project)
    return registration
