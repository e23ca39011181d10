"""What a file is, judged by its content and never by its name."""

import re
from typing import BinaryIO

import chardet

from importers.errors import FileRefused, Problem
from phrases import _

_WORKBOOK = _("This is a workbook or an archive. Open it in a spreadsheet program and save it as CSV.")
_NOT_A_TABLE = _(
    "This is {kind}, not a table. Export the figures from where they came, and save them as CSV."
)
_NOT_TEXT = _(
    "This is a binary file, or text that is damaged or in an unknown encoding. Save it as CSV in UTF-8."
)
_SIGNATURES = {
    b"PK\x03\x04": _WORKBOOK,  # xlsx and ods
    b"\xd0\xcf\x11\xe0": _WORKBOOK,  # xls
    b"%PDF-": _NOT_A_TABLE.format(kind=_("a PDF")),
    b"\x89PNG": _NOT_A_TABLE.format(kind=_("a picture")),
    b"\xff\xd8\xff": _NOT_A_TABLE.format(kind=_("a picture")),
    b"\x1f\x8b": _("This file is compressed. Unpack it first."),
}
_ENCODINGS = ["utf-8", "utf-8-sig", "cp1252"]
_ENCODINGS += [f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")]
_MARKUP = re.compile(
    r"\s*<(\?xml|!doctype|!--|html|table|svg|head|meta|style|body|div|form|script|link|h\d|p>|center|workbook)",
    re.IGNORECASE,
)
_ENOUGH_TO_JUDGE = 256 * 1024


def text_encoding(file: BinaryIO) -> str:
    """Anything but text is refused. The file is left rewound."""
    file.seek(0)
    start = file.read(_ENOUGH_TO_JUDGE)
    file.seek(0)
    for signature, message in _SIGNATURES.items():
        if start.startswith(signature):
            raise FileRefused(Problem(message))
    found = chardet.detect(
        start, max_bytes=_ENOUGH_TO_JUDGE, include_encodings=_ENCODINGS, compat_names=False
    )
    if not found["encoding"]:
        raise FileRefused(Problem(_NOT_TEXT))
    return found["encoding"]


def is_markup(start: str) -> bool:
    return bool(_MARKUP.match(start))
