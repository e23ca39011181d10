"""A PDF's pages: its own words where it has them, and otherwise a picture for OCR."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import pypdfium2
from pypdfium2 import raw

from importers.paperwork.recognition import cleaning, scans, straightening
from importers.paperwork.recognition.cleaning import Grey
from importers.paperwork.recognition.limits import MOST_CHARACTERS, MOST_PAGES, MOST_PIXELS, Unreadable
from importers.paperwork.recognition.text import Box, Page, Word, around

_MOST_WORDS_IN_STAMP = 30
_SIDE_FOR_RULES = 1700  # pixels


class _Character(NamedTuple):
    text: str
    box: tuple[float, float, float, float]
    degrees: int


def pages_of(content: bytes) -> Iterator[tuple[int, Page]]:
    try:
        pdf = pypdfium2.PdfDocument(content)
        if len(pdf) > MOST_PAGES:
            raise Unreadable("pages")
        pdf.init_forms()
        # Every page is measured first, so that a refusal does not wait for the OCR of those before it.
        shares = [_share_in_pictures(page) for page in pdf]
        for index, share in enumerate(shares):
            page = pdf[index]
            yield len(pdf), _read(index + 1, page, share)
            page.close()
    except pypdfium2.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise Unreadable("locked" if is_locked else "damaged") from None


def _share_in_pictures(page: Any) -> float:
    area = 0.0
    for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
        if math.prod(picture.get_px_size()) > MOST_PIXELS:
            raise Unreadable("pixels")
        matrix, form = picture.get_matrix(), picture.container
        while form:
            matrix, form = matrix.multiply(form.get_matrix()), form.container
        area += abs(matrix.a * matrix.d - matrix.b * matrix.c)
    share = area / math.prod(page.get_size())
    page.close()
    return float(share)


def _read(number: int, page: Any, share_in_pictures: float) -> Page:
    characters = list(_characters(page))
    written = "".join(character.text for character in characters)
    is_only_stamped = share_in_pictures > 0.25 and len(written.split()) <= _MOST_WORDS_IN_STAMP
    is_garbled = 2 * written.count("\ufffd") >= len("".join(written.split()))
    if is_only_stamped or is_garbled:
        return scans.read(number, _drawn(page, 3500))

    degrees = Counter(c.degrees for c in characters if c.text != " ").most_common(1)[0][0]
    turns = round((degrees + page.get_rotation()) / 90) % 4
    picture, to_display = straightening.turned(_drawn(page, _SIDE_FOR_RULES), turns)
    to_upright = np.linalg.inv(to_display) @ _to_display(page)
    # What runs another way is a watermark or a note in the margin.
    words = _words([c for c in characters if c.text == " " or abs(c.degrees - degrees) < 5], to_upright)
    letter = 0.6 * median(word.box.height for word in words) if words else 10
    picture = cleaning.with_dark_bands_inverted(picture, letter)
    rules = cleaning.rules_in(cleaning.evenly_lit(picture, 1.5 * letter), letter)[0]
    return Page(number, False, tuple(words), tuple(rules), tuple(to_display.flatten().tolist()))


def _drawn(page: Any, side: int) -> Grey:
    return np.array(page.render(scale=side / max(page.get_size()), grayscale=True).to_pil().convert("L"))


def _to_display(page: Any) -> Any:
    """From the PDF's own coordinates, whatever its crop and rotation, to fractions of the page."""
    size, step, points = 1_000_000, 1000, []
    for x, y in ((0, 0), (step, 0), (0, step)):
        across, down = ctypes.c_int(), ctypes.c_int()
        raw.FPDF_PageToDevice(page, 0, 0, size, size, 0, x, y, across, down)
        points.append(np.array([across.value / size, down.value / size, 1]))
    origin, right, up = points
    return np.column_stack([(right - origin) / step, (up - origin) / step, origin])


def _characters(page: Any) -> Iterator[_Character]:
    """Without invisible text: that is a scanner's own OCR, which nothing has checked."""
    text = page.get_textpage()
    if text.count_chars() > MOST_CHARACTERS:
        raise Unreadable("crowded")
    for index in range(text.count_chars()):
        letter = chr(min(raw.FPDFText_GetUnicode(text, index), 0x10FFFF))
        mode = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(text, index))
        if letter.isspace() or mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
            yield _Character(" ", (0, 0, 0, 0), 0)
            continue
        if raw.FPDFText_IsHyphen(text, index) == 1:
            letter = "-"
        elif unicodedata.category(letter) in ("Cc", "Co", "Cs", "Cn"):
            letter = "\ufffd"
        matrix, x, y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetMatrix(text, index, matrix)
        raw.FPDFText_GetCharOrigin(text, index, x, y)
        degrees = round(math.degrees(math.atan2(-matrix.b, matrix.a))) % 360  # the baseline's, in italics too
        size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(matrix.c, matrix.d)
        left, bottom, right, top = text.get_charbox(index, loose=True)
        # Fonts differ in the height that they claim, so a box is set on the baseline by the type's size.
        turns = round(degrees / 90) % 4
        below, above = (0.15 * size, 0.85 * size) if turns < 2 else (0.85 * size, 0.15 * size)
        if turns % 2:
            left, right = x.value - below, x.value + above
        else:
            bottom, top = y.value - below, y.value + above
        yield _Character(unicodedata.normalize("NFKC", letter), (left, bottom, right, top), degrees)


def _words(characters: list[_Character], to_upright: Any) -> list[Word]:
    (a, b, c), (d, e, f) = to_upright[:2].tolist()
    runs: list[list[tuple[str, Box]]] = [[]]
    for text, (left, bottom, right, top), _degrees in characters:
        xs = sorted((a * left + b * bottom + c, a * right + b * top + c))
        ys = sorted((d * left + e * bottom + f, d * right + e * top + f))
        box = Box(round(xs[0], 1), round(ys[0], 1), round(xs[1], 1), round(ys[1], 1))
        if text == " " or not box.height > 0:
            runs.append([])
            continue
        if runs[-1]:
            last = runs[-1][-1][1]
            if (
                -box.shared_width(last) > 0.25 * box.height
                or abs(box.middle - last.middle) > 0.25 * box.height
            ):
                runs.append([])
        runs[-1].append((text, box))
    return [Word("".join(text for text, _ in run), around(box for _, box in run)) for run in runs if run]
