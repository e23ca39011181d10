"""What a file is, judged by its content and never by its name."""

import codecs
import re

from importers.errors import FileRefused, Problem
from phrases import _

_WORKBOOK = _("This is a workbook or an archive. Open it in a spreadsheet program and save it as CSV.")
_NOT_A_TABLE = _(
    "This is {kind}, not a table. Export the figures from where they came, and save them as CSV."
)
_SIGNATURES = {
    b"PK\x03\x04": _WORKBOOK,  # xlsx and ods
    b"\xd0\xcf\x11\xe0": _WORKBOOK,  # xls
    b"%PDF-": _NOT_A_TABLE.format(kind=_("a PDF")),
    b"\x89PNG": _NOT_A_TABLE.format(kind=_("a picture")),
    b"\xff\xd8\xff": _NOT_A_TABLE.format(kind=_("a picture")),
    b"\x1f\x8b": _("This file is compressed. Unpack it first."),
}
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_MARKUP = re.compile(
    r"\s*<(\?xml|!doctype|!--|html|table|svg|head|meta|style|body|div|form|script|link|h\d|p>|center|workbook)",
    re.IGNORECASE,
)
_CONTROL_CODE = re.compile(r"[\x01-\x08\x0e-\x19]")
_ENOUGH_TO_JUDGE = 64 * 1024


def text_encoding(start: bytes) -> str:
    """The encoding of a file that starts with these bytes. Anything but text is refused."""
    for signature, message in _SIGNATURES.items():
        if start.startswith(signature):
            raise FileRefused(Problem(message))
    encoding = _guess_encoding(start)
    text = start[:_ENOUGH_TO_JUDGE].decode(encoding, errors="replace")
    if len(_CONTROL_CODE.findall(text)) > 1 + len(text) // 50:
        raise FileRefused(Problem(_NOT_A_TABLE.format(kind=_("a binary file"))))
    return encoding


def is_markup(start: str) -> bool:
    return bool(_MARKUP.match(start))


def _guess_encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # Digits and separators in UTF-16 have a zero in every other byte. Hindi letters have none.
    some = start[:_ENOUGH_TO_JUDGE]
    even, odd = some[0::2].count(0), some[1::2].count(0)
    if abs(even - odd) > max(2, len(some) // 40, min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
