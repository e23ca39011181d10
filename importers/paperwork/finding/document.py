"""Some pages, and every value that is mentioned on them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from importers.paperwork.finding import labels, notation
from importers.paperwork.finding.layout import Cell, Sheet
from importers.paperwork.finding.notation import normalised
from importers.paperwork.recognition.text import Box, Place, Word, around
from importers.paperwork.results import Found
from phrases import _

_CLAUSE = re.compile(r";|(?<=[a-z)]{3})\. (?=[A-Z][a-z])|, | (?:and|while|whereas|against|of which) ")
_QUANTITY = re.compile(r"(?i)\d{3} ?([km]wh|units)\b")
_LONGEST_KEY = 200
_DIGITS = dict(zip("OolIS", "00115", strict=True))


@dataclass(frozen=True, eq=False)
class Mention:
    """A value where it is written. Its labels are normalised, and worked out when first asked for."""

    kind: str  # date, month, number or reference
    sheet: Sheet
    cell: Cell
    start: int
    end: int
    is_month_first: bool = False

    @cached_property
    def text(self) -> str:
        return self.cell.text[self.start : self.end]

    @cached_property
    def words(self) -> list[Word]:
        return self.cell.words_between(self.start, self.end)

    @cached_property
    def box(self) -> Box:
        return around(word.box for word in self.words)

    @property
    def place(self) -> Place:
        return self.sheet.page.place(self.box)

    @cached_property
    def is_sure(self) -> bool:
        """It is a PDF's own text, or every reading of the scan gave it."""
        return all(
            word.is_sure or (word.other_readings and all(self._is_in(text) for text in word.other_readings))
            for word in self.words
        )

    def _is_in(self, reading: str) -> bool:
        reading = notation.with_plain_dashes(reading)
        if self.kind != "reference":  # among digits, a letter that looks like one is that digit
            reading = re.sub(
                r"[OolIS](?=\d)|(?<=\d)[OolIS](?![a-zA-Z])", lambda letter: _DIGITS[letter[0]], reading
            )
        if len(self.words) > 1 and re.search(rf"(?<!\w){re.escape(reading)}(?!\w)", self.text):
            return reading in self.text.split()
        if self.kind == "date":
            return any(
                notation.date_from(reading[a:b]) == self.day for _kind, a, b in notation.values_in(reading)
            )
        return bool(re.search(rf"(?<!\w)(?<!\d[.,/-]){re.escape(self.text)}(?![.,/-]?\w)", reading))

    @cached_property
    def number(self) -> Decimal | None:
        return notation.number_from(self.text) if self.kind == "number" else None

    @cached_property
    def other_numbers(self) -> list[Decimal]:
        """What else a scanned number may be. Only arithmetic can choose one of these."""
        if not self.sheet.page.is_scanned:
            return []
        texts = [self.text, *(text for word in self.words for text in word.other_readings)]
        texts += [self.text.replace(".", ","), re.sub(r",(?=\d+$)", ".", self.text.replace(".", ","))]
        numbers = dict.fromkeys(map(notation.number_from, texts))
        return [number for number in numbers if number is not None and number != self.number]

    @cached_property
    def day(self) -> date | None:
        is_dated = self.kind in ("date", "month")
        return notation.date_from(self.text, is_month_first=self.is_month_first) if is_dated else None

    @cached_property
    def is_negative(self) -> bool:
        return bool(re.search(r"(^|[:=(] ?)-\)? ?$|\s-$", self.cell.text[: self.start]))

    @cached_property
    def before(self) -> str:
        """The words of its own clause that lead up to it. A sentence may begin on the line above."""
        text = self.cell.text[: self.start]
        if self.kind == "number" and "=" in text:  # the result of a sum has the sum's label
            text = re.sub(r"[-+x×*/=()\d.,\s]+=\s*$", "", text)
        others = [v.end for v in self.cell.written if v.end <= len(text) and self._ends_label(v)]
        text = text[max(others, default=0) :]
        if earlier := not others and self._sentence(-1):
            ends = [value.end for value in earlier.written if value.kind == "number"]
            text = f"{earlier.text[max(ends, default=0) :]} {text}"
        clauses = _CLAUSE.split(text) if others or earlier or len(self.cell.words) > 12 else [text]
        return normalised(clauses[-1])

    def _ends_label(self, value: notation.Written) -> bool:
        """A small number, or a date before a figure, is part of a label: "Zone 1", "as on 1.4.25"."""
        if value.kind == "number":
            return value.end - value.start > 2 or ":" in self.cell.text[: value.start]
        if value.kind == "code":
            return ":" in self.cell.text[: value.start]
        return value.kind != "time" and self.kind != "number"

    @cached_property
    def after(self) -> str:
        """The rest of its clause."""
        others = [v.start for v in self.cell.written if v.start >= self.end and v.kind == "number"]
        text = self.cell.text[self.end : min(others, default=None)]
        if not others and (later := self._sentence(1)):
            text += " " + re.split(r"\d", later.text)[0]
        return normalised(_CLAUSE.split(text)[0])

    def _sentence(self, step: int) -> Cell | None:
        """The line above or below, if one sentence runs over both."""
        index = self.cell.line + step
        for other in self.sheet.lines[index] if 0 <= index < len(self.sheet.lines) else ():
            first, second = (other, self.cell) if step < 0 else (self.cell, other)
            size = first.box.height
            is_close = (
                second.box.top - first.box.bottom < size and abs(first.box.left - second.box.left) < 3 * size
            )
            is_prose = sum(word.text.islower() for word in first.words) >= 5 and not first.text.endswith(".")
            is_fresh = re.match(r"[A-Z][^:\d]{0,30}(:|\bNo\b)|\d\d?[.)] ", second.text)
            if is_close and is_prose and not is_fresh and len(self.sheet.lines[second.line]) == 1:
                return other
        return None

    @cached_property
    def left(self) -> list[list[Cell]]:
        return labels.left_of(self.sheet, self.cell)

    @cached_property
    def above(self) -> list[Cell]:
        return labels.over(self.sheet, self.cell) if self.cell.is_value or not self.before else []

    @cached_property
    def has_own_label(self) -> bool:
        return not self.cell.is_value and bool(re.search("[a-z]{2}", self.before))

    @cached_property
    def _row(self) -> tuple[list[str], list[str]]:
        near: list[str] = []
        far, is_near = [], not self.has_own_label
        if (opening := re.match(r"([^\d:]{3,30})[:=]", self.cell.text)) and opening.end() < self.start:
            far.append(normalised(opening[1]))
        for stack in self.left:
            if any(cell.is_value for cell in stack):
                is_near &= not near
                continue
            is_of_another_panel = stack[0].is_statement or re.search(r" .*\d{4}", stack[0].text)
            is_near &= not (
                near and (is_of_another_panel or not labels.is_in_row(self.sheet, stack, self.cell))
            )
            (near if is_near else far).append(normalised(" ".join(cell.text for cell in stack)))
        far += [normalised(cell.text) for cell in labels.stubs_over(self.sheet, self.cell)]
        return near, far

    @cached_property
    def row(self) -> str:
        """What it is called in its own cell, or else by the nearest words to its left."""
        return self.before if self.has_own_label else " ".join([*reversed(self._row[0]), self.before]).strip()

    @property
    def outer_row(self) -> list[str]:
        """The words further left, which may belong to another table."""
        return self._row[1]

    @cached_property
    def column(self) -> str:
        return normalised(" ".join(cell.text for cell in reversed(self.above)))

    @cached_property
    def beside(self) -> str:
        """The label that comes just before it, with no other value between."""
        if self.has_own_label or not self.left or any(cell.is_value for cell in self.left[0]):
            return self.before
        return normalised(" ".join(cell.text for cell in self.left[0]) + " " + self.before)

    @cached_property
    def headings(self) -> list[tuple[list[Cell], bool]]:
        return list(labels.headings_over(self.sheet, self.cell))

    @cached_property
    def heading(self) -> str:
        """The lines that head its own table or block."""
        return normalised(" ".join(cell.text for cell in self._titles))

    @cached_property
    def title(self) -> str:
        """Its heading, without lines that state a figure or a date of their own."""
        return normalised(" ".join(c.text for c in self._titles if not re.search(r"\d{3}|\d[-./]\d", c.text)))

    @cached_property
    def _titles(self) -> list[Cell]:
        top = min((cell.line for cell in self.above), default=self.cell.line)
        first = max((cell.line for cell in self.above), default=self.cell.line)
        titles = (
            self.over_it(line)
            for line, is_own in self.headings
            if is_own
            and not top <= line[0].line <= first
            and (len(line) == 1 or not self._is_heading_of_group(line, first))
        )
        return [cell for cell in titles if cell not in self.above and not _QUANTITY.search(cell.text)]

    def _is_heading_of_group(self, line: list[Cell], first_heading: int) -> bool:
        """A line that heads some columns of the table says nothing of those to its left."""
        return line[0].box.left > self.box.right and 0 < first_heading - line[0].line <= 2

    def over_it(self, cells: list[Cell]) -> Cell:
        """Of some headings side by side, the one that it comes under."""
        return next((cell for cell in reversed(cells) if cell.box.left < self.box.right), cells[0])

    @cached_property
    def key(self) -> str:
        """Its labels, without the dates and figures that change from one document to the next."""
        row = self.row if self.kind == "number" else self.beside
        column = normalised(
            " ".join(c.text for c in reversed(self.above) if not re.fullmatch(r"\S*\d{3}\S*", c.text))
        )
        parts = [row, column if self.kind == "number" or not row else ""]
        changing = rf"\b({notation.MONTH_NAME}|\d\d+)\b"
        return " | ".join(" ".join(re.sub(changing, "", part).split()) for part in parts)[-_LONGEST_KEY:]

    def is_level_with(self, other: "Mention") -> bool:
        return self.sheet is other.sheet and self.box.shared_height(other.box) > 0.4 * self.box.height

    def is_in_column_of(self, other: "Mention") -> bool:
        return self.sheet is other.sheet and labels.are_aligned(self.cell.box, other.cell.box)

    def distance_to(self, other: "Mention") -> tuple[int, float]:
        across, down = self.box.centre - other.box.centre, self.box.middle - other.box.middle
        return abs(self.sheet.page.number - other.sheet.page.number), abs(across) + 4 * abs(down)


