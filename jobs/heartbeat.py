"""Each process's heartbeat. A worker's also renews its lease on the jobs that it is performing."""

from collections import Counter
from collections.abc import Iterable
from datetime import timedelta
from uuid import uuid4

from django.db import transaction
from django.utils import timezone

from jobs import queue
from jobs.models import Job, Pulse

SCHEDULER = "scheduler"
BEAT_SECONDS = queue.LEASE.total_seconds() / 6


class Heartbeat:
    def __init__(self, duties: Iterable[str]) -> None:
        self.duties = {uuid4(): duty for duty in duties}

    @transaction.atomic
    def beat(self) -> None:
        now = timezone.now()
        running = Job.objects.filter(id__in=list(queue.UNDER_WAY), state=Job.State.RUNNING)
        # A job that has only just begun needs no renewing, and would have to wait for this to end.
        running.filter(touched_at__lt=now - timedelta(seconds=BEAT_SECONDS / 2)).update(touched_at=now)
        pulses = [Pulse(id=pulse_id, duty=duty, seen_at=now) for pulse_id, duty in self.duties.items()]
        Pulse.objects.bulk_create(
            pulses, update_conflicts=True, update_fields=["seen_at"], unique_fields=["id"]
        )


def alive() -> Counter[str]:
    """How many processes have lately been seen at each duty."""
    recent = Pulse.objects.filter(seen_at__gte=timezone.now() - queue.LEASE)
    return Counter(recent.values_list("duty", flat=True))
