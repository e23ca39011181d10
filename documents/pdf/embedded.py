"""The files that a report carries."""

import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from pyhanko.pdf_utils.generic import DictionaryObject, StreamObject
from pyhanko.pdf_utils.rw_common import PdfHandler

RESULTS = "results.json"
MOST_BYTES = 512 * 1024 * 1024  # of all attachments, unpacked
MEDIA_TYPES = {
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    description: str

    @property
    def media_type(self) -> str | None:
        return MEDIA_TYPES.get(PurePosixPath(self.name).suffix.lower())


def embedded_files(revision: PdfHandler) -> dict[str, bytes]:
    """Each attachment by name, as one revision of the PDF has it."""
    try:
        tree = revision.root["/Names"]["/EmbeddedFiles"]
    except KeyError:
        return {}
    files: dict[str, bytes] = {}
    room = MOST_BYTES
    for entry in _entries(tree):
        name = str(entry["/UF"])
        if name in files:
            raise ValueError("Two attachments have the same name.")
        files[name] = unpacked(entry["/EF"]["/F"], room)
        room -= len(files[name])
    return files


def unpacked(stream: StreamObject, most: int) -> bytes:
    """Takes Flate or no filter, and never holds more than `most` bytes."""
    content: bytes = stream.encoded_data
    if "/Filter" in stream:
        content = zlib.decompressobj().decompress(content, most + 1)
    if len(content) > most:
        raise ValueError("A stream is too large.")
    return content


def results_in(files: Mapping[str, bytes]) -> dict[str, Any] | None:
    """`results.json`, if it is there and states the credits."""
    try:
        results: dict[str, Any] = json.loads(files[RESULTS])
        return results if type(results["credits"]) is int else None
    except (KeyError, TypeError, ValueError):
        return None


def _entries(tree: DictionaryObject) -> Iterator[Any]:
    names = tree["/Names"]
    # The array alternates a name and its file.
    for index in range(1, len(names), 2):
        yield names[index].get_object()
