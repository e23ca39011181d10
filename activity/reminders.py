"""The daily sweep for calibrations and accreditations that are about to lapse."""

from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts.models import Accreditation, Kind, Role
from accounts.organisations.accreditation import is_renewed
from accounts.services import current_memberships, members
from activity.models import Sweep
from activity.notifications import tell
from common import formats
from jobs import queue
from monitoring.metering.coverage import due_meters
from projects.access import members_who_see
from projects.models import Project

JOB = "reminders"
ACCREDITATION_NOTICE = timedelta(days=60)


def schedule() -> None:
    """Call it as often as you like, from any process: each day gets one job."""
    today = timezone.localdate()
    if not Sweep.objects.filter(day=today).exists():
        with transaction.atomic():
            todays, is_new = Sweep.objects.get_or_create(day=today)
            if is_new:
                queue.enqueue(JOB, todays.id)


def _calibrations() -> None:
    for meter, coverage in due_meters(Project.objects.filter(status=Project.Status.REGISTERED)):
        if last := coverage.last_day:
            tell(
                members_who_see(meter.project, meter.project.owner),
                f"The calibration of meter {meter.name} {'ran' if coverage.has_lapsed else 'runs'} out on "
                f"{formats.day(last)}. Have it tested, and add the certificate.",
                reverse("plan-add", args=[meter.project_id, meter.id, "calibration"]),
                meter.project,
                occasion=f"calibration {meter.id} {last}",
            )


def _accreditations() -> None:
    today = timezone.localdate()
    registry = list(current_memberships().filter(organisation__kind=Kind.REGISTRY))
    for one in Accreditation.objects.filter(valid_to__range=(today, today + ACCREDITATION_NOTICE)):
        if not is_renewed(one):
            tell(
                [*members(one.acva, Role.ADMIN, Role.LEAD_VERIFIER), *registry],
                f"Accreditation {one.number} of {one.acva.name} runs out on {formats.day(one.valid_to)}.",
                one.acva.get_absolute_url(),
                occasion=f"accreditation {one.id} {one.valid_to}",
            )


def sweep(sweep_id: UUID) -> None:
    _accreditations()
    _calibrations()
