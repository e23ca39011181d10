"""Has Tesseract read many small pictures, each of one line, in one run."""

import re
import subprocess
from collections.abc import Sequence
from typing import NamedTuple

import cv2

from importers.paperwork.recognition.limits import Unreadable
from importers.paperwork.recognition.segments import Segment

_MARGIN = 12  # pixels
_DOLLAR = re.compile(r"[Ss]?[$§]S?(?=\w)")  # what an S is taken for, before digits


class Way(NamedTuple):
    """How a picture is shown to Tesseract. Its mistakes differ from one way to another."""

    capital: int  # pixels
    stretch: float
    is_raw: bool  # without Tesseract's own search for the line


class Reading(NamedTuple):
    text: str
    left: float
    right: float
    confidence: float


def read(segments: Sequence[Segment], way: Way) -> list[list[Reading]]:
    """The words of each segment, with their places across the page."""
    if not segments:
        return []
    pictures, scales, edge = [], [], way.capital // 6 if way.is_raw else _MARGIN
    for segment in segments:
        scale = min(way.capital / segment.capital, 30_000 / way.stretch / segment.picture.shape[1])
        method = cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
        picture = cv2.resize(segment.picture, None, fx=scale * way.stretch, fy=scale, interpolation=method)
        picture = cv2.normalize(picture, picture, 0, 255, cv2.NORM_MINMAX)
        pictures.append(cv2.copyMakeBorder(picture, edge, edge, edge, edge, cv2.BORDER_CONSTANT, value=255))
        scales.append(scale * way.stretch)
    command = [
        "tesseract",
        "stdin",
        "stdout",
        "-l",
        "eng",
        "--dpi",
        "300",
        "--psm",
        "13" if way.is_raw else "7",
    ]
    command += ["-c", "tessedit_do_invert=0", "-c", "tessedit_create_tsv=1"]
    tiff = cv2.imencodemulti(".tiff", pictures)[1].tobytes()
    try:
        table = subprocess.run(command, input=tiff, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise Unreadable("tesseract") from None

    readings: list[list[Reading]] = [[] for _ in segments]
    for row in table.decode(errors="replace").split("\n")[1:-1]:
        _level, page, *_numbers, left, _top, width, _height, confidence, text = row.split("\t")
        if text.strip():
            index = int(page) - 1
            start = segments[index].left + (int(left) - edge) / scales[index]
            readings[index].append(
                Reading(
                    _DOLLAR.sub("S", text.strip()),
                    start,
                    start + int(width) / scales[index],
                    float(confidence),
                )
            )
    return readings
