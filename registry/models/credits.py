"""The ledger of credits. It is append-only: a cancellation is an entry of its own."""

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from accounts.models import Membership
from common.models import Record
from monitoring.models import Period
from projects.models import Project
from reference.models import SchemeSettings
from registry import serials
from registry.models.decisions import OutsideRecord
from verification.models import Report


class Issuance(Record):
    """What one accepted report changed. After a correction that is only the difference, which may be nil."""

    report = models.OneToOneField(Report, models.PROTECT, related_name="issuance")
    period = models.ForeignKey(Period, models.PROTECT, related_name="issuances")
    number = models.PositiveIntegerField(help_text="Counts the period's issuances.")
    scheme = models.ForeignKey(SchemeSettings, models.PROTECT, related_name="+")
    issued_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    issued_on = models.DateField()
    issued = models.PositiveBigIntegerField()
    cancelled = models.PositiveBigIntegerField()
    outside = models.OneToOneField(OutsideRecord, models.PROTECT, null=True, related_name="+")

    is_in_question: bool  # set by `registry.credits.in_question.marked`

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="one_issuance_per_number")]
        indexes = [models.Index(fields=["-issued_on", "-created_at", "id"], name="newest_issuances")]

    @property
    def reference(self) -> str:
        return f"IS-{self.period.project.reference}-{self.period.number}-{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("period-credits", args=[self.period_id])


class Block(Record):
    """Credits of one vintage, issued or cancelled together. Another registry's credits have no serials."""

    issuance = models.ForeignKey(Issuance, models.PROTECT, related_name="blocks")
    project = models.ForeignKey(Project, models.PROTECT, related_name="blocks")
    vintage = models.CharField(max_length=7)
    year = models.PositiveSmallIntegerField(help_text="In which the vintage starts. Serials count within it.")
    credits = models.PositiveBigIntegerField()
    first = models.PositiveBigIntegerField(null=True)
    last = models.PositiveBigIntegerField(null=True)
    cancels = models.ForeignKey("self", models.PROTECT, null=True, related_name="cancellations")

    class Meta:
        ordering = ["year", "first", "created_at"]
        constraints = [
            models.CheckConstraint(condition=Q(credits__gt=0), name="block_has_credits"),
            models.CheckConstraint(
                condition=Q(first=None, last=None)
                | Q(first__isnull=False, last__isnull=False, first__gt=0, last=F("first") + F("credits") - 1),
                name="block_counts_its_serials",
            ),
            # Two writers who read the same last serial would both start from the next.
            models.UniqueConstraint(
                fields=["project", "year", "first"], condition=Q(cancels=None), name="serial_issued_once"
            ),
            models.UniqueConstraint(fields=["cancels", "last"], name="serial_cancelled_once"),
            models.UniqueConstraint(
                fields=["issuance", "vintage"], condition=Q(cancels=None), name="one_block_per_vintage"
            ),
        ]
        indexes = [models.Index(fields=["vintage", "cancels", "credits"], name="credits_by_vintage")]

    @property
    def is_cancellation(self) -> bool:
        return self.cancels_id is not None

    @property
    def change(self) -> int:
        return -self.credits if self.is_cancellation else self.credits

    @property
    def serials(self) -> str:
        if self.first is None or self.last is None or self.project.serial is None:
            return ""
        return serials.span(self.project.serial, self.year, self.first, self.last)
