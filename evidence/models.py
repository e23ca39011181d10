from django.db import models

from accounts.models import Membership, Organisation
from common.models import Record


class Blob(models.Model):
    """Bytes, stored once under their hash. Knowing a hash gives no right to them."""

    sha256 = models.CharField(primary_key=True, max_length=64)
    size = models.PositiveBigIntegerField()
    media_type = models.CharField(max_length=60)


class Evidence(Record):
    """One upload. It may be detached from what it supported, but is never changed or deleted."""

    class Kind(models.TextChoices):
        INVOICE = "invoice", "Invoice or bill"
        CALIBRATION = "calibration", "Calibration certificate"
        METER_FILE = "meter_file", "Meter file"
        DESIGN_DOCUMENT = "design_document", "Design document"
        OTHER = "other", "Other document"

    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    uploaded_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
    blob = models.ForeignKey(Blob, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=200)

    def __str__(self) -> str:
        return self.name
