"""The two signatures. The worker applies each when its signer asks, unless the signer brings their own."""

from dataclasses import dataclass
from uuid import UUID

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction

from accounts.models import Membership, Role
from common.errors import Forbidden, Refused, Stale, find
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from evidence import store
from jobs import queue
from monitoring import lifecycle
from phrases import _
from projects.access import lock_project, record
from projects.engagements import has_declared, works_for_entity
from verification.access import reports_visible_to
from verification.models import Report, Signature
from verification.signing.roots import further_roots, passphrase, root_of


@dataclass(frozen=True)
class SigningStep:
    field: str
    role: Role
    party: lifecycle.Party
    job: str
    then: Report.Status

    def signer(self, report: Report) -> Membership:
        return report.lead if self.field == LEAD_VERIFIER else report.reviewer


STEPS: dict[str, SigningStep] = {
    Report.Status.AWAITING_REVIEW: SigningStep(
        TECHNICAL_REVIEWER,
        Role.TECHNICAL_REVIEWER,
        lifecycle.REVIEWER,
        "report.pass",
        Report.Status.AWAITING_SIGNATURE,
    ),
    Report.Status.AWAITING_SIGNATURE: SigningStep(
        LEAD_VERIFIER, Role.LEAD_VERIFIER, lifecycle.LEAD, "report.sign", Report.Status.SIGNED
    ),
}


def _locked(report: Report) -> Report:
    lock_project(report.period.project_id)
    return Report.objects.get(id=report.id)


def _check(step: SigningStep, report: Report) -> None:
    signer = step.signer(report)
    if not step.party.includes(signer, report.period):
        raise Refused(
            _("{signer} is no longer {party}. The lead verifier must take the report back.").format(
                signer=signer, party=step.party.name
            )
        )
    if works_for_entity(signer, report.period.project):
        raise Refused(
            _("{signer} is or was a member of the entity. The lead must take the report back.").format(
                signer=signer
            )
        )
    if not has_declared(signer, report.submission.engagement):
        raise Refused(
            _("{signer} must first declare impartiality, on the project's page.").format(signer=signer)
        )
    if in_the_way := lifecycle.obstacles(report.period, "sign"):
        raise Refused(*in_the_way)


def step_of(actor: Membership, report: Report) -> SigningStep:
    if actor not in (report.lead, report.reviewer):
        raise Forbidden(
            _("Only the technical reviewer and the lead verifier whom the report names can sign it.")
        )
    step = STEPS.get(report.status)
    if step is None or step.signer(report) != actor:
        raise Refused(
            _("It is not your turn to sign. The report's status is “{status}”.").format(
                status=report.get_status_display()
            )
        )
    return step


def _ready(actor: Membership, report: Report, seen: str) -> SigningStep:
    step = step_of(actor, report)
    if report.pdf is None or seen != report.pdf.sha256:
        raise Stale(_("The report"))
    _check(step, report)
    return step


def _add(step: SigningStep, report: Report, signed: bytes, *, certificate: str) -> None:
    """The caller holds the project's lock."""
    signer, pdf, number = step.signer(report), store.keep(ContentFile(signed)), report.signatures.count() + 1
    Signature.objects.create(report=report, number=number, field=step.field, signer=signer, pdf=pdf)
    report.status = step.then
    report.save(update_fields=["status"])
    signature = {"field": step.field, "sha256": pdf.sha256, "certificate": certificate}
    record(report.period.project, signer, "report.signed", report=report.id, **signature)
    if report.status == Report.Status.SIGNED:
        lifecycle.advance(signer, report.period, "sign")


def add_own_signature(actor: Membership, report_id: UUID, signed: bytes, *, seen: str) -> None:
    """`signed` must be the PDF whose SHA-256 is `seen`, with nothing added but the actor's signature."""
    from documents.errors import SigningError
    from documents.own_signers.added_signature import check_added_signature

    report = find(reports_visible_to(actor), id=report_id)
    step = _ready(actor, report, seen)
    if step.field not in report.certificates or report.pdf is None:
        raise Refused(
            _("This report names no certificate of yours. Record one, and have the report prepared again.")
        )
    pinned = {"field": step.field, "certificate_pem": report.certificates[step.field]}
    try:
        check_added_signature(
            store.read_blob(report.pdf), signed, **pinned, further_roots_pem=further_roots()
        )
    except SigningError as error:
        raise Refused(str(error), field="signed") from error
    with transaction.atomic():
        report = _locked(report)
        _add(_ready(actor, report, seen), report, signed, certificate="own")


@transaction.atomic
def request_signature(actor: Membership, report_id: UUID, *, seen: str) -> None:
    """`seen` is the SHA-256 of the PDF that the signer was shown."""
    report = _locked(find(reports_visible_to(actor), id=report_id))
    step = _ready(actor, report, seen)
    if not (report.job.is_pending and report.job.kind == step.job):
        report.job = queue.enqueue(step.job, report.id)
        report.save(update_fields=["job"])
        record(report.period.project, actor, "report.signature_requested", report=report.id, sha256=seen)


@transaction.atomic
def retry_rendering(actor: Membership, report_id: UUID) -> None:
    report = find(reports_visible_to(actor), id=report_id)
    lifecycle.require_party(actor, report.period, lifecycle.TEAM, to=_("prepare the report again"))
    if report.status == Report.Status.RENDERING:
        queue.retry(report.job)


def apply_signature(status: str, report_id: UUID) -> None:
    # Only the worker pays for loading pyHanko.
    from documents.errors import SigningError
    from documents.names import Signer
    from documents.signatures.certificates import Root
    from documents.signatures.signing import sign

    step, report = STEPS[status], Report.objects.get(id=report_id)
    if report.status != status or report.pdf is None:
        return
    signer, root = step.signer(report), root_of(report)
    try:
        signed = sign(
            store.read_blob(report.pdf),
            field=step.field,
            signer=Signer(signer.user.name, signer.organisation.name, step.role.label),
            root=Root(root.certificate, root.key),
            passphrase=passphrase(),
            timestamp_url=settings.TIMESTAMP_URL or None,
        )
    except SigningError as error:
        raise Refused(str(error)) from error
    with transaction.atomic():
        report = _locked(report)
        if report.status == status:
            _check(step, report)
            _add(step, report, signed, certificate="instance")
