"""Cuts a clean, straight page into phrases, each on one line and in one cell.

Tesseract's own layout analysis drops lone figures and joins the rows of tables, so it is given these.
"""

from typing import NamedTuple

import cv2
import numpy as np

from importers.paperwork.recognition.cleaning import Grey, ink_in, marks_in
from importers.paperwork.recognition.text import Box


class Segment(NamedTuple):
    picture: Grey
    left: int
    baseline: float
    capital: float  # the height of its capitals and digits


def segments_in(picture: Grey, rules: list[Box], letter: float) -> list[Segment]:
    ink = ink_in(picture)
    marks = marks_in(ink)
    left, top, width, height, area = marks.T
    is_letter = (height > 0.45 * letter) & (height < 4.5 * letter) & (area > 0.6 * letter)
    is_letter &= (width < 14 * height) & (area > 0.12 * width * height)
    is_dash = (height <= 0.45 * letter) & (width > 1.6 * height) & (width > 0.25 * letter) & (height > 1)
    is_dash &= width < 2 * letter

    _erase_specks(picture, ink, marks[~is_letter & ~is_dash], letter)

    # Only the middles of letters are joined, so that close lines stay apart.
    middles = np.zeros_like(ink)
    for x, y, wide, high, _area in marks[is_letter | is_dash].tolist():
        reach, half = int(0.8 * min(max(high, letter), 2 * letter)), max(1, int(0.17 * high))
        cv2.rectangle(
            middles, (x - reach, y + high // 2 - half), (x + wide + reach, y + high // 2 + half), 1, -1
        )
    for rule in rules:
        if rule.height > rule.width:
            middles[int(rule.top) : int(rule.bottom), int(rule.centre) - 1 : int(rule.centre) + 1] = 0
    _count, joined, measures, _centres = cv2.connectedComponentsWithStats(middles)
    owners = np.where(is_letter, joined[top + height // 2, left + width // 2], 0)

    segments = []
    for owner in np.unique(owners[owners > 0]):
        own = owners == owner
        capital = float(np.percentile(height[own], 80))
        baseline = float(np.percentile((top + height)[own], 40))
        start, end = int(measures[owner, 0]), int(measures[owner, 0] + measures[owner, 2])
        upper = max(0, int(top[own].min() - 0.15 * capital))
        lower = int(max((top + height)[own].max() + 2, baseline + 0.3 * capital))
        inked = np.flatnonzero(ink[upper:lower, start:end].any(axis=0))
        start, end = max(0, start + int(inked[0]) - 2), start + int(inked[-1]) + 3
        crop = picture[upper:lower, start:end]
        if crop.min() < 170 and capital > 0.55 * letter:
            segments.append(Segment(crop, start, baseline, capital))
    return segments


def _erase_specks(picture: Grey, ink: Grey, marks: Grey, letter: float) -> None:
    """A dot that is neither at the foot of a letter, as a point is, nor over a stem or another dot."""
    near, far = int(0.4 * letter), int(1.2 * letter)
    for x, y, wide, high, area in marks[(marks[:, 2:4] < 0.25 * letter).all(axis=1)].tolist():
        is_over_ink = ink[y + high + 1 : y + high + int(0.6 * letter), x : x + wide].any()
        across = np.s_[max(0, x - far) : x + far]
        is_at_foot = (
            ink[max(0, y - near) : max(0, y - 1), across].sum()
            > 3 * ink[y + high + 2 : y + high + near, across].sum()
        )
        if not is_at_foot and (not is_over_ink or area < 0.015 * letter**2):
            for layer, blank in ((picture, 255), (ink, 0)):
                layer[max(0, y - 1) : y + high + 1, max(0, x - 1) : x + wide + 1] = blank
