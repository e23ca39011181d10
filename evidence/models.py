from django.db import models

from accounts.models import Membership, Organisation
from common.models import Record
from jobs.models import Job
from phrases import _


class Blob(models.Model):
    """Bytes, stored once under their hash. Knowing a hash gives no right to them."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    size = models.PositiveBigIntegerField()
    media_type = models.CharField(max_length=60)


class Evidence(Record):
    """One upload. It may be detached from what it supported, but is never changed or deleted."""

    class Kind(models.TextChoices):
        INVOICE = "invoice", _("Invoice or bill")
        JOINT_READING = "joint_reading", _("Joint meter reading")
        CALIBRATION = "calibration", _("Calibration certificate")
        METER_FILE = "meter_file", _("Meter file")
        DESIGN_DOCUMENT = "design_document", _("Design document")
        OTHER = "other", _("Other document")

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    blob = models.ForeignKey(Blob, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.name


class Scan(Record):
    """What the worker made of a large file. Pages wait on it, and it is of no use after a day."""

    file = models.ForeignKey(Evidence, models.PROTECT, related_name="+")
    task = models.CharField(max_length=20)
    arguments = models.JSONField()
    key = models.CharField(max_length=64, db_index=True, help_text="The hash of the task and its arguments.")
    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    progress = models.PositiveSmallIntegerField(default=0, help_text="Per cent.")
    outcome = models.JSONField(null=True, help_text="Its result, or the problems that refuse the file.")


class Recognition(Record):
    """The words of a PDF or a photo, each with its place. A scan takes seconds a page, so they are kept."""

    file = models.OneToOneField(Evidence, models.PROTECT, related_name="+")
    text = models.JSONField()
