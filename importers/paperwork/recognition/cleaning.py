"""Takes from a page's picture what is not print: shadows, shading, dark bands and the rules of tables.

Sizes are in `letter`s: the usual height of a letter on the page, in pixels.
"""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from importers.paperwork.recognition.text import Box

Grey = NDArray[Any]


def _shaped(picture: Grey, operation: int, width: float, height: float) -> Grey:
    kernel = np.ones((int(height) | 1, int(width) | 1), np.uint8)
    return cv2.morphologyEx(picture, operation, kernel)


def evenly_lit(picture: Grey, size: float) -> Grey:
    """Whatever is darker than its surroundings, and thinner than `size`, on white."""
    paper = _shaped(cv2.blur(picture, (3, 3)), cv2.MORPH_CLOSE, size, size)
    return cv2.divide(picture, np.maximum(paper, 40), scale=255)


def ink_in(picture: Grey) -> Grey:
    smooth = cv2.GaussianBlur(picture, (3, 3), 0)
    level = cv2.threshold(smooth, 0, 255, cv2.THRESH_OTSU)[0]
    return (smooth < min(level + 10, 205)).astype(np.uint8)


def marks_in(ink: Grey) -> Grey:
    """A row for each connected mark: left, top, width, height and area."""
    return cv2.connectedComponentsWithStats(ink)[2][1:]


def letter_size(ink: Grey) -> float:
    """0 if nothing on the page is shaped like a letter."""
    _left, _top, width, height, area = marks_in(ink).T
    is_letter = (height >= 5) & (height < max(ink.shape) / 15) & (width < 3 * height) & (height < 4 * width)
    is_letter &= area >= 12
    # Weighted by height, so that specks count for little.
    return float(np.median(np.repeat(height[is_letter], height[is_letter]))) if is_letter.sum() > 3 else 0


def with_dark_bands_inverted(picture: Grey, letter: float) -> Grey:
    """Headings are often white on a dark band."""
    small = cv2.resize(picture, None, fx=0.125, fy=0.125, interpolation=cv2.INTER_AREA)
    paper = cv2.resize(_shaped(small, cv2.MORPH_CLOSE, 1.5 * letter, 1.5 * letter), picture.shape[::-1])
    dark = (picture < 0.62 * paper.astype(np.float32)).astype(np.uint8)
    solid = _shaped(dark, cv2.MORPH_OPEN, 2 * letter, 0.22 * letter)
    solid = _shaped(solid, cv2.MORPH_CLOSE, 1, 2.2 * letter)
    solid = _shaped(solid, cv2.MORPH_OPEN, 2 * letter, 1.3 * letter)
    _count, marks, measures, _centres = cv2.connectedComponentsWithStats(solid)
    picture = picture.copy()
    for index, (left, top, width, height, _area) in enumerate(measures[1:], start=1):
        part = np.s_[top : top + height, left : left + width]
        band = marks[part] == index
        if dark[part][band].mean() > 0.6:
            levels = picture[part][band].astype(np.float32)
            ground = np.median(levels)
            reach = max(float(np.median(paper[part])) - ground, 30)
            picture[part][band] = np.clip(1 - (levels - ground) / reach, 0, 1) * paper[part][band]
    return picture


def rules_in(picture: Grey, letter: float) -> tuple[list[Box], Grey]:
    """The rules of an evenly lit, straight page, and a mask of them."""
    faint = (cv2.blur(picture, (2, 2)) < 228).astype(np.uint8)
    _count, marks, measures, _centres = cv2.connectedComponentsWithStats(faint)
    width, height = measures[:, 2], measures[:, 3]
    # The stem of a large letter is as long as a short rule, but is no part of anything larger.
    is_frame = (height > 4.5 * letter) | ((height > 1.9 * letter) & (width < 0.22 * height))
    is_frame |= (width > 8 * letter) & (measures[:, 4] < 0.3 * width * height)
    upright = _shaped(faint & is_frame[np.asarray(marks, np.int32)], cv2.MORPH_OPEN, 1, 1.9 * letter)
    level = _shaped(faint, cv2.MORPH_OPEN, 4 * letter, 1)
    # Small print can blur into a line, but is darker in some places than a rule is all along.
    darkest = _shaped(picture, cv2.MORPH_CLOSE, 4 * letter, 1)
    near = cv2.erode(picture, np.ones((3, 1), np.uint8))
    spread = cv2.blur(cv2.subtract(darkest, near), (int(4 * letter) | 1, 1))
    level &= ((spread < 70) | (darkest < 130)).astype(np.uint8)
    rules = []
    for mask, joined in ((level, (letter, 1)), (upright, (1, letter))):
        for left, top, wide, high, _area in marks_in(_shaped(mask, cv2.MORPH_CLOSE, *joined)).tolist():
            rules.append(Box(left, top, left + wide, top + high))
    return rules, level | upright
