"""The registry's side of registration."""

from uuid import UUID

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from accounts.models import Kind, Membership, Organisation, Role
from accounts.services import require
from common.errors import Refused, Stale
from monitoring.snapshotting.cases import tree_of
from phrases import _
from projects.access import record, visible_project
from projects.models import Project
from projects.registration import repeated_meters, why_withdrawn
from projects.services import known_activity
from registry.double_counting.overlaps import compare_soon
from registry.models import OutsideRecord
from registry.outside_decisions import OutsideDecision, keep


def _awaiting(actor: Membership, project_id: UUID, seen: int) -> Project:
    project = visible_project(actor, project_id, lock=True)
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("decide on a registration"))
    if project.status != Project.Status.SUBMITTED or project.registration is None:
        raise Refused(
            _("This project is not awaiting registration: its status is “{status}”.").format(
                status=project.get_status_display()
            )
        )
    if seen != project.registration.number:
        raise Stale(_("The project"))
    project.status_since = timezone.now()
    return project


@transaction.atomic
def register_project(
    actor: Membership, project_id: UUID, *, seen: int, outside: OutsideDecision | None = None
) -> Project:
    project = _awaiting(actor, project_id, seen)
    assert project.registration is not None
    if withdrawn := why_withdrawn(project):
        raise Refused(*withdrawn)
    # It may have been sent before the entity's own page stopped this.
    if repeated := repeated_meters(project, tree_of(project.registration.snapshot)):
        raise Refused(_("Return this project, so that the entity corrects its meters."), *repeated)
    # One registration at a time takes the next number.
    Organisation.objects.select_for_update(no_key=True).get(id=actor.organisation_id)
    recorded = keep(
        actor, project, OutsideRecord.Kind.REGISTRATION, project.id, outside, not_before=project.validated_on
    )
    project.serial = (Project.objects.aggregate(last=Max("serial"))["last"] or 0) + 1
    project.status, project.registered_on, project.returned_because = (
        Project.Status.REGISTERED,
        recorded.decided_on if recorded else timezone.localdate(),
        "",
    )
    project.save()
    project.items.filter(id__in=[item["id"] for item in project.registration.snapshot["items"]]).update(
        on_record=True
    )
    record(project, actor, "project.registered", reference=project.reference, registration=seen)
    return project


@transaction.atomic
def return_project(actor: Membership, project_id: UUID, *, seen: int, reason: str) -> None:
    project = _awaiting(actor, project_id, seen)
    if not reason.strip():
        raise Refused(_("Say what the entity must put right."), field="reason")
    project.status, project.returned_because = Project.Status.RETURNED, reason
    project.save()
    record(project, actor, "project.returned", registration=seen, reason=reason)
    compare_soon(project)


@transaction.atomic
def classify_project(actor: Membership, project_id: UUID, *, seen: str, activity: str) -> None:
    """`seen` is the kind that was shown, or a dash for none."""
    project = visible_project(actor, project_id, lock=True)
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("classify a project"))
    if not project.is_registered:
        raise Refused(_("Until it is registered, the entity says what kind of project it is."))
    if seen != (project.activity or "-"):
        raise Stale(_("The kind of project"))
    project.activity = known_activity(activity, project.methodology) or project.activity
    project.save(update_fields=["activity"])
    record(project, actor, "project.classified", activity=project.activity)
