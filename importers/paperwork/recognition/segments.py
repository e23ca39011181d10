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
