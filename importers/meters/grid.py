"""A whole table, kept by columns so that any of them can be gone through again quickly."""

import weakref
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from functools import wraps
from itertools import count
from tempfile import SpooledTemporaryFile
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

from importers.errors import FileRefused, Problem
from importers.rows import Row, RowBatch
from phrases import _

Array = NDArray[Any]
P = ParamSpec("P")
T = TypeVar("T")

MOST_COLUMNS = 5000
_CELLS_IN_PAGE = 40_000
_LEAST_ROWS_IN_PAGE = 300
_FEWEST_IN_BLOCK, _MOST_KEYS = 2000, 50_000
_MOST_TEXTS = 50_000
_BYTES_IN_MEMORY = 4 << 20


class Grid:
    """A row's place counts from 0. A page is some rows of one column, as one text with a line for each."""

    def __init__(self, batches: Iterable[RowBatch], on_page: Callable[[], None] = lambda: None) -> None:
        self.height = self.width = 0
        self.origins: Array | None = None  # each row's number in the file, if the table was set out anew
        self.memo: dict[Hashable, Any] = {}
        self._store = SpooledTemporaryFile(_BYTES_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, self._store.close)
        self._starts = [0]  # of each page, and of the one to come
        self._offsets: list[Array] = []
        self._open: tuple[int, dict[int, list[str]]] = -1, {}
        widths, heights, waiting = [], [], []
        for batch in batches:
            if batch.width > MOST_COLUMNS:
                message = _("The file has more than {most:,} columns. Keep only those needed.")
                raise FileRefused(Problem(message.format(most=MOST_COLUMNS)))
            widths.append(batch.width)
            heights.append(batch.height)
            waiting.append((batch.height, [_lines(batch.column(at)) for at in range(batch.width)]))
            self.height, self.width = self.height + batch.height, max(self.width, batch.width)
            if self.height - self._starts[-1] >= max(
                _LEAST_ROWS_IN_PAGE, _CELLS_IN_PAGE // (self.width or 1)
            ):
                self._keep(waiting)
                on_page()
        if waiting:
            self._keep(waiting)
        self.widths = np.repeat(np.array(widths, np.int16), heights)

    def _keep(self, waiting: list[tuple[int, list[str]]]) -> None:
        offsets = [self._store.tell()]
        for at in range(max(len(texts) for __, texts in waiting)):
            page = "\n".join(texts[at] if at < len(texts) else "\n" * (rows - 1) for rows, texts in waiting)
            offsets.append(offsets[-1] + self._store.write(page.encode(errors="replace")))
        self._offsets.append(np.array(offsets))
        self._starts.append(self.height)
        waiting.clear()

    def _page(self, page: int, at: int) -> str:
        offsets = self._offsets[page]
        if at + 1 >= len(offsets):
            return "\n" * (self._starts[page + 1] - self._starts[page] - 1)
        self._store.seek(offsets[at])
        return self._store.read(offsets[at + 1] - offsets[at]).decode()

    def pages(self, at: int) -> Iterator[tuple[int, str]]:
        """Each with the place of its first row."""
        return ((start, self._page(page, at)) for page, start in enumerate(self._starts[:-1]))

    def cell(self, place: int, at: int) -> str:
        page = bisect_right(self._starts, place) - 1
        if self._open[0] != page:
            self._open = page, {}
        if at not in self._open[1]:
            self._open[1][at] = self._page(page, at).split("\n")
        return self._open[1][at][place - self._starts[page]]

    def row(self, place: int) -> Row:
        return [self.cell(place, at) for at in range(self.width)]

    def numbers(self, places: Array) -> Array:
        return places + 1 if self.origins is None else self.origins[places]

    def number(self, place: int) -> int:
        return int(place + 1 if self.origins is None else self.origins[place])

    def among(self, numbers: Collection[int]) -> Array:
        """Marks the rows that have these numbers."""
        if not numbers:
            return np.zeros(self.height, bool)
        return np.isin(self.numbers(np.arange(self.height)), list(numbers))

    def problem(self, place: int, column: tuple[int, str], fault: str, option: str | None = None) -> Problem:
        return Problem.in_cell(self.number(place), column[1], self.cell(place, column[0]), fault, option)


def _lines(cells: list[str]) -> str:
    text = "\n".join(cells)
    return text if text.count("\n") < len(cells) else "\n".join(cell.replace("\n", " ") for cell in cells)


def once(work: Callable[Concatenate[Grid, P], T]) -> Callable[Concatenate[Grid, P], T]:
    """Keeps the result with the grid, since proposing and reading need much the same."""

    @wraps(work)
    def remembered(grid: Grid, /, *arguments: P.args, **named: P.kwargs) -> T:
        key = work, arguments, *named.items()
        if key not in grid.memo:
            grid.memo[key] = work(grid, *arguments, **named)
        result: T = grid.memo[key]
        return result

    return remembered


