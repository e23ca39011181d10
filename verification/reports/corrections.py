"""An error found after signing: the entity asks, and the ACVA withdraws its report or declines to."""

from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import Refused, find
from monitoring import lifecycle
from monitoring.access import own_period, visible_period
from monitoring.models import Period
from phrases import _
from projects.access import record
from verification.models import POSITIVE, CorrectionRequest, Report


def open_request(report: Report) -> CorrectionRequest | None:
    waiting = report.correction_requests.filter(declined_because="").select_related("asked_by__user")
    return waiting.first() if report.status == Report.Status.SIGNED else None


def _signed(period: Period, reason: str) -> Report:
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    if report := period.reports.filter(status=Report.Status.SIGNED).first():
        return report
    raise Refused(_("No signed report stands for this period."))


@transaction.atomic
def ask_for_correction(actor: Membership, period_id: UUID, *, reason: str) -> None:
    period = own_period(actor, period_id, lock=True)
    lifecycle.require_party(actor, period, lifecycle.SIGNATORY, to=_("ask for a correction"))
    report = _signed(period, reason)
    if open_request(report):
        raise Refused(_("You have asked already. The verifier has yet to answer."))
    CorrectionRequest.objects.create(report=report, reason=reason, asked_by=actor)
    record(period.project, actor, "report.correction_asked", report=report.id, reason=reason)


@transaction.atomic
def decline_correction(actor: Membership, period_id: UUID, *, reason: str) -> None:
    period = visible_period(actor, period_id, lock=True)
    lifecycle.require_party(actor, period, lifecycle.SIGNING_AGENCY, to=_("decline a correction"))
    if (request := open_request(_signed(period, reason))) is None:
        raise Refused(_("No request is waiting for an answer."))
    request.declined_because = reason
    request.save(update_fields=["declined_because"])
    record(period.project, actor, "report.correction_declined", report=request.report_id, reason=reason)


def withdraw_report(actor: Membership, period: Period) -> None:
    period.reports.filter(status=Report.Status.SIGNED).update(status=Report.Status.WITHDRAWN)


def note_what_is_certified(actor: Membership, period: Period) -> None:
    period.is_uncertified = find(period.reports.all(), status=Report.Status.SIGNED).opinion not in POSITIVE
    period.save(update_fields=["is_uncertified"])


def forget_what_was_certified(actor: Membership, period: Period) -> None:
    period.is_uncertified = False
    period.save(update_fields=["is_uncertified"])
