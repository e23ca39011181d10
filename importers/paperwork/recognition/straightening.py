"""Undoes a page's turn, skew and the slant of a camera. Each matrix leads back to the displayed page."""

import math
from collections.abc import Callable

import cv2
import numpy as np

from importers.paperwork.recognition.cleaning import Grey

Matrix = Grey
_MOST_POINTS = 30_000


def turned(picture: Grey, turns: int) -> tuple[Grey, Matrix]:
    """After so many quarter turns to the left."""
    upright = np.ascontiguousarray(np.rot90(picture, turns))
    quarter = np.array([[0, -1, 1], [1, 0, 0], [0, 0, 1]])
    height, width = upright.shape
    return upright, np.linalg.matrix_power(quarter, turns) @ np.diag([1 / width, 1 / height, 1])


def straight(picture: Grey, ink: Grey, scale: float) -> tuple[Grey, Matrix]:
    """The picture with its lines level and its columns upright, and the matrix that undoes that."""
    height, width = picture.shape
    side = max(height, width)
    centring = np.array([[1 / side, 0, -width / side / 2], [0, 1 / side, -height / side / 2], [0, 0, 1]])
    ys, xs = np.nonzero(ink)
    chosen = np.random.default_rng(0).integers(len(xs), size=_MOST_POINTS)
    points = centring @ np.array([xs[chosen], ys[chosen], np.ones(_MOST_POINTS)])

    matrix = _sharpest(points, 1, _rotation, reach=(0.3, 0), gain=1)
    matrix = _sharpest(matrix @ points, 1, _level_lines, reach=(0.03, 0.2), gain=1.02) @ matrix
    matrix = _sharpest(matrix @ points, 0, _upright_columns, reach=(0.06, 0.2), gain=1.12) @ matrix

    matrix = np.diag([side * scale, side * scale, 1]) @ matrix @ centring
    corners = matrix @ np.array([[0, width, 0, width], [0, 0, height, height], [1, 1, 1, 1]])
    corners = corners[:2] / corners[2]
    (left, top), size = corners.min(axis=1), np.ptp(corners, axis=1).astype(int) + 1
    matrix = np.array([[1, 0, -left], [0, 1, -top], [0, 0, 1]]) @ matrix
    paper = (float(np.percentile(picture[::8, ::8], 75)),)
    warped = cv2.warpPerspective(picture, matrix, size.tolist(), flags=cv2.INTER_CUBIC, borderValue=paper)
    return warped, np.linalg.inv(matrix)


def _rotation(angle: float, _unused: float) -> Matrix:
    return np.array(
        [[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]]
    )


def _level_lines(slope: float, taper: float) -> Matrix:
    return np.array([[1, 0, 0], [slope, 1, 0], [taper, 0, 1]])


def _upright_columns(slope: float, taper: float) -> Matrix:
    return np.array([[1, slope, 0], [0, 1, 0], [0, taper, 1]])


def _sharpest(
    points: Grey, axis: int, change: Callable[[float, float], Matrix], reach: tuple[float, float], gain: float
) -> Matrix:
    """The change that packs the ink into the fewest rows or columns, if it beats no change by `gain`."""
    points = points.astype(np.float32)

    def sharpness(pair: tuple[float, float], bins: int) -> float:
        moved = change(*pair).astype(np.float32) @ points
        along = moved[axis] / moved[2]
        # Measured against the ink's own spread, so that shrinking the page gains nothing.
        along = (along - along.min()) * (spread / max(float(along.std()), 1e-6) * bins)
        counts = np.bincount(along.astype(np.int32)).astype(float)
        return float(counts @ counts)

    spread = float((points[axis] / points[2]).std())
    best, (first, second) = (0.0, 0.0), reach
    for bins in (250, 600, 1200):
        steps = np.linspace(-1, 1, 13 if second else 61)
        pairs = {
            (best[0] + first * a, best[1] + second * b) for a in steps for b in (steps if second else [0])
        }
        best = max(sorted(pairs), key=lambda pair: sharpness(pair, bins))
        first, second = (first / 4, second / 4) if second else (first / 12, 0)
    return change(*best) if sharpness(best, 1200) > gain * sharpness((0, 0), 1200) else np.eye(3)
