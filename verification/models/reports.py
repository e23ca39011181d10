"""Verification reports, and what signs them."""

import secrets

from django.conf import settings
from django.db import models
from django.urls import reverse

from accounts.models import Membership
from common.models import Record
from documents.pdf.fields import LEAD_VERIFIER
from evidence.models import Blob
from jobs.models import Job
from monitoring.models import Period, Run, Submission
from phrases import _
from verification.models.review import POSITIVE, Opinion


def unguessable() -> str:
    return secrets.token_urlsafe(18)


class Report(Record):
    """A verification report. Its words are fixed when it is made, and it is rendered once."""

    class Status(models.TextChoices):
        RENDERING = "rendering", _("Being prepared")
        AWAITING_REVIEW = "awaiting_review", _("Awaiting technical review")
        AWAITING_SIGNATURE = "awaiting_signature", _("Awaiting the lead verifier's signature")
        SIGNED = "signed", _("Signed")
        RETURNED = "returned", _("Returned by the registry")
        WITHDRAWN = "withdrawn", _("Withdrawn by the verifier")
        DISCARDED = "discarded", _("Discarded")

    period = models.ForeignKey(Period, models.PROTECT, related_name="reports")
    version = models.PositiveIntegerField()
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="reports")
    run = models.ForeignKey(Run, models.PROTECT, related_name="+")
    opinion = models.CharField(max_length=12, choices=Opinion)
    basis = models.TextField(blank=True, help_text="For any opinion but an unmodified one.")
    narrative = models.JSONField(default=dict, help_text="Its sections, as they stood when it was prepared.")
    certificates = models.JSONField(default=dict, help_text="By signature field, the signers' own, as PEM.")
    manifest = models.JSONField(null=True, help_text="As the PDF embeds it.")
    supersedes = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    reasons = models.JSONField(help_text="Why each blocking check does not bar the opinion, in their order.")
    lead = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    reviewer = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    token = models.CharField(max_length=40, unique=True, default=unguessable)
    status = models.CharField(max_length=20, choices=Status, default=Status.RENDERING)
    unsigned = models.ForeignKey(Blob, models.PROTECT, null=True, related_name="+")
    root = models.ForeignKey(
        "SigningRoot", models.PROTECT, null=True, related_name="reports", help_text="The one that it prints."
    )
    job = models.ForeignKey(Job, models.PROTECT, related_name="+", help_text="The latest work on it.")

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["period", "version"], name="one_report_per_version"),
            models.UniqueConstraint(
                fields=["period"],
                condition=~models.Q(status__in=["returned", "withdrawn", "discarded"]),
                name="one_live_report",
            ),
        ]
        indexes = [models.Index(fields=["status"], name="reports_by_status")]

    @property
    def reference(self) -> str:
        return f"VR-{self.period.project.reference}-{self.period.number}-v{self.version}"

    @property
    def public_url(self) -> str:
        return f"{settings.PUBLIC_URL}{reverse('report-check', args=[self.token])}"

    @property
    def is_live(self) -> bool:
        return self.status not in (Report.Status.RETURNED, Report.Status.WITHDRAWN, Report.Status.DISCARDED)

    @property
    def credits(self) -> int:
        """What it certifies."""
        return (self.run.outcome.credits or 0) if self.opinion in POSITIVE else 0

    @property
    def has_failed(self) -> bool:
        """Its latest job failed, and no signer has since brought a signature of their own."""
        return self.job.has_failed and all(s.created_at < self.job.created_at for s in self.signatures.all())

    @property
    def superseded_by(self) -> "Report | None":
        return self.period.reports.filter(supersedes=self, signatures__field=LEAD_VERIFIER).first()

    @property
    def final_signature(self) -> "Signature | None":
        return next(
            (signature for signature in self.signatures.all() if signature.field == LEAD_VERIFIER), None
        )

    @property
    def pdf(self) -> Blob | None:
        """The bytes as they now stand, with each signature so far."""
        signatures = list(self.signatures.all())
        return signatures[-1].pdf if signatures else self.unsigned


class Signature(Record):
    report = models.ForeignKey(Report, models.PROTECT, related_name="signatures")
    number = models.PositiveSmallIntegerField()
    field = models.CharField(max_length=30)
    signer = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    pdf = models.ForeignKey(Blob, models.PROTECT, related_name="+", help_text="The file once this was added.")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["report", "field"], name="one_signature_per_field")]


class SigningRoot(Record):
    """The instance's certificate authority. New reports take the highest generation; all stay trusted."""

    generation = models.PositiveIntegerField(unique=True)
    certificate = models.TextField()
    key = models.TextField(help_text="Encrypted under the instance's secret. Empty once it is erased.")

    class Meta:
        ordering = ["generation"]


class OwnCertificate(Record):
    """The public certificate of a signer's own key, such as one on a hardware token."""

    member = models.OneToOneField(Membership, models.PROTECT, related_name="+")
    pem = models.TextField()
    subject = models.TextField()
    issuer = models.TextField()
    sha256 = models.CharField(max_length=64)
    valid_to = models.DateTimeField()


class CorrectionRequest(Record):
    """The entity asks the ACVA to withdraw a signed report."""

    report = models.ForeignKey(Report, models.PROTECT, related_name="correction_requests")
    reason = models.TextField()
    asked_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    declined_because = models.TextField(blank=True)

    class Meta:
        ordering = ["created_at"]
