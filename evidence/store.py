"""Content-addressed storage."""

import hashlib
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, cast

from django.core.files import File
from django.core.files.storage import default_storage
from django.http import FileResponse

from accounts.models import Membership
from common.errors import Refused, Unavailable
from evidence.models import Blob, Evidence
from phrases import _

logger = logging.getLogger(__name__)

LARGEST_UPLOAD = 256 * 1024 * 1024
PDF, UNKNOWN_TYPE = "application/pdf", "application/octet-stream"
# Only what a browser shows without running it in our origin is ever named as such.
MAGIC = {
    rb"%PDF-": PDF,
    rb"\x89PNG\r\n\x1a\n": "image/png",
    rb"\xff\xd8\xff": "image/jpeg",
    rb"(?s)RIFF....WEBP": "image/webp",
}


def storage_name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


@contextmanager
def _file_store(failure: str) -> Iterator[None]:
    try:
        yield
    except Exception as fault:  # each kind of storage has errors of its own
        logger.exception(failure)
        raise Unavailable(
            _("{failure} Try again later, or tell whoever runs this service.").format(failure=failure)
        ) from fault


def keep(content: "File[Any]") -> Blob:
    digest = hashlib.sha256()
    for chunk in content.chunks():
        digest.update(chunk)
    content.seek(0)
    opening = content.read(12)
    content.seek(0)
    sha256, size = digest.hexdigest(), content.size
    name = storage_name(sha256)
    with _file_store(_("The file store did not take the file, so it was not saved.")):
        if not default_storage.exists(name) or default_storage.size(name) != size:
            default_storage.save(name, content)
    media_type = next((kind for magic, kind in MAGIC.items() if re.match(magic, opening)), UNKNOWN_TYPE)
    blob, __ = Blob.objects.get_or_create(sha256=sha256, defaults={"size": size, "media_type": media_type})
    return blob


def open_blob(blob: Blob) -> IO[bytes]:
    with _file_store(_("The file store could not give this file.")):
        # From S3, asking for the file itself is what fetches it.
        return cast(IO[bytes], default_storage.open(storage_name(blob.sha256)).file)


def read_blob(blob: Blob) -> bytes:
    with open_blob(blob) as file:
        return file.read()


def check_upload(upload: "File[Any]") -> None:
    if not upload.size:
        raise Refused(_("{upload} is empty. Choose the file again.").format(upload=upload.name))
    if upload.size > LARGEST_UPLOAD:
        raise Refused(
            _("{upload} is over {largest_upload} MB. Split it, or save it smaller.").format(
                upload=upload.name, largest_upload=LARGEST_UPLOAD >> 20
            )
        )


def add_evidence(actor: Membership, upload: "File[Any]", kind: str) -> Evidence:
    check_upload(upload)
    name = "".join(character for character in upload.name or "" if character.isprintable())[-200:]
    return Evidence.objects.create(
        owner=actor.organisation, uploaded_by=actor, blob=keep(upload), kind=kind, name=name or "file"
    )


def download(blob: Blob, name: str, *, inline: bool = False) -> FileResponse:
    inline = inline and blob.media_type != UNKNOWN_TYPE
    response = FileResponse(open_blob(blob), as_attachment=not inline, filename=name)
    response["Content-Type"] = blob.media_type
    response["X-Frame-Options"] = "SAMEORIGIN"
    if blob.media_type != PDF:  # a browser's own viewer will not open one in a sandbox
        response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    return response
