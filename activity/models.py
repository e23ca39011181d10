from django.db import models

from accounts.models import Membership, User
from common.models import Record
from projects.models import Project


class Notification(Record):
    member = models.ForeignKey(Membership, models.CASCADE, related_name="+")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")
    about = models.CharField(max_length=200, blank=True, help_text="The project's title, as they knew it.")
    text = models.TextField()
    path = models.CharField(max_length=300, help_text="Of the place to act.")
    occasion = models.CharField(max_length=100, help_text="Nobody is told of one twice.")
    read_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "occasion"], name="told_once")]
        indexes = [
            models.Index(fields=["member", "read_at"], name="unread_notifications"),
            models.Index(fields=["member", "-created_at", "id"], name="newest_notifications"),
        ]


class EmailOff(Record):
    """A person who wants notifications in the app alone."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")


class Sweep(Record):
    """One day's look for what is about to lapse."""

    day = models.DateField(unique=True)
