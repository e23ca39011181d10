from django.db import models

from accounts.models import Membership
from common.models import Record


class Replay(Record):
    """The reply to a call that carried an `Idempotency-Key`, to be given again if the call is repeated."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="+")
    key = models.CharField(max_length=255)
    request = models.CharField(max_length=64, help_text="The hash of what was asked.")
    body = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["membership", "key"], name="one_replay_per_key")]
        indexes = [models.Index(fields=["membership", "created_at"])]


class Tally(models.Model):
    """How many calls one caller has made in one minute."""

    caller = models.CharField(max_length=100)
    minute = models.BigIntegerField(help_text="Since 1970.")
    calls = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["minute", "caller"], name="one_tally_per_minute")]
