"""The verifier's word on one invoice: that it agrees with its document, or a finding."""

from typing import Any
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common import formats
from common.errors import Refused
from monitoring.models import Submission
from phrases import _
from projects.access import record
from snapshots.words import column_name, figure_name, invoice_name, transcribed
from verification.invoices.status import FigureMatch, InvoiceReview, InvoiceStatus
from verification.models import Finding, InvoiceTick
from verification.review import findings
from verification.team import at_work


def _tick(actor: Membership, submission: Submission, entry: InvoiceStatus, **how: Any) -> None:
    on = {"period": submission.period, "engagement": submission.engagement}
    InvoiceTick.objects.create(**on, invoice=entry.invoice["id"], author=actor, **how)


@transaction.atomic
def confirm(actor: Membership, period_id: UUID, invoice_id: str, *, remark: str = "") -> None:
    submission = at_work(actor, period_id, to=_("check an invoice"))
    entry = InvoiceReview(submission).entry(invoice_id)
    if not remark.strip() and not entry.invoice["document"]:
        raise Refused(_("Nothing is attached. Say which document you saw."), field="remark")
    if not remark.strip() and entry.is_missing:
        raise Refused(_("Say how the document gives the figure that was not found."), field="remark")
    if not remark.strip() and entry.twin:
        raise Refused(_("Say why one document serves for both."), field="remark")
    if not remark.strip() and entry.open_drafts:
        raise Refused(_("Say why its difference from the meter needs no finding."), field="remark")
    if entry.open_drafts:
        findings.dismiss_drafts(actor, period_id, [draft.id for draft in entry.open_drafts], reason=remark)
    _tick(actor, submission, entry, remark=remark)
    # The entity's audit pack holds the log, and the remark is the agency's own.
    said = {"invoice": invoice_id, "name": invoice_name(entry.invoice)}
    record(submission.period.project, actor, "verification.invoice_checked", period=period_id, **said)


@transaction.atomic
def raise_finding(actor: Membership, period_id: UUID, invoice_id: str, **words: Any) -> Finding:
    """It takes the place of the finding that was drafted for a difference from the meter."""
    submission = at_work(actor, period_id, to=_("raise a finding"), statuses=findings.OPEN_TO_FINDINGS)
    finding = findings.raise_finding(actor, period_id, **words)
    # The entity may have changed the invoice meanwhile. The verifier has then been told, and goes on.
    for entry in (entry for entry in InvoiceReview(submission).entries if entry.invoice["id"] == invoice_id):
        for draft in entry.open_drafts:
            findings.dispose(actor, submission, draft, finding=finding)
        _tick(actor, submission, entry, finding=finding)
    return finding


def _said(line: FigureMatch) -> str:
    figure = line.figure
    said = _("{label} is entered as {value} {unit}.").format(
        label=figure_name(figure), value=formats.number(figure["value"]), unit=figure["unit"]
    )
    if line.sought and line.is_missing:
        said += (
            " " + _("The document reads “{line}”.").format(line=line.sought["line"])
            if line.sought["line"]
            else " " + _("The document does not give that.")
        )
    if line.differs:
        stated, metered = (
            f"{formats.number(line.as_billed[name])} {figure['unit']}".strip()
            for name in ("stated", "metered")
        )
        said += " " + _("For those days the bills give {stated}, and the meter {metered}.").format(
            stated=stated, metered=metered
        )
    return said


def first_words(entry: InvoiceStatus) -> dict[str, str]:
    """For the verifier to edit."""
    invoice, wrong = entry.invoice, [line for line in entry.lines if line.is_missing or line.differs]
    with_what = _("the meter") if wrong and not entry.is_missing else _("its document")
    days = formats.days(invoice["first_day"], invoice["last_day"])
    about = f"{invoice_name(invoice)}, {invoice['heading']}, {days}."
    twice = (
        [_("Its file is the same as that of {name}.").format(name=invoice_name(entry.twin))]
        if entry.twin
        else []
    )
    changed = [
        _("{name} was changed from {proposed}, which Satyapan read in the document.").format(
            name=column_name(each["column"]), proposed=transcribed(each, "proposed")
        )
        for each in entry.changed
    ]
    ask = _("Correct the entry, or explain the difference.")
    return {
        "kind": Finding.Kind.CAR,
        "title": _("{name} does not agree with {with_what}").format(
            name=invoice_name(invoice), with_what=with_what
        ),
        "description": "\n".join([about, *map(_said, wrong or entry.lines), *changed, *twice, ask]),
        "key": entry.key,
    }
