import secrets

from django.conf import settings
from django.db import models
from django.urls import reverse

from accounts.models import Membership
from common.models import Record
from documents.fields import LEAD_VERIFIER
from evidence.models import Blob
from jobs.models import Job
from monitoring.models import Period, Run, Submission


class Verdict(Record):
    """A verifier's word on one parameter, bound to its key and fingerprint. A later one supersedes it."""

    class Outcome(models.TextChoices):
        APPROVED = "approved", "Approved"
        COMMENTED = "commented", "Commented"
        DOUBTED = "doubted", "Doubted"

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="verdicts")
    number = models.PositiveIntegerField(help_text="Counts the verdicts on the submission.")
    key = models.CharField(max_length=100)
    fingerprint = models.CharField(max_length=64)
    outcome = models.CharField(max_length=10, choices=Outcome)
    text = models.TextField(blank=True)
    author = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submission", "number"], name="one_verdict_per_number")
        ]


class Reply(Record):
    """The entity's answer to a verdict."""

    verdict = models.ForeignKey(Verdict, models.PROTECT, related_name="replies")
    text = models.TextField()
    author = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["created_at"]


def unguessable() -> str:
    return secrets.token_urlsafe(18)


class Report(Record):
    """A verification report. Its words are fixed when it is made, and it is rendered once."""

    class Status(models.TextChoices):
        RENDERING = "rendering", "Being prepared"
        AWAITING_REVIEW = "awaiting_review", "Awaiting technical review"
        AWAITING_SIGNATURE = "awaiting_signature", "Awaiting the lead verifier's signature"
        SIGNED = "signed", "Signed"
        RETURNED = "returned", "Returned by the registry"
        DISCARDED = "discarded", "Discarded"

    class Opinion(models.TextChoices):
        UNMODIFIED = "unmodified", "Unmodified"

    period = models.ForeignKey(Period, models.PROTECT, related_name="reports")
    version = models.PositiveIntegerField()
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="reports")
    run = models.ForeignKey(Run, models.PROTECT, related_name="+")
    opinion = models.CharField(max_length=12, choices=Opinion)
    work_done = models.TextField()
    conclusion = models.TextField()
    reasons = models.JSONField(help_text="Why each blocking check does not bar the opinion, in their order.")
    lead = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    reviewer = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    token = models.CharField(max_length=40, unique=True, default=unguessable)
    status = models.CharField(max_length=20, choices=Status, default=Status.RENDERING)
    unsigned = models.ForeignKey(Blob, models.PROTECT, null=True, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+", help_text="The latest work on it.")

    class Meta:
        ordering = ["version"]
        constraints = [
            models.UniqueConstraint(fields=["period", "version"], name="one_report_per_version"),
            models.UniqueConstraint(
                fields=["period"],
                condition=~models.Q(status__in=["returned", "discarded"]),
                name="one_live_report",
            ),
        ]

    @property
    def reference(self) -> str:
        return f"VR-{self.period.project.reference}-{self.period.number}-v{self.version}"

    @property
    def public_url(self) -> str:
        return f"{settings.PUBLIC_URL}{reverse('report-check', args=[self.token])}"

    @property
    def is_live(self) -> bool:
        return self.status not in (Report.Status.RETURNED, Report.Status.DISCARDED)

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
    """The instance's certificate authority. The highest generation signs; all stay trusted."""

    generation = models.PositiveIntegerField(unique=True)
    certificate = models.TextField()
    key = models.TextField(help_text="Encrypted under the instance's secret.")

    class Meta:
        ordering = ["generation"]
