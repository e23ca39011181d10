"""How often a caller may call: so many in each minute of the clock, over all the web processes.

A process adds its calls to the shared tally a hundredth of the limit at a time. A write for every call would
make each read queue for SQLite's one lock. So each process can let about that hundredth more through.
"""

import math
import time
from dataclasses import dataclass
from threading import Lock

from django.conf import settings
from django.db import transaction
from rest_framework import exceptions
from rest_framework.request import Request

from accounts.models import Token
from api.models import Tally

WINDOW = 60


@dataclass
class CallCount:
    tallied: int = 0  # by all processes, when this one last looked
    untallied: int = 0


@transaction.atomic
def _tally(caller: str, minute: int, calls: int) -> int:
    tally, is_new = Tally.objects.select_for_update().get_or_create(caller=caller, minute=minute)
    tally.calls += calls
    tally.save(update_fields=["calls"])
    if is_new:
        Tally.objects.filter(minute__lt=minute - 1).delete()
    return tally.calls


class RateLimiter:
    def __init__(self) -> None:
        self._lock, self._minute, self._counts = Lock(), 0, dict[str, CallCount]()

    def count(self, caller: str, most: int) -> None:
        now = time.time()
        with self._lock:
            if (minute := int(now // WINDOW)) > self._minute:
                self._minute, self._counts = minute, {}
            so_far = self._counts.setdefault(caller, CallCount())
            so_far.untallied += 1
            calls, batch = so_far.tallied + so_far.untallied, 0
            # Once over the limit, a caller costs the database nothing more.
            if so_far.untallied >= most // 100 and so_far.tallied <= most:
                batch, so_far.tallied, so_far.untallied = so_far.untallied, calls, 0
        if batch:
            calls = _tally(caller, minute, batch)
            with self._lock:
                so_far.tallied = max(so_far.tallied, calls)
        if calls > most:
            wait = math.ceil(WINDOW - now % WINDOW)
            raise exceptions.Throttled(wait, f"That is more than {most:,} calls in a minute.")


limiter = RateLimiter()


def count_anonymous(request: Request) -> None:
    """By the address that connected. A forwarded one is only the caller's word."""
    limiter.count(f"address {request.META.get('REMOTE_ADDR')}", settings.API_ANONYMOUS_CALLS_A_MINUTE)


def count_known(request: Request) -> None:
    caller = f"token {request.auth.id}" if isinstance(request.auth, Token) else f"person {request.user.pk}"
    limiter.count(caller, settings.API_CALLS_A_MINUTE)
