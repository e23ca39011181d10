from django.db import models

from accounts.models import Membership
from common.models import Record
from evidence.models import Evidence
from phrases import _
from projects.models import Project
from verification.models import Report


class Acceptance(Record):
    report = models.OneToOneField(Report, models.PROTECT, related_name="acceptance")
    accepted_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")


class OutsideRecord(Record):
    """The official registry's own decision, where that is another system."""

    class Kind(models.TextChoices):
        REGISTRATION = "registration", _("Registration")
        REVISION = "revision", _("Revision of the monitoring plan")
        ACCEPTANCE = "acceptance", _("Acceptance of a report")
        ISSUANCE = "issuance", _("Issuance")

    project = models.ForeignKey(Project, models.PROTECT, related_name="outside_records")
    kind = models.CharField(max_length=12, choices=Kind)
    subject_id = models.UUIDField(
        help_text="Of the project or revision; or of the report accepted or issued on."
    )
    reference = models.CharField(max_length=200)
    decided_on = models.DateField()
    document = models.ForeignKey(Evidence, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["created_at"]
        constraints = [models.UniqueConstraint(fields=["kind", "subject_id"], name="one_outside_record")]
