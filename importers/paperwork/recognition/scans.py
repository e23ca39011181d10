"""The words in a picture of a page. Whatever has a digit is read three times, in different ways."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from importers.paperwork.recognition import cleaning, glyphs, straightening, tesseract
from importers.paperwork.recognition.cleaning import Grey
from importers.paperwork.recognition.limits import MOST_MARKS, MOST_PHRASES, Unreadable
from importers.paperwork.recognition.segments import Segment, segments_in
from importers.paperwork.recognition.tesseract import Reading, Way
from importers.paperwork.recognition.text import Box, Page, Word

LONGEST_SIDE = 4200  # pixels
_LETTER = 20  # pixels: what a page is scaled to
_FIRST, _OTHERS = Way(30, 1, False), (Way(26, 1.15, True), Way(36, 0.95, True))
_CONFIDENT = 80
_EDGES = ".,:;|'\"‘’“”()[]{}_~— "


_Agreed = tuple[Reading, bool, tuple[str, ...]]


class _Prepared(NamedTuple):
    segments: list[Segment]
    rules: list[Box]
    to_display: Grey


def read(number: int, picture: Grey) -> Page:
    ink = cleaning.ink_in(cleaning.evenly_lit(picture, max(picture.shape) / 120))
    if (cleaning.marks_in(ink)[:, 3] > 6).sum() > MOST_MARKS:
        raise Unreadable("crowded")
    best, best_score = None, -1.0
    for turns in (0, 2, 1, 3) if ink.any() else ():
        if not (prepared := _prepared(picture, ink, turns)):
            continue
        if (score := _legibility(prepared.segments)) > best_score:
            best, best_score = prepared, score
        if score > 0.6:
            break
    if not best:
        return Page(number, True, ())
    if len(best.segments) > MOST_PHRASES:
        raise Unreadable("crowded")
    to_display = tuple(best.to_display.flatten().tolist())
    return Page(number, True, tuple(_words(best.segments)), tuple(best.rules), to_display)


def _prepared(picture: Grey, ink: Grey, turns: int) -> _Prepared | None:
    picture, to_display = straightening.turned(picture, turns)
    ink = straightening.turned(ink, turns)[0]
    if not (letter := cleaning.letter_size(ink)):
        return None
    scale = min(_LETTER / letter, LONGEST_SIDE / max(picture.shape))
    picture, undo = straightening.straight(picture, ink, scale)
    letter *= scale
    picture = cleaning.evenly_lit(cleaning.with_dark_bands_inverted(picture, letter), 1.2 * letter)
    rules, mask = cleaning.rules_in(picture, letter)
    picture[cv2.dilate(mask, np.ones((3, 3), np.uint8)) > 0] = 255
    return _Prepared(segments_in(picture, rules, letter), rules, to_display @ undo)


def _legibility(segments: list[Segment]) -> float:
    """The share of some phrases that reads as words. Digits would not do: many read well upside down."""
    long = [segment for segment in segments if 6 < segment.picture.shape[1] / segment.capital < 40]
    some = long[:: max(1, len(long) // 10)]
    words = [word for line in tesseract.read(some, _FIRST) for word in line]
    letters = [(len(re.findall("[A-Za-z]", w.text)), w.confidence) for w in words if len(w.text) > 2]
    legible = sum(count for count, confidence in letters if confidence > _CONFIDENT)
    return legible / (sum(count for count, _ in letters) + 10)


def _words(segments: list[Segment]) -> Iterator[Word]:
    first = tesseract.read(segments, _FIRST)
    is_typed = _is_typed(segments, first)
    again = [index for index, line in enumerate(first) if _needs_another_reading(line)]
    others = [tesseract.read([segments[index] for index in again], way) for way in _OTHERS]
    more = dict(zip(again, zip(*others, strict=True), strict=True))
    for index, segment in enumerate(segments):
        lines = [_fitted(line, segment) for line in (first[index], *more.get(index, ()))]
        top, bottom = segment.baseline - 1.16 * segment.capital, segment.baseline + 0.2 * segment.capital
        for word, is_sure, readings in (_checked(*agreed, segment, is_typed) for agreed in _agreed(lines)):
            box = Box(*(round(edge, 1) for edge in (word.left, top, word.right, bottom)))
            yield Word(word.text, box, is_sure, readings)


def _is_typed(segments: list[Segment], lines: list[list[Reading]]) -> bool:
    """Whether most phrases take the same room for each letter, as a typewriter's do."""
    texts = [" ".join(word.text for word in line) for line in lines]
    pitches = [
        segment.picture.shape[1] / segment.capital / len(text)
        for segment, text in zip(segments, texts, strict=True)
        if len(re.findall("[A-Za-z]", text)) > 4
    ]
    usual = float(np.median(pitches)) if pitches else 0
    return usual > 0.74 and sum(abs(pitch / usual - 1) < 0.06 for pitch in pitches) > 0.6 * len(pitches)


