"""The worker's rendering of a report, and of a draft of one."""

from typing import Any
from uuid import UUID

from django.core.files.base import ContentFile

from accounts.models import Role
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from evidence import store
from monitoring.models import Run, Submission
from verification.access import SIGNED
from verification.casework import working_file
from verification.models import Casework, Report
from verification.reports.attachments import attachments, manifest_of
from verification.reports.html import report_html
from verification.signing.roots import passphrase, root_of

RENDER, RENDER_DRAFT = "report.render", "report.draft"


def render(report_id: UUID) -> None:
    # Only the worker pays for loading WeasyPrint and pyHanko.
    from documents.names import Signer
    from documents.pdf.embedded import Attachment
    from documents.pdf.rendering import render_report
    from documents.signatures.attestation import attest
    from documents.signatures.certificates import Root

    unrendered = Report.objects.filter(id=report_id, status=Report.Status.RENDERING)
    if (report := unrendered.first()) is None:
        return
    root, manifest = root_of(report), manifest_of(report)
    embedded = [Attachment(*attachment) for attachment in attachments(report, manifest)]
    named = {
        LEAD_VERIFIER: (report.lead, Role.LEAD_VERIFIER),
        TECHNICAL_REVIEWER: (report.reviewer, Role.TECHNICAL_REVIEWER),
    }
    pinned = {
        field: (Signer(member.user.name, member.organisation.name, role.label), report.certificates[field])
        for field, (member, role) in named.items()
        if field in report.certificates
    }
    if pinned:
        files = {file.name: file.content for file in embedded}
        embedded.append(attest(files, pinned, root=Root(root.certificate, root.key), passphrase=passphrase()))
    pdf = store.keep(ContentFile(render_report(report_html(report), embedded)))
    unrendered.update(unsigned=pdf, manifest=manifest, status=Report.Status.AWAITING_REVIEW)


def next_report(submission: Submission, run: Run | None, **particulars: Any) -> Report:
    """Unsaved, with the opinion and the words as they now stand."""
    period, worked = submission.period, working_file.casework_of(submission)
    return Report(
        period=period,
        version=period.reports.count() + 1,
        submission=submission,
        run=run,
        opinion=worked.opinion,
        basis=worked.basis,
        narrative=working_file.written(submission),
        supersedes=period.reports.filter(SIGNED).last(),
        **particulars,
    )


def render_draft(casework_id: UUID) -> None:
    from documents.pdf.rendering import render_document

    worked = Casework.objects.select_related("period", "engagement__lead").get(id=casework_id)
    submission = worked.period.submissions.filter(engagement=worked.engagement).latest("number")
    run = submission.runs.filter(outcome__credits__isnull=False).latest("number")
    unsaved = next_report(submission, run, reasons=[], lead=worked.engagement.lead)
    pdf = store.keep(ContentFile(render_document(report_html(unsaved, is_draft=True))))
    # A change meanwhile has cleared the job, and this draft is then out of date.
    Casework.objects.filter(id=casework_id, draft_job=worked.draft_job_id).exclude(draft_job=None).update(
        draft=pdf
    )
