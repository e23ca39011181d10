"""What a file is, judged by its content and never by its name."""

import re
from functools import partial
from typing import BinaryIO

import charset_normalizer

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
_ENCODINGS = ["ascii", "utf_8", "cp1252"]
_ENCODINGS += [f"utf_{bits}{order}" for bits in (16, 32) for order in ("", "_le", "_be")]
# Tables are mostly digits and signs, which the library's own threshold would take for noise.
_MOST_NOISE = 1.0
_MARKUP = re.compile(
    r"\s*<(\?xml|!doctype|!--|html|table|svg|head|meta|style|body|div|form|script|link|h\d|p>|center|workbook)",
    re.IGNORECASE,
)
_CONTROL_CODE = re.compile(r"[\x01-\x08\x0e-\x19]")
_NOT_ASCII = re.compile(rb"\A[\x80-\xff]*")
_ENOUGH_TO_JUDGE = 64 * 1024


def text_encoding(file: BinaryIO) -> str:
    """Anything but text is refused. The file is left rewound."""
    file.seek(0)
    start = file.read(_ENOUGH_TO_JUDGE)
    for signature, message in _SIGNATURES.items():
        if start.startswith(signature):
            raise FileRefused(Problem(message))
    matches = charset_normalizer.from_bytes(
        _sample(file) or start, cp_isolation=_ENCODINGS, threshold=_MOST_NOISE, preemptive_behaviour=False
    )
    # The library ranks by likeness to prose, which can put a short table's ₹ behind its bytes read singly.
    match = max(
        matches, key=lambda each: each.encoding == "utf_8" and each.multi_byte_usage > 0, default=None
    )
    file.seek(0)
    if match is None or len(_CONTROL_CODE.findall(str(match))) > 1 + len(str(match)) // 50:
        raise FileRefused(Problem(_NOT_TEXT))
    return "utf_8_sig" if match.encoding == "utf_8" else match.encoding


def is_markup(start: str) -> bool:
    return bool(_MARKUP.match(start))


def _sample(file: BinaryIO) -> bytes:
    """The first block that is not plain ASCII, however late it comes, up to a whole character."""
    file.seek(0)
    blocks = iter(partial(file.read, _ENOUGH_TO_JUDGE), b"")
    block = next((each for each in blocks if not each.isascii()), b"")
    if len(block) < _ENOUGH_TO_JUDGE:
        return block
    block += bytes(_NOT_ASCII.findall(file.read(_ENOUGH_TO_JUDGE))[0])
    return block + bytes(-len(block) % 4)