class Coded(NamedTuple):
    """A column as its different texts, and for each row which of them it has."""

    codes: Array
    texts: list[str]

    def each(self, of_text: Callable[[str], object], dtype: type = bool) -> Array:
        """For every row, though worked out once for each text."""
        found: Array = np.array([of_text(text) for text in self.texts], dtype)[self.codes]
        return found

    def used(self, rows: Array) -> dict[str, int]:
        """The texts of these rows, each with the first place that has it, in the file's order."""
        firsts = np.full(len(self.texts), len(self.codes), np.int32)
        places = np.flatnonzero(rows).astype(np.int32)
        np.minimum.at(firsts, self.codes[places], places)
        return {
            self.texts[code]: int(firsts[code]) for code in np.argsort(firsts) if firsts[code] < len(rows)
        }

    def filled_down(self, gaps: Array) -> "Coded":
        """A date or a label is often written once, in a cell merged down its rows."""
        if not gaps.any():
            return self
        return Coded(self.codes[np.maximum.accumulate(np.where(gaps, 0, np.arange(len(gaps))))], self.texts)


class Coder:
    def __init__(self) -> None:
        self.known: defaultdict[str, int] = defaultdict(count().__next__)
        self._codes: list[Array] = []

    def add(self, cells: Sequence[str]) -> None:
        codes = np.fromiter(map(self.known.__getitem__, cells), np.int32, len(cells))
        self._codes.append(codes.astype(np.min_scalar_type(len(self.known))))

    def add_block(self, block: Array) -> None:
        """Dates and times vary in only a few characters, so each different one is found with no search."""
        keys, size = np.zeros(len(block), np.int64), 1
        for signs in np.ascontiguousarray(block.T):
            lowest = signs.min()
            if (spread := int(signs.max() - lowest) + 1) > 1:
                keys, size = keys * spread + (signs - lowest), size * spread
            if size > _MOST_KEYS:
                found, keys = np.unique(keys, return_inverse=True)
                size = len(found)
        rows = np.full(size, -1, np.int32)
        rows[keys] = np.arange(len(keys))
        texts = np.ascontiguousarray(block[rows[rows >= 0]]).view(f"S{block.shape[1]}").ravel().astype(str)
        self.add(texts.tolist())
        self._codes[-1] = self._codes[-1][(np.cumsum(rows >= 0) - 1)[keys]]

    def done(self) -> Coded:
        return Coded(np.concatenate(self._codes), list(self.known))


@once
def coded(grid: Grid, at: int) -> Coded:
    coder = Coder()
    for __, page in grid.pages(at):
        if (block := as_block(page)) is None:
            coder.add(page.split("\n"))
        else:
            coder.add_block(block)
    return coder.done()


def as_block(page: str) -> Array | None:
    """A row of characters for each cell, if there are many cells, all plain and of one length."""
    width = page.find("\n") + 1
    if width < 2 or len(page) < _FEWEST_IN_BLOCK * width or (len(page) + 1) % width:
        return None
    if not page.isascii() or "\0" in page or page.count("\n") != len(page) // width:
        return None
    block = np.frombuffer(f"{page}\n".encode(), np.uint8).reshape(-1, width)
    return block[:, :-1] if (block[:, -1] == ord("\n")).all() else None


def combined(parts: Sequence[Coded], text_of: Callable[..., str]) -> Coded:
    """The one text that several columns make in each row."""
    codes, cells = parts[0].codes, [(text,) for text in parts[0].texts]
    texts: Sequence[tuple[str, ...]] = cells
    for part in parts[1:]:
        size = len(part.texts)
        pairs, codes = np.unique(codes.astype(np.int64) * size + part.codes, return_inverse=True)
        texts = [(*texts[pair // size], part.texts[pair % size]) for pair in pairs.tolist()]
    coder = Coder()
    coder.add([text_of(*each) for each in texts])
    merged = coder.done()
    return Coded(merged.codes[codes], merged.texts)


@once
def filled(grid: Grid, at: int) -> Array:
    """Marks the rows that have anything in this column."""
    marks = np.zeros(grid.height, bool)
    for start, page in grid.pages(at):
        if page.strip():
            cells = page.split("\n")
            marks[start : start + len(cells)] = np.fromiter(map(bool, map(str.strip, cells)), bool)
    return marks


@once
def has_few_texts(grid: Grid, at: int) -> bool:
    """Few enough to be kept, as a column of free remarks or of rows' own numbers may not have."""
    seen: set[str] = set()
    for __, page in grid.pages(at):
        seen.update(page.split("\n"))
        if len(seen) > _MOST_TEXTS:
            return False
    return True


def found_in(grid: Grid, at: int, signs: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The cells that have any of these lower-case texts, each with its place."""
    for start, page in grid.pages(at):
        if any(map(page.lower().__contains__, signs)):
            for place, cell in enumerate(page.split("\n"), start):
                if any(map(cell.lower().__contains__, signs)):
                    yield place, cell
