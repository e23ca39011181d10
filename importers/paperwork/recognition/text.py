"""The words of a document, and where each stands.

Positions are those of the page once it is upright and straight. `Page.place` gives them as it is displayed.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def shared_width(self, other: "Box") -> float:
        """Below 0, it is the gap between them."""
        return min(self.right, other.right) - max(self.left, other.left)

    def shared_height(self, other: "Box") -> float:
        return min(self.bottom, other.bottom) - max(self.top, other.top)


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@dataclass(frozen=True)
class Place:
    """The page counts from 1. The rest are fractions of the page as it is displayed."""

    page: int
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Word:
    """The box is about as high as the type is large. A scanned word is sure if its readings all agree."""

    text: str
    box: Box
    is_sure: bool = True
    other_readings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Page:
    number: int
    is_scanned: bool
    words: tuple[Word, ...]
    rules: tuple[Box, ...] = ()  # the lines of its tables
    to_display: tuple[float, ...] = (1, 0, 0, 0, 1, 0, 0, 0, 1)  # a projective matrix, row by row

    @cached_property
    def lines(self) -> list[list[Word]]:
        lines: list[list[Word]] = []
        for word in sorted(self.words, key=lambda word: word.box.middle):
            first = lines[-1][0].box if lines else None
            if first and word.box.middle - first.middle < 0.42 * min(first.height, word.box.height):
                lines[-1].append(word)
            else:
                lines.append([word])
        return [sorted(line, key=lambda word: word.box.left) for line in lines]

    @property
    def plain(self) -> str:
        return "\n".join(" ".join(word.text for word in line) for line in self.lines)

    def place(self, box: Box) -> Place:
        a, b, c, d, e, f, g, h, i = self.to_display
        corners = [(x, y, g * x + h * y + i) for x in (box.left, box.right) for y in (box.top, box.bottom)]
        xs = [(a * x + b * y + c) / depth for x, y, depth in corners]
        ys = [(d * x + e * y + f) / depth for x, y, depth in corners]
        edges = (min(xs), min(ys), max(xs), max(ys))
        return Place(self.number, *(round(min(max(edge, 0.0), 1.0), 4) for edge in edges))

    def as_json(self) -> dict[str, Any]:
        return {
            "number": self.number,
            "is_scanned": self.is_scanned,
            "words": [[w.text, list(w.box), w.is_sure, list(w.other_readings)] for w in self.words],
            "rules": [list(rule) for rule in self.rules],
            "to_display": list(self.to_display),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Page":
        return cls(
            stored["number"],
            stored["is_scanned"],
            tuple(Word(text, Box(*box), sure, tuple(others)) for text, box, sure, others in stored["words"]),
            tuple(Box(*rule) for rule in stored["rules"]),
            tuple(stored["to_display"]),
        )


@dataclass(frozen=True)
class Text:
    pages: tuple[Page, ...]

    def as_json(self) -> dict[str, Any]:
        return {"pages": [page.as_json() for page in self.pages]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Text":
        return cls(tuple(map(Page.from_json, stored["pages"])))
