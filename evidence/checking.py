"""Whether a stored file still has the bytes that its name promises."""

import errno
import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, cast

from django.core.files.storage import default_storage

from common.errors import Unavailable
from evidence.models import Evidence
from evidence.store import storage_name


class FileLost(Exception):
    """Its one word is `missing` or `damaged`."""


@contextmanager
def verified_file(sha256: str) -> Iterator[IO[bytes]]:
    """Raises `FileLost`. A store that does not answer says nothing of the file, so that is `Unavailable`."""
    with ExitStack() as stack:
        try:
            file = cast(IO[bytes], stack.enter_context(default_storage.open(storage_name(sha256))).file)
            digest = hashlib.sha256()
            while chunk := file.read(1 << 20):
                digest.update(chunk)
            file.seek(0)
        except (FileNotFoundError, IsADirectoryError, NotADirectoryError):
            raise FileLost("missing") from None
        except Exception as fault:  # each kind of storage has errors of its own
            if getattr(fault, "errno", None) == errno.EIO:
                raise FileLost("damaged") from None
            raise Unavailable(f"The file store could not be read ({fault}).") from fault
        if digest.hexdigest() != sha256:
            raise FileLost("damaged")
        yield file


def state_of(sha256: str) -> str:
    """Empty if it is sound."""
    try:
        with verified_file(sha256):
            return ""
    except FileLost as state:
        return str(state)


def uploads_of(sha256: str) -> list[str]:
    uploads = Evidence.objects.filter(blob=sha256).values_list("name", "owner__name").distinct()
    return [f"“{name}” of {owner}" for name, owner in uploads[:3]]
