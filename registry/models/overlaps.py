"""What each project has claimed, and where two claims meet. Only the registry reads these."""

from django.db import models

from accounts.models import Membership
from common.models import Record
from monitoring.models import Period
from phrases import _
from projects.models import Project


class Claim(Record):
    """One meter, invoice or file, as one submission or registration uses it. It can be worked out again."""

    class Kind(models.TextChoices):
        METER = "meter", _("Meter")
        INVOICE = "invoice", _("Invoice")
        FILE = "file", _("File")

    key = models.CharField(max_length=64, db_index=True)
    kind = models.CharField(max_length=7, choices=Kind)
    name = models.CharField(max_length=300)
    # With no constraint, writing a claim takes no lock on a project, and cannot deadlock with its writers.
    project = models.ForeignKey(Project, models.DO_NOTHING, db_constraint=False, related_name="+")
    period = models.ForeignKey(Period, models.PROTECT, null=True, related_name="+")
    source_id = models.UUIDField(help_text="Of the submission or registration.")
    particulars = models.JSONField()


class Overlap(Record):
    """A warning of double counting."""

    key = models.CharField(max_length=64, unique=True)
    kind = models.CharField(max_length=7, choices=Claim.Kind)
    name = models.CharField(max_length=300)
    finding = models.TextField()
    holds_issuance = models.BooleanField()
    projects = models.ManyToManyField(Project, db_constraint=False, related_name="overlaps")
    periods = models.ManyToManyField(Period, related_name="overlaps")
    facts = models.CharField(max_length=64, help_text="Their fingerprint. New facts open it again.")
    since = models.DateTimeField()
    cleared_by = models.ForeignKey(Membership, models.PROTECT, null=True, related_name="+")
    cleared_at = models.DateTimeField(null=True)
    cleared_because = models.TextField(blank=True)

    @property
    def is_open(self) -> bool:
        return self.cleared_at is None
