from django.db import models

from accounts.models import Membership
from common.models import Record
from verification.models import Report


class Acceptance(Record):
    report = models.OneToOneField(Report, models.PROTECT, related_name="acceptance")
    accepted_by = models.ForeignKey(Membership, models.PROTECT, related_name="+")
