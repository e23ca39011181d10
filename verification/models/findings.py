"""Findings and their rounds. Both are append-only: a finding's state is that of its last round."""

from django.db import models
from django.urls import reverse

from accounts.models import Membership
from common.models import Record
from evidence.models import Evidence
from monitoring.models import Period, Run
from phrases import _
from projects.models import Engagement, Project


class Finding(Record):
    class Kind(models.TextChoices):
        CAR = "CAR", _("Corrective action request")
        CL = "CL", _("Clarification request")
        FAR = "FAR", _("Forward action request")

    project = models.ForeignKey(Project, models.PROTECT, related_name="findings")
    kind = models.CharField(max_length=3, choices=Kind)
    number = models.PositiveIntegerField(help_text="Counts the project's findings of its kind.")
    # These three are empty for a FAR that the project brings with it.
    period = models.ForeignKey(Period, models.PROTECT, null=True, related_name="+")
    engagement = models.ForeignKey(Engagement, models.PROTECT, null=True, related_name="+")
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+", help_text="The tonnes before.")
    title = models.CharField(max_length=200)
    description = models.TextField()
    requirement = models.CharField(max_length=200, blank=True)
    section = models.CharField(max_length=10, help_text="Of the verification report.")
    key = models.CharField(max_length=100, blank=True, help_text="Of the parameter concerned.")
    where = models.TextField(blank=True)
    raised_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["created_at", "number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "number"], name="one_finding_number")
        ]
        indexes = [models.Index(fields=["-created_at", "id"], name="newest_findings")]

    def __str__(self) -> str:
        return f"{self.kind}-{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("finding", args=[self.id])


class Round(Record):
    """The entity's reply, or the verifier's assessment."""

    class Outcome(models.TextChoices):
        REPLY = "reply", _("The entity replied")
        OPEN = "open", _("Still open")
        CORRECTED = "corrected", _("Corrected, and closed")
        CLOSED = "closed", _("Closed")
        NEXT_TIME = "next_time", _("To be checked at the next verification")
        BECAME_CAR = "became_car", _("Unresolved, and raised as a CAR")

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="rounds")
    number = models.PositiveIntegerField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    text = models.TextField()
    documents = models.ManyToManyField(Evidence, related_name="+")
    author = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    engagement = models.ForeignKey(Engagement, models.PROTECT, null=True, related_name="+")
    # An assessment is made in one period's verification, on one result: the tonnes after.
    period = models.ForeignKey(Period, models.PROTECT, null=True, related_name="+")
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["finding", "number"], name="one_round_per_number")]


class Disposal(Record):
    """What the verifier did with a drafted finding: raised it, or dismissed it for a reason."""

    engagement = models.ForeignKey(Engagement, models.PROTECT, related_name="+")
    period = models.ForeignKey(Period, models.PROTECT, related_name="+")
    draft = models.CharField(max_length=64, help_text="The fingerprint of the check.")
    finding = models.ForeignKey(Finding, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)
    author = models.ForeignKey(Membership, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["created_at"]
