"""The two signatures. A person asks for each on a page, and the worker applies it."""

from dataclasses import dataclass
from functools import partial
from uuid import UUID

from django.core.files.base import ContentFile
from django.db import transaction

from accounts.models import Membership, Role
from common.errors import Forbidden, Refused, Stale, find
from documents.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from evidence import store
from jobs import queue
from monitoring import lifecycle
from projects.access import lock_project, record
from verification.access import reports_visible_to
from verification.models import Report, Signature
from verification.roots import current_root, passphrase


@dataclass(frozen=True)
class Turn:
    field: str
    role: Role
    party: lifecycle.Party
    job: str
    then: Report.Status

    def signer(self, report: Report) -> Membership:
        return report.lead if self.field == LEAD_VERIFIER else report.reviewer


TURNS: dict[str, Turn] = {
    Report.Status.AWAITING_REVIEW: Turn(
        TECHNICAL_REVIEWER,
        Role.TECHNICAL_REVIEWER,
        lifecycle.REVIEWER,
        "report.pass",
        Report.Status.AWAITING_SIGNATURE,
    ),
    Report.Status.AWAITING_SIGNATURE: Turn(
        LEAD_VERIFIER, Role.LEAD_VERIFIER, lifecycle.LEAD, "report.sign", Report.Status.SIGNED
    ),
}


def _locked(report: Report) -> Report:
    lock_project(report.period.project_id)
    return Report.objects.get(id=report.id)


def _check(turn: Turn, report: Report) -> None:
    signer = turn.signer(report)
    if not turn.party.includes(signer, report.period):
        raise Refused(
            f"{signer} is no longer {turn.party.name}. The lead verifier must take the report back."
        )
    if in_the_way := lifecycle.obstacles(report.period, "sign"):
        raise Refused(*in_the_way)


@transaction.atomic
def request_signature(actor: Membership, report_id: UUID, *, seen: str) -> None:
    """`seen` is the SHA-256 of the PDF that the signer was shown."""
    report = _locked(find(reports_visible_to(actor), id=report_id))
    if actor not in (report.lead, report.reviewer):
        raise Forbidden(
            "Only the technical reviewer and the lead verifier whom the report names can sign it."
        )
    turn = TURNS.get(report.status)
    if turn is None or turn.signer(report) != actor:
        raise Refused(f"It is not your turn to sign. The report's status is “{report.get_status_display()}”.")
    if report.pdf is None or seen != report.pdf.sha256:
        raise Stale("The report")
    _check(turn, report)
    if not (report.job.is_pending and report.job.kind == turn.job):
        report.job = queue.enqueue(turn.job, report.id)
        report.save(update_fields=["job"])
        record(report.period.project, actor, "report.signature_requested", report=report.id, sha256=seen)


@transaction.atomic
def retry_rendering(actor: Membership, report_id: UUID) -> None:
    report = find(reports_visible_to(actor), id=report_id)
    lifecycle.require_party(actor, report.period, lifecycle.TEAM, to="prepare the report again")
    if report.status == Report.Status.RENDERING:
        queue.retry(report.job)


def _sign(status: str, report_id: UUID) -> None:
    # Only the worker pays for loading pyHanko.
    from documents.certificates import Root
    from documents.signing import Signer, sign

    turn, report = TURNS[status], Report.objects.get(id=report_id)
    if report.status != status or report.pdf is None:
        return
    signer, root = turn.signer(report), current_root()
    signed = sign(
        store.read_blob(report.pdf),
        field=turn.field,
        signer=Signer(signer.user.name, signer.organisation.name, turn.role.label),
        root=Root(root.certificate, root.key),
        passphrase=passphrase(),
    )
    with transaction.atomic():
        report = _locked(report)
        if report.status != status:
            return
        _check(turn, report)
        pdf, number = store.keep(ContentFile(signed)), report.signatures.count() + 1
        Signature.objects.create(report=report, number=number, field=turn.field, signer=signer, pdf=pdf)
        report.status = turn.then
        report.save(update_fields=["status"])
        record(
            report.period.project,
            signer,
            "report.signed",
            report=report.id,
            field=turn.field,
            sha256=pdf.sha256,
        )
        if report.status == Report.Status.SIGNED:
            lifecycle.advance(signer, report.period, "sign")


for _status, _turn in TURNS.items():
    queue.handles(_turn.job)(partial(_sign, _status))
