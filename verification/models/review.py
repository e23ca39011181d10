"""What the team records as it works: verdicts, notes, and its plan for the period."""

from django.db import models

from accounts.models import Membership
from common.models import Record
from evidence.models import Blob
from jobs.models import Job
from monitoring.models import Period, Run, Submission
from phrases import _
from projects.models import Engagement


class Opinion(models.TextChoices):
    UNMODIFIED = "unmodified", _("Unmodified")
    MODIFIED = "modified", _("Modified")
    ADVERSE = "adverse", _("Adverse")
    DISCLAIMER = "disclaimer", _("Disclaimer")


# Only these certify any tonnes.
POSITIVE = (Opinion.UNMODIFIED, Opinion.MODIFIED)


class Verdict(Record):
    """A verifier's word on one parameter, bound to its key and fingerprint. A later one supersedes it."""

    class Outcome(models.TextChoices):
        APPROVED = "approved", _("Approved")
        COMMENTED = "commented", _("Commented")
        DOUBTED = "doubted", _("Doubted")
        RAISED = "raised", _("Finding raised")

    class Method(models.TextChoices):
        DOCUMENT = "document", _("Compared with the documents")
        CROSS_CHECK = "cross_check", _("Cross-checked with another source")
        RECALCULATED = "recalculated", _("Recalculated from the raw data")
        ON_SITE = "on_site", _("Seen on site")
        INTERVIEW = "interview", _("Confirmed in an interview")

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="verdicts")
    number = models.PositiveIntegerField(help_text="Counts the verdicts on the submission.")
    key = models.CharField(max_length=100)
    fingerprint = models.CharField(max_length=64)
    outcome = models.CharField(max_length=10, choices=Outcome)
    method = models.CharField(max_length=12, choices=Method, blank=True, help_text="How it was checked.")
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


class Note(Record):
    """Internal to the ACVA. It is in no snapshot, log or report."""

    engagement = models.ForeignKey(Engagement, models.PROTECT, related_name="+")
    period = models.ForeignKey(Period, models.PROTECT, related_name="+")
    key = models.CharField(max_length=100, blank=True, help_text="Of a parameter; blank for the period.")
    text = models.TextField()
    author = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["created_at"]


class Weighing(Record):
    """By parameter, the tonnes that a 1% error would move, and those that its last change did move."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="weighing")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    weights = models.JSONField(null=True)
    effects = models.JSONField(default=dict)


class InvoiceSearch(Record):
    """What the worker found of each invoice's figures in its document's text."""

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    sought = models.JSONField(null=True, help_text="By invoice, an answer for each figure.")
    suspects = models.JSONField(
        default=dict, help_text="By invoice to look into, the ticks and drafts that would settle it."
    )


class InvoiceTick(Record):
    """A verifier has held an invoice against its document: it agrees, or there is a finding."""

    engagement = models.ForeignKey(Engagement, models.PROTECT, related_name="+")
    period = models.ForeignKey(Period, models.PROTECT, related_name="+")
    invoice = models.CharField(max_length=64, help_text="The fingerprint of its figures and its document.")
    finding = models.ForeignKey("Finding", models.PROTECT, null=True, related_name="+")
    remark = models.TextField(blank=True)
    author = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["created_at"]


class Casework(Record):
    """An ACVA's working file on one period. A report fixes a copy of it."""

    engagement = models.ForeignKey(Engagement, models.PROTECT, related_name="+")
    period = models.ForeignKey(Period, models.PROTECT, related_name="+")
    plan = models.TextField(blank=True)
    risks = models.JSONField(default=list)
    visits = models.JSONField(default=list)
    interviews = models.JSONField(default=list)
    opinion = models.CharField(max_length=12, choices=Opinion, default=Opinion.UNMODIFIED)
    basis = models.TextField(blank=True, help_text="For any opinion but an unmodified one.")
    narrative = models.JSONField(default=dict, help_text="The report's sections, where edited.")
    authors = models.JSONField(default=list, help_text="The ids of the members who have written in it.")
    draft_job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    draft = models.ForeignKey(Blob, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["engagement", "period"], name="one_casework")]
