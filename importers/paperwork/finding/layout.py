"""A page as lines of cells. A cell is a run of words with no rule or wide gap in it."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from statistics import median

from importers.paperwork.finding import notation
from importers.paperwork.recognition.text import Box, Page, Word, around

_BESIDE_A_FIGURE = re.compile(
    r"\b([km]w+h|kva\w*|kw|mus?|units?|lakhs?|rs|inr|cr|dr|hrs|to|x)\b", re.IGNORECASE
)
_DRAWN_RULE = re.compile(r"[|¦│║]+")
_FILLER = re.compile(r"[-=_.*+:;~'\"‘’“”─═┼]{3,}|[_.:;~'\"‘’“”]+|:-")


@dataclass(frozen=True, eq=False)
class Cell:
    words: tuple[Word, ...]
    line: int  # its index in the sheet's lines

    @cached_property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @cached_property
    def box(self) -> Box:
        return around(word.box for word in self.words)

    @cached_property
    def written(self) -> list[notation.Written]:
        return list(notation.values_in(self.text))

    @cached_property
    def is_value(self) -> bool:
        """Numbers or dates, with no words but their units."""
        if re.match(r"(?!Rs|INR)[A-Za-z]{2}", self.text, re.IGNORECASE) and not any(
            v.start == 0 for v in self.written
        ):
            return False
        rest = self.text
        for kind, start, end in reversed(self.written):
            if kind in ("number", "date", "month"):
                rest = rest[:start] + " " + rest[end:]
        return rest != self.text and not re.search("[A-Za-z]{2}", _BESIDE_A_FIGURE.sub("", rest))

    @cached_property
    def is_figure(self) -> bool:
        return self.is_value and all(value.kind == "number" for value in self.written)

    @cached_property
    def is_statement(self) -> bool:
        """It holds both a label and its value, so it labels nothing else."""
        return bool(re.search(r"[A-Za-z.)] ?: ?\S*\d", self.text))

    def words_between(self, start: int, end: int) -> list[Word]:
        found, at = [], 0
        for word in self.words:
            if at < end and at + len(word.text) > start:
                found.append(word)
            at += len(word.text) + 1
        return found


class Sheet:
    def __init__(self, page: Page) -> None:
        self.page = page
        self._upright = [rule for rule in page.rules if rule.height > rule.width]
        self._level = [rule for rule in page.rules if rule.height <= rule.width]
        lines = [_tidied(line) for line in page.lines]
        spaces = [
            gap
            for line in lines
            for one, other in pairwise(line)
            if one.text.isalpha() and other.text.isalpha() and (gap := _gap(one, other)) < 1
        ]
        # A typewriter's spaces are twice as wide as those of print.
        self._space = median(spaces) if spaces else 0.3
        self.lines: list[list[Cell]] = []
        for line in lines:
            if cells := [Cell(tuple(run), len(self.lines)) for run in self._runs(line)]:
                self.lines.append(cells)
        self.cells = [cell for line in self.lines for cell in line]
        self.figure_lines = {cell.line for cell in self.cells if cell.is_figure}
        self.columns: dict[Cell, list[Cell]] = {}  # the headings that have been found over each cell

    def _runs(self, line: list[Word]) -> list[list[Word]]:
        runs: list[list[Word]] = [[]]
        for word in line:
            if _DRAWN_RULE.fullmatch(word.text):
                runs.append([])
            elif not runs[-1]:
                runs[-1].append(word)
            elif self._are_apart(last := runs[-1][-1], word):
                runs.append([word])
            elif self._are_one_number(last, word):
                whole = Word(last.text + word.text, around((last.box, word.box)), is_sure=False)
                runs[-1][-1] = whole
            elif re.fullmatch(r"[\d.,]*\d \d[\d.,]*", f"{last.text} {word.text}") and len(runs[-1]) == 1:
                runs.append([word])
            else:
                runs[-1].append(word)
        return [run for run in runs if any(re.search("[A-Za-z0-9]", word.text) for word in run)]

    def _are_apart(self, one: Word, other: Word) -> bool:
        if _gap(one, other) > max(0.7, 1.7 * self._space):
            return True
        return any(
            one.box.centre < rule.centre < other.box.centre and rule.top < one.box.middle < rule.bottom
            for rule in self._upright
        )

    def _are_one_number(self, one: Word, other: Word) -> bool:
        """OCR puts spaces after commas, and some bills group their digits by spaces."""
        pair = f"{one.text} {other.text}"
        if self.page.is_scanned and re.fullmatch(r"[\d.,]*\d([.,] | [.,])\d[\d.,]*", pair):
            return not re.fullmatch(r"\d\d?, 20\d\d[.,]?", pair)
        return _gap(one, other) < 0.4 and bool(re.fullmatch(r"\d{1,7} \d{2,3}(\.\d+)?", pair))

    def frame(self, box: Box) -> Box:
        """The nearest rules on its four sides. Where there is none, that side is infinitely far."""
        xs = [rule.centre for rule in self._upright if rule.top < box.middle < rule.bottom]
        ys = [rule.middle for rule in self._level if rule.left < box.centre < rule.right]
        return Box(
            max((x for x in xs if x < box.centre), default=-math.inf),
            max((y for y in ys if y < box.middle), default=-math.inf),
            min((x for x in xs if x > box.centre), default=math.inf),
            min((y for y in ys if y > box.middle), default=math.inf),
        )

    @cached_property
    def frames(self) -> dict[Cell, Box]:
        return {cell: self.frame(cell.box) for cell in self.cells}

    def near(self, cell: Cell, lines: int) -> list[Cell]:
        """The cells of its own line, and of so many above and below."""
        return [c for line in self.lines[max(0, cell.line - lines) : cell.line + lines + 1] for c in line]


def _gap(one: Word, other: Word) -> float:
    return (other.box.left - one.box.right) / max(one.box.height, other.box.height, 1)


def _tidied(line: list[Word]) -> list[Word]:
    """Without leaders, or the second printing that makes type bold. A typed rule is a word of its own."""
    words: list[Word] = []
    for word in line:
        if (
            words
            and word.text == words[-1].text
            and word.box.shared_width(words[-1].box) > word.box.width / 2
        ):
            continue
        text, step = notation.with_plain_dashes(word.text), word.box.width / max(len(word.text), 1)
        for part in re.finditer(r"[|¦│║]+|\.{3,}|(?:(?!\.{3})[^|¦│║])+", text):
            left = word.box.left + step * part.start()
            box = word.box._replace(left=left, right=left + step * len(part[0]))
            if part[0] in (":", ":-") and words:
                words[-1] = replace(words[-1], text=words[-1].text + ":")
            if not _FILLER.fullmatch(part[0]):
                words.append(replace(word, text=part[0], box=box))
    return words
