"""Checks a word against the shapes of its marks, for the mistakes that every reading makes alike.

Those are O for 0, I for 1, and a comma for a point.
"""

import re
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from importers.paperwork.recognition.cleaning import Grey, marks_in
from importers.paperwork.recognition.segments import Segment

_LOOKALIKE = re.compile(
    r"(?<=[A-Z])[01]|[01](?=[A-Z])|(?<=\d)[OIl]|[OIl](?=\d)|(?<![A-Za-z])[OIl](?![A-Za-z])|(?<=/)1(?!\w)"
)
_AS_DIGITS = str.maketrans("OIl", "011")


class _Mark(NamedTuple):
    left: int
    top: int
    width: int
    height: int
    shape: Grey


def alike(text: str) -> str:
    """The same for words that differ only in lookalikes."""
    return text.translate(_AS_DIGITS)


def has_lookalikes(text: str) -> bool:
    return bool(
        len(text) > 3 and re.search(r"[A-Z].*\d|\d.*[A-Z]|^\d{3,}/1$", text) and _LOOKALIKE.search(text)
    )


def _marks(segment: Segment, left: float, right: float) -> tuple[list[_Mark], list[_Mark]]:
    """The word's tall marks and its small ones, from left to right."""
    picture = segment.picture[:, max(0, int(left) - segment.left) : int(right) - segment.left + 1]
    if not picture.size:
        return [], []
    ink = cv2.threshold(picture, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    marks = [
        _Mark(x, y, wide, high, ink[y : y + high, x : x + wide] > 0)
        for x, y, wide, high, _area in marks_in(ink).tolist()
    ]
    marks.sort(key=lambda mark: mark.left + mark.width / 2)
    tallest = 0.55 * segment.capital
    return [mark for mark in marks if mark.height > tallest], [
        mark for mark in marks if mark.height <= tallest
    ]


def has_unread_marks(text: str, segment: Segment, left: float, right: float) -> bool:
    """Whether more letters are printed than were read."""
    whole = [mark for mark in _marks(segment, left, right)[0] if mark.height > 0.85 * segment.capital]
    apart = sum(one.left + one.width <= other.left + 1 for one, other in pairwise(whole)) + bool(whole)
    return apart > len(re.sub(r"[-.,:_~—]", "", text))


def with_lookalikes_settled(
    text: str, segment: Segment, left: float, right: float, *, is_typed: bool
) -> str | None:
    """None if the shapes do not settle them. On a page that `is_typed`, all letters are as wide."""
    tall = _marks(segment, left, right)[0]
    places = [match.start() for match in re.finditer(r"[^-.,:;_'\"‘’~—]", text)]
    if len(tall) > len(places):
        return None
    marks = {}
    # Capitals often touch, and digits seldom do, so they are counted from the right.
    for place, mark in zip(reversed(places), reversed(tall), strict=False):
        if (
            len(tall) < len(places)
            and mark.width > (0.9 if text[place].isdigit() else 1.15) * segment.capital
        ):
            break
        marks[place] = mark
    digits = [mark.width for place, mark in marks.items() if text[place] in "2356789"]
    digit, letters = median(digits) if digits else 0.68 * segment.capital, list(text)
    for match in _LOOKALIKE.finditer(text):
        if not (found := marks.get(match.start())):
            return None
        letters[match.start()] = _zero_or_o(found, digit, is_typed) if match[0] in "0O" else _one_or_i(found)
    return "".join(letters) if all(letters) else None


def _zero_or_o(mark: _Mark, digit_width: float, is_typed: bool) -> str:
    middle = mark.shape[mark.height * 2 // 5 : mark.height * 3 // 5 + 1, mark.width // 2]
    if is_typed:  # only a slash or a dot tells them apart
        return "0" if middle.any() else ""
    if mark.width > max(1.21 * digit_width, 0.83 * mark.height):
        return "O"
    return "0" if mark.width < max(1.13 * digit_width, 0.72 * mark.height) else ""


def _one_or_i(mark: _Mark) -> str:
    """A 1 has a flag to the left of its stem. An I is the same upside down."""
    stem = np.nonzero(mark.shape[mark.height // 2 : mark.height * 7 // 10 + 1])[1].mean()
    head = np.nonzero(mark.shape[: mark.height * 2 // 5])[1]
    flag = ((stem - head.min()) - (head.max() - stem)) / mark.height
    sameness = np.sum(mark.shape & mark.shape[::-1, ::-1]) / np.sum(mark.shape)
    return "1" if flag > 0.11 else "I" if abs(flag) < 0.07 and sameness > 0.8 else ""


def with_separators_as_printed(text: str, segment: Segment, left: float, right: float) -> str:
    """A number with any point that was passed over, and with commas only where the mark has a tail."""
    tall, small = _marks(segment, left, right)
    digits = re.findall(r"(\d)([.,]?)", text)
    if len(digits) != len(tall):
        return text
    printed = ""
    for (digit, separator), mark, following in zip(digits, tall, [*tall[1:], None], strict=True):
        printed += digit
        baseline = max(m.top + m.height for m in (mark, following or mark))
        between = [
            other
            for other in small
            if following
            and mark.left + mark.width <= other.left + other.width / 2 <= following.left
            and following.left - mark.left - mark.width > 0.3 * mark.height
            and abs(other.top + 0.15 * mark.height - baseline) < 0.15 * mark.height
        ]
        tail = max(((other.top + other.height - baseline) / mark.height for other in between), default=None)
        if tail is None:
            printed += separator
        else:
            printed += "," if tail > 0.11 else "." if tail < 0.03 else separator or "."
    return printed
