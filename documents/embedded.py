"""Reading the files that a report carries."""

import json
from collections.abc import Iterator
from typing import Any

from pyhanko.pdf_utils.generic import DictionaryObject
from pyhanko.pdf_utils.rw_common import PdfHandler

RESULTS = "results.json"


def embedded_files(revision: PdfHandler) -> dict[str, bytes]:
    """Each attachment by name, as one revision of the PDF has it."""
    try:
        tree = revision.root["/Names"]["/EmbeddedFiles"]
    except KeyError:
        return {}
    return {str(entry["/UF"]): entry["/EF"]["/F"].data for entry in _entries(tree)}


def credits_in(files: dict[str, bytes]) -> int | None:
    try:
        credits = json.loads(files[RESULTS])["credits"]
    except (KeyError, TypeError, ValueError):
        return None
    return credits if type(credits) is int else None


def _entries(tree: DictionaryObject) -> Iterator[Any]:
    names = tree["/Names"]
    # The array alternates a name and its file.
    for index in range(1, len(names), 2):
        yield names[index].get_object()
