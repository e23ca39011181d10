"""`Idempotency-Key`: a call that is repeated is answered again, and done once."""

import hashlib
import re
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from api.calls import Call
from api.errors import Failure, invalid
from api.models import Replay
from common.canonical import fingerprint

HEADER = "Idempotency-Key"
KEY = re.compile(r"[!-~]{1,255}")
KEPT_FOR = timedelta(days=7)


def _content(value: Any) -> Any:
    """A retry of an upload has another boundary, so its bytes count and the request's do not."""
    if not isinstance(value, UploadedFile):
        return value
    digest = hashlib.sha256()
    for chunk in value.chunks():
        digest.update(chunk)
    return [value.name, digest.hexdigest()]


def claim(call: Call) -> tuple[Replay | None, bool]:
    """The key's row, and whether the call is new.

    It is written in the call's own transaction: a twin waits on it, and a refusal frees the key.
    """
    if call.request.method != "POST" or (key := call.request.headers.get(HEADER)) is None:
        return None, True
    if not KEY.fullmatch(key):
        raise invalid(HEADER, "Use 1 to 255 ASCII characters with no space, such as a UUID.")
    asked = fingerprint([call.request.path, {name: _content(value) for name, value in call.read().items()}])
    Replay.objects.filter(membership=call.actor, created_at__lt=timezone.now() - KEPT_FOR).delete()
    replay, is_new = Replay.objects.get_or_create(membership=call.actor, key=key, defaults={"request": asked})
    if replay.request != asked:
        raise Failure(422, (HEADER, "This key was used for a different request. Use a new key for each."))
    return replay, is_new
