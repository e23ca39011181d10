"""calamine drops an ods sheet's rows past 1,048,576 without a word, so they are counted here first."""

import re
from typing import IO

from importers.errors import FileRefused, Problem
from importers.workbooks import limits

_START = re.compile(rb"<table:table(-row)?(?=[\s>/])([^<>]*)>")
_REPEATS = re.compile(rb"number-rows-repeated\s*=\s*[\"']\s*\+?0*(\d{1,12})")
_LONGEST_TAG = 4096


def check_rows(content: IO[bytes]) -> None:
    rows, text = 0, b""
    while block := content.read(limits.MB):
        text += block
        done = 0
        for tag in _START.finditer(text):
            _check(rows, text, done, tag.start())
            repeats = _REPEATS.search(tag[2])
            rows = rows + (int(repeats[1]) if repeats else 1) if tag[1] else 0
            done = tag.end()
        _check(rows, text, done, len(text))
        text = text[max(done, len(text) - _LONGEST_TAG) :]


def _check(rows: int, text: bytes, start: int, end: int) -> None:
    if rows > limits.MOST_ODS_ROWS and text.find(b"value-type", start, end) >= 0:
        raise FileRefused(
            Problem(limits.TOO_MANY_ROWS if rows > limits.MOST_ROWS else limits.TOO_MANY_ODS_ROWS)
        )
