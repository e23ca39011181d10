from django.db import models

from common.models import Record


class Job(Record):
    """The truth about a piece of background work. The broker only rings the worker's doorbell."""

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
    # When it was last queued, rung for or started: whatever then stays quiet for too long is lost.
    touched_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["state", "touched_at"])]

    @property
    def is_pending(self) -> bool:
        return self.state in (Job.State.QUEUED, Job.State.RUNNING)

    @property
    def has_failed(self) -> bool:
        return self.state == Job.State.FAILED
