"""A value as an entry in a form or a table, with only the nearest words that name it."""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from importers.paperwork.finding.document import Mention
from importers.paperwork.finding.layout import Cell
from importers.paperwork.finding.notation import normalised

# A figure that a label may hold: "at 15 °C", "m3", "1." before it.
_IN_A_LABEL = re.compile(
    r"(?i)\b(15|20|29\.5|30) ?(°|deg|o?c\b)|(@|\bat) ?15(?![\d.,])|m[3³]|^\(?\d{1,2}[.)] "
)
_NAMES_A_VALUE = re.compile(
    r"\b(no|number|id|dated?|dt|on|due|by|till|until|upto|valid|class|accuracy|s n|serial|sn)\b"
)


def is_label(cell: Cell) -> bool:
    return not re.search(r"\d", _IN_A_LABEL.sub("", cell.text))


def is_data(cell: Cell) -> bool:
    """It starts with a figure or a date."""
    return bool(re.match(r"[-+±(₹ ]*\.?\d", cell.text)) and not is_label(cell)


@dataclass(frozen=True, eq=False)
class Entry:
    """Its labels are as printed, except for `caption`."""

    mention: Mention

    @property
    def line(self) -> list[Cell]:
        return self.mention.sheet.lines[self.mention.cell.line]

    @property
    def to_the_left(self) -> list[Cell]:
        return self.line[: self.line.index(self.mention.cell)]

    @property
    def to_the_right(self) -> list[Cell]:
        return self.line[self.line.index(self.mention.cell) + 1 :]

    @property
    def before(self) -> str:
        return self.mention.cell.text[: self.mention.start]

    @property
    def after(self) -> str:
        return self.mention.cell.text[self.mention.end :]

    @cached_property
    def own_label(self) -> str:
        """The words before it in its cell, since the last value."""
        text = _IN_A_LABEL.sub(lambda match: re.sub(r"\d", "#", match[0]), self.before)
        start = max((match.end() for match in re.finditer(r"\d\S*", text)), default=0)
        words = re.sub(r"(?i)\b(rs|inr)\b", "", self.before[start:])
        return self.before[start:] if re.search("[A-Za-z]{2}|S/N", words) else ""

    @cached_property
    def row_labels(self) -> list[Cell]:
        """The nearest run of labels to its left."""
        found: list[Cell] = []
        for cell in reversed(self.to_the_left):
            if is_label(cell):
                found.insert(0, cell)
            elif found or not (is_data(cell) or len(cell.words) == 1):
                break
        return found

    @property
    def row(self) -> str:
        return self.own_label or " ".join([*(cell.text for cell in self.row_labels), self.before]).strip()

    @cached_property
    def headings(self) -> list[Cell]:
        """The lines of its column's heading, lowest first."""
        found: list[Cell] = []
        for cell in () if self.own_label else self.mention.above:
            line = self.mention.sheet.lines[cell.line]
            is_heading = is_label(cell) and not any(map(is_data, line))
            if found and not (is_heading and found[-1].box.top - cell.box.bottom < 0.9 * cell.box.height):
                break
            if is_heading:
                found.append(cell)
        is_another_table = found and len(self.line) == 2 < len(self.mention.sheet.lines[found[0].line]) - 1
        return [] if is_another_table and self.row_labels else found

    @property
    def column(self) -> str:
        return " ".join(cell.text for cell in reversed(self.headings))

    @cached_property
    def caption_above(self) -> Cell | None:
        """The label just over it, unless the one before it plainly names it."""
        if self.own_label or _NAMES_A_VALUE.search(normalised(self._beside)):
            return None
        own = self.mention.cell
        for cell in self.headings[:1]:
            between = (c for line in self.mention.sheet.lines[cell.line + 1 : own.line] for c in line)
            if own.line - cell.line <= 2 and not any(c.box.shared_width(cell.box) > 0 for c in between):
                return cell
        return None

    @property
    def _beside(self) -> str:
        is_next = self.row_labels and self.row_labels[-1] is self.to_the_left[-1]
        if is_next and re.fullmatch(r"(?i)(on|no)?\W*", self.own_label):  # a scan may cut a label in two
            return f"{self.row_labels[-1].text} {self.own_label}"
        return self.own_label

    @cached_property
    def caption(self) -> str:
        """What a date or a reference is called, normalised."""
        if above := self.caption_above:
            frames = self.mention.sheet.frames
            is_wrapped = len(self.headings) > 1 and len(above.words) == 1
            is_wrapped = is_wrapped and frames[self.headings[1]].bottom == frames[above].bottom
            return normalised(f"{self.headings[1].text if is_wrapped else ''} {above.text}")
        return normalised(self._beside or self.row or self.mention.before)


def agreed(entries: Sequence[Entry], value: Callable[[Entry], Hashable]) -> Entry | None:
    """One that is sure, if all give the same."""
    is_one = len(set(map(value, entries))) == 1
    return next((entry for entry in entries if is_one and entry.mention.is_sure), None)