class Document:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self._keyed: dict[str, dict[str, list[Mention]]] = {}
        self.is_scanned = any(sheet.page.is_scanned for sheet in sheets)
        written = [(s, cell, value) for s in sheets for cell in s.cells for value in cell.written]
        dates = [cell.text[v.start : v.end] for _sheet, cell, v in written if v.kind == "date"]
        # The day comes first, unless only the other order makes every date a real one.
        is_month_first = not all(map(notation.date_from, dates)) and all(
            notation.date_from(text, is_month_first=True) for text in dates
        )
        mentions = [
            Mention(v.kind, sheet, cell, v.start, v.end, is_month_first) for sheet, cell, v in written
        ]
        self.numbers = [
            m for m in mentions if m.kind == "number" and (m.number is not None or m.other_numbers)
        ]
        self.dates = [m for m in mentions if m.kind == "date" and m.day]
        self.months = [m for m in mentions if m.kind == "month" and m.day]

    @cached_property
    def references(self) -> list[Mention]:
        """Whatever could be the number of a document, an account or a meter."""
        return [
            mention for sheet in self.sheets for cell in sheet.cells for mention in _references(sheet, cell)
        ]

    @cached_property
    def words(self) -> str:
        """All of it, normalised."""
        return normalised(" ".join(cell.text for sheet in self.sheets for cell in sheet.cells))

    def label_of(self, mention: Mention) -> str:
        """Its key. Where several values share one, it says which of how many this is."""
        twins = self._by_key(mention.kind)[mention.key]
        return mention.key if len(twins) == 1 else f"{mention.key} | {twins.index(mention) + 1}/{len(twins)}"

    def _by_key(self, kind: str) -> dict[str, list[Mention]]:
        if kind not in self._keyed:
            self._keyed[kind] = defaultdict(list)
            written = {"number": self.numbers, "date": self.dates, "month": self.months}
            for mention in written.get(kind) or self.references:
                self._keyed[kind][mention.key].append(mention)
        return self._keyed[kind]

    def found(self, mention: Mention, value: str, unit: str = "", working: str = "") -> Found:
        working = working or _('The document states "{text}".').format(text=mention.text)
        return Found(value, unit, mention.place, self.label_of(mention), working)


