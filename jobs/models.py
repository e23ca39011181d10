from django.db import models

from common.models import Record


class Job(Record):
    """The truth about a piece of background work. The broker only carries its id to a worker."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=40)
    subject_id = models.UUIDField()
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    # When it was last dispatched, or last seen running: whatever then stays quiet for too long is lost.
    touched_at = models.DateTimeField()
    request_id = models.CharField(max_length=64, blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "touched_at"])]

    @property
    def is_pending(self) -> bool:
        return self.state in (Job.State.QUEUED, Job.State.RUNNING)

    @property
    def has_failed(self) -> bool:
        return self.state == Job.State.FAILED


class Pulse(models.Model):
    """A process's last sign of life, for each lane that it serves, or as the scheduler."""

    id = models.UUIDField(primary_key=True)
    duty = models.CharField(max_length=20)
    seen_at = models.DateTimeField()