def _checked(
    word: Reading, is_clear: bool, others: tuple[str, ...], segment: Segment, is_typed: bool
) -> _Agreed:
    """Holds the word against the shapes of its marks, and says whether it is sure."""
    own = word.text.strip(_EDGES)
    if re.search(r"\d", own) and glyphs.has_unread_marks(word.text, segment, word.left, word.right):
        return word, False, ()
    if any(map(glyphs.has_lookalikes, (own, *others))) and all(
        glyphs.alike(o) == glyphs.alike(own) for o in others
    ):
        doubtful = max((own, *others), key=glyphs.has_lookalikes)
        settled = glyphs.with_lookalikes_settled(
            word.text.replace(own, doubtful), segment, word.left, word.right, is_typed=is_typed
        )
        return (word._replace(text=settled), is_clear, ()) if settled else (word, False, ())
    if re.fullmatch(r"\d+([.,]\d+)*", own):
        printed = glyphs.with_separators_as_printed(own, segment, word.left, word.right)
        others += (printed,) if printed != own and printed not in others else ()
    return word, is_clear and not others, others


def _fitted(line: list[Reading], segment: Segment) -> list[Reading]:
    """Tesseract's edges are rough, so each space is put in the widest gap in the ink near where it is due."""
    is_blank = segment.picture.min(axis=0) > 150
    gaps = np.flatnonzero(np.diff(is_blank, prepend=False, append=False)).reshape(-1, 2) + segment.left
    fitted, left, end = [], float(segment.left), float(segment.left + len(is_blank))
    for index, word in enumerate(line[:-1]):
        following = line[index + 1]
        rest = sum(len(other.text) + 1 for other in line[index:]) - 1
        due = left + (end - left) * (len(word.text) + 0.5) / rest
        if -2 < following.left - word.right < 2 * segment.capital and left < word.right < end:
            due = (word.right + following.left) / 2
        right, next_left = max(
            (gap for gap in gaps.tolist() if left + 2 < gap[0] and gap[1] < end),
            key=lambda gap: gap[1] - gap[0] - 0.2 * max(gap[0] - due, due - gap[1], 0),
            default=(due, due),
        )
        fitted.append(word._replace(left=left, right=right))
        left = next_left
    return [*fitted, *(word._replace(left=left, right=end) for word in line[-1:])]


def _needs_another_reading(line: list[Reading]) -> bool:
    return not line or any(word.confidence < 60 or re.search(r"\d", word.text) for word in line)


def _agreed(lines: list[list[Reading]]) -> Iterator[_Agreed]:
    """Each word of the likeliest reading, whether it was read clearly, and what the others have instead."""
    texts = ["".join(word.text for word in line).strip(_EDGES) for line in lines]
    votes = Counter(glyphs.alike(text) for text in texts if text)

    def merit(index: int) -> tuple[int, bool, float]:
        confidence = sum(word.confidence for word in lines[index]) / max(len(lines[index]), 1)
        return votes[glyphs.alike(texts[index])], not re.search(r"\bO\d*\b", texts[index]), confidence

    chosen = max(range(len(lines)), key=merit)
    agreeing, _is_digit, confidence = merit(chosen)
    if agreeing < 2 and (confidence < 35 or (len(lines) > 1 and len(texts[chosen]) < 2)):
        return  # a speck, a logo, a signature, or another script
    for word in lines[chosen]:
        own = word.text.strip(_EDGES)
        readings, confidences = [], []
        for text, line in zip(texts, lines, strict=True):
            there = [other for other in line if _overlap(word, other)]
            is_same = text == texts[chosen] or any(other.text.strip(_EDGES) == own for other in there)
            readings.append(own if is_same else "".join(other.text for other in there).strip(_EDGES))
            confidences += [other.confidence for other in there]
        others = tuple(dict.fromkeys(reading for reading in readings if reading and reading != own))
        # Tesseract doubts any word with odd punctuation, so three readings that agree need less of its trust.
        count = sum(map(bool, readings))
        is_trusted = max(confidences, default=0) > (45 if count > 2 else 70)
        if own.isalnum() and len(lines) > 1:
            is_trusted &= sum(confidence > 30 for confidence in confidences) > 1
        yield word, count >= min(2, len(lines)) and is_trusted, others


def _overlap(one: Reading, other: Reading) -> bool:
    shared = min(one.right, other.right) - max(one.left, other.left)
    return shared > 0.3 * min(one.right - one.left, other.right - other.left)