_REFERENCE = re.compile(
    r"[A-Za-z\d]+(?:(?: ?/ ?|[-_&]|(?<=\d)\.(?=\d)| -(?=\w)|(?<=\w)- )[A-Za-z\d]+|\([A-Z\d]+\)[A-Z\d]*)*"
)


_SERIES = re.compile(r"(?:^|[:.#] )(?!NO|ID|DT|OF|RS|REF|JMR|BILL)([A-Z]{2,4}) $")  # as in "INV 1042"


def _references(sheet: Sheet, cell: Cell) -> Iterator[Mention]:
    dates = {(value.start, value.end) for value in cell.written if value.kind in ("date", "time")}
    for match in _REFERENCE.finditer(cell.text):
        start, end = match.span()
        start += len(label[0]) if (label := re.match(r"(?i)(no|number)- ?", match[0])) else 0
        if series := _SERIES.search(cell.text[:start]):
            start = series.start(1) if match[0][0].isdigit() else start
        # In "1042 / 05-09-2025", the date is no part of the number.
        end = min((a for a, b in dates if start < a < end <= b), default=end)
        end = start + len(cell.text[start:end].rstrip(" /-"))
        is_in_date = any(a <= start < b and end <= b for a, b in dates)
        is_in_figure = re.match(r",\d", cell.text[end:]) or re.search(r"\d,$", cell.text[:start])
        is_in_date |= any(start < a < end for a, _b in dates) and " " in cell.text[start:end]
        if re.search(r"\d", cell.text[start:end]) and not is_in_date and not is_in_figure:
            yield Mention("reference", sheet, cell, start, end)
