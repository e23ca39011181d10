"""Which cells label a value: those of its row, those over its column, and the headings above them."""

import math
import re
from collections.abc import Iterator

from importers.paperwork.finding.layout import Cell, Sheet
from importers.paperwork.finding.notation import normalised
from importers.paperwork.recognition.text import Box, around

_TALLEST_TABLE = 45  # lines
_BLANK = re.compile(r"(?i)nil|n[./]?a\.?|[a-z]")


def are_aligned(one: Box, other: Box) -> bool:
    """Whether they stand in one column."""
    offsets = (one.left - other.left, one.right - other.right, one.centre - other.centre)
    return min(map(abs, offsets)) < 0.9 * one.height


def left_of(sheet: Sheet, cell: Cell) -> list[list[Cell]]:
    """Its row, nearest first. Each entry is the lines of one label, or one value."""
    frame, size = sheet.frames[cell], cell.box.height
    near = sheet.near(cell, 8 if frame.height < 5 * size else 2)
    # Between two rules that hold nothing else in its column, all that is written belongs to this row.
    is_ruled = frame.height < 5 * size and not any(
        other.line != cell.line and frame.top < other.box.middle < frame.bottom
        for other in near
        if other.box.shared_width(cell.box) > 0
    )
    row = []
    for other in near:
        if other.box.right > cell.box.left + 0.5 * size or other is cell:
            continue
        theirs = sheet.frames[other]
        is_level = other.box.shared_height(cell.box) > (0.5 if other.is_value else 0.2) * size
        is_in_band = is_ruled and abs(theirs.top - frame.top) + abs(theirs.bottom - frame.bottom) < size
        is_spanning = (
            is_ruled
            and theirs.top - size / 2 < frame.top < frame.bottom < theirs.bottom + size / 2
            and theirs.height < 20 * size
            and sum(sheet.frames[c] == theirs for c in near) <= 3
        )
        if is_level or is_in_band or is_spanning:
            row.append(other)
    for part in [other for other in row if not other.is_value]:
        row += [c for step in (-1, 1) for c in _rest_of_label(sheet, part, cell, step) if c not in row]
    stacks: list[list[Cell]] = []
    for other in sorted(row, key=lambda other: -other.box.right):
        if stacks and any(other.box.shared_width(c.box) > 0 for c in stacks[-1]):
            stacks[-1].append(other)
        else:
            stacks.append([other])
    return [sorted(stack, key=lambda other: other.line) for stack in stacks]


def is_in_row(sheet: Sheet, stack: list[Cell], cell: Cell) -> bool:
    """Whether a label is squarely level with the cell, or ruled into its row, unlike a side panel's."""
    frame, theirs = sheet.frames[cell], sheet.frames[stack[0]]
    if math.isfinite(theirs.height) and theirs.top < frame.top + 5 and frame.bottom - 5 < theirs.bottom:
        return True
    middles = [around(other.box for other in stack).middle, *(other.box.middle for other in stack)]
    return min(abs(middle - cell.box.middle) for middle in middles) < 0.2 * cell.box.height


def _rest_of_label(sheet: Sheet, part: Cell, cell: Cell, step: int) -> Iterator[Cell]:
    """The lines below or above, where a label is too long for one and no rules show its extent."""
    while 0 <= part.line + step < len(sheet.lines):
        line = sheet.lines[part.line + step]
        other = next(
            (c for c in line if c.box.shared_width(part.box) > 0 and c.box.right < cell.box.left), None
        )
        if not other or any(c.is_value and c.box.left > other.box.left and c is not cell for c in line):
            return
        first, second = (part, other) if step > 0 else (other, part)
        is_close = second.box.top - first.box.bottom < 0.6 * first.box.height
        is_run_on = re.match(r"(?!k[WwVv]|\(?[a-z]{1,3}[.)] )[a-z(]", second.text) or re.search(
            r"\b(the|of|to|from|by|in|at|for|as)$", first.text
        )
        if not (is_close and is_run_on and first.box.width > 6 * first.box.height):
            return
        yield (part := other)


def over(sheet: Sheet, cell: Cell) -> list[Cell]:
    """The headings of its column, nearest first."""
    if cell not in sheet.columns:
        if _has_captions_under(sheet, cell.line):
            sheet.columns[cell] = [sheet.lines[cell.line + 1][sheet.lines[cell.line].index(cell)]]
        else:
            sheet.columns[cell] = _over(sheet, cell)
    return sheet.columns[cell]


def _has_captions_under(sheet: Sheet, index: int) -> bool:
    """Whether its values are named below, as on cards: lines alternate, from values down to captions."""
    lines = sheet.lines

    def are_values(at: int) -> bool:
        return 0 <= at < len(lines) and all(
            c.is_value or re.fullmatch(r"\S*\d{3}\S*", c.text) for c in lines[at]
        )

    def is_named_by(at: int, other: int) -> bool:
        if not (are_values(at) and 0 <= other < len(lines) and len(lines[at]) == len(lines[other])):
            return False
        return gap_under(min(at, other)) < 1.5 and all(
            are_aligned(caption.box, cell.box)
            and len(caption.words) < 7
            and not re.search(r"\d", caption.text)
            for cell, caption in zip(lines[at], lines[other], strict=True)
        )

    def gap_under(at: int) -> float:
        return (lines[at + 1][0].box.top - lines[at][0].box.bottom) / max(lines[at][0].box.height, 1)

    if not is_named_by(index, index + 1):
        return False
    first = last = index
    while is_named_by(first - 2, first - 1):
        first -= 2
    while is_named_by(last + 2, last + 3):
        last += 2
    above = lines[first - 1] if first else []
    is_headed = len(above) >= len(lines[first]) and not any(cell.is_statement for cell in above)
    if is_headed and gap_under(first - 1) < gap_under(first) + 0.8:
        return False
    return not is_named_by(last + 2, last + 1)


def _over(sheet: Sheet, cell: Cell) -> list[Cell]:
    size, row, top = cell.box.height, sheet.lines[cell.line], cell.box.top
    for line in reversed(sheet.lines[max(0, cell.line - _TALLEST_TABLE) : cell.line]):
        gap = top - max(other.box.bottom for other in line)
        if gap > 2.8 * size:
            break
        top = min(other.box.top for other in line)
        if not (above := _straight_over(sheet, cell, cell.box, line, is_lenient=True)):
            continue
        if above.is_figure:
            if _is_column_number(line):
                continue
            if not are_aligned(above.box, cell.box) and not _share_a_column(sheet, above, cell):
                break
            if len(line) >= len(row) > 1 and above in sheet.columns:
                return sheet.columns[above]
            if len(line) > len(row):  # a full row shows the columns better than a total's does
                cell, row = above, line
        elif _BLANK.fullmatch(above.text) or (above.is_statement and len(line) <= 2):
            continue
        elif _is_in_a_pair(above, line):
            break
        elif len(line) == 1 and row[0] is cell:
            is_caption = len(above.words) < 9 and not above.is_value and gap < 1.5 * size
            return [above] if is_caption else []
        elif len(line) > 1 or not _is_title(sheet, above, row[0]):
            return [above, *_upper_headings(sheet, above, cell, gap)]
    return []


def _is_in_a_pair(cell: Cell, line: list[Cell]) -> bool:
    """Whether it is a label with its value beside it, or that value, and so heads nothing."""
    index = line.index(cell)
    before, after = line[max(index - 1, 0)], line[min(index + 1, len(line) - 1)]
    if after is not cell and (after.is_figure or (cell.text.endswith(":") and not after.text.endswith(":"))):
        return not cell.is_value
    return before is not cell and before.text.endswith(":") and not cell.text.endswith(":")


def _upper_headings(sheet: Sheet, heading: Cell, cell: Cell, gap_under: float) -> Iterator[Cell]:
    """The other lines of a heading, and the headings of its group, as far as the top of the table."""
    size, lowest, first_in_row = cell.box.height, heading, sheet.lines[cell.line][0]
    box, top = around((heading.box, cell.box)), heading.box.top
    for line in reversed(sheet.lines[max(0, heading.line - 7) : heading.line]):
        frame, gap = sheet.frames[heading], top - max(other.box.bottom for other in line)
        is_boxed = math.isfinite(frame.width) and frame.height < 8 * size
        above = _straight_over(sheet, cell, box, line, is_lenient=False)
        if not (above and is_boxed):
            above = _group_over(sheet, lowest, line) or above
        top = min(other.box.top for other in line)
        if is_boxed and above:
            theirs = sheet.frames[above]
            is_touching = theirs.bottom > frame.top - size / 3 and theirs.height < 8 * size
            is_over_it = theirs.left - size / 2 < frame.left and frame.right < theirs.right + size / 2
            if not (is_touching and is_over_it):
                return
        elif gap > min(max(gap_under + 0.35 * size, 0.6 * size), 1.8 * size):
            return
        is_own_box = is_boxed and above is not None and sheet.frames[above].bottom > heading.box.middle
        is_card = (
            is_boxed
            and sheet.frames[lowest].bottom > cell.box.middle > sheet.frames[lowest].bottom - 3 * size
        )
        if not is_own_box and (is_card or not _is_of_headings(line)):
            return
        if (
            above
            and not is_own_box
            and len(line) == 1
            and first_in_row is not cell
            and _is_title(sheet, above, first_in_row)
        ):
            return
        if (
            not above
            and len(line) == 1
            and gap > 0.2 * size
            and line[0].box.left < first_in_row.box.right
            and not is_boxed
        ):
            return
        if above and not above.is_figure:
            heading = above
            yield above


def _is_of_headings(line: list[Cell]) -> bool:
    """Not if it has labels with their values. A row of dates or of meters' numbers may lie among headings."""
    if all(cell.is_value for cell in line[1:]) and len(line) > 2:
        return not any("." in cell.text and cell.is_figure for cell in line)
    return not any(
        cell.is_value
        or len(cell.words) > 8
        or (":" in cell.text and not re.search(r"(?i)meter|\d:\d", cell.text))
        for cell in line
    )


def _share_a_column(sheet: Sheet, one: Cell, other: Cell) -> bool:
    a, b = sheet.frames[one], sheet.frames[other]
    return abs(a.left - b.left) + abs(a.right - b.right) < one.box.height


def _is_column_number(line: list[Cell]) -> bool:
    return len(line) > 2 and all(re.match(r"\(?\d\b(?![.,]\d)", cell.text) for cell in line)


def _is_title(sheet: Sheet, cell: Cell, first_in_row: Cell) -> bool:
    """Whether a cell that is alone on its line heads all the columns, and not one."""
    frame = sheet.frames[cell]
    if frame.left > first_in_row.box.right:
        return False
    spans_rules = (
        math.isfinite(frame.width) and sheet.frames[first_in_row].right < frame.right - cell.box.height
    )
    return spans_rules or cell.box.left < first_in_row.box.right or cell.box.width > 16 * cell.box.height


def _straight_over(sheet: Sheet, cell: Cell, box: Box, line: list[Cell], *, is_lenient: bool) -> Cell | None:
    row, frame = sheet.lines[cell.line], sheet.frames[cell]
    for other in line:
        theirs = sheet.frames[other]
        is_alone = sum(theirs.left < c.box.centre < theirs.right for c in line) == 1
        is_boxed = sum(frame.left < c.box.centre < frame.right for c in row) == 1
        if is_alone and is_boxed and math.isfinite(theirs.width) and theirs.left < box.centre < theirs.right:
            return other
    nearest = max(line, key=lambda other: other.box.shared_width(box))
    if nearest.box.shared_width(box) > 0:
        return nearest
    is_heading = is_lenient and len(line) > 1 and not any(other.is_figure for other in line)
    if is_heading and len(line) == len(row) > 1:
        index = row.index(cell)
        own = line[index]
        after = row[index - 1].box.right if index else -math.inf
        until = row[index + 1].box.left if index + 1 < len(row) else math.inf
        if own.box.right > after and own.box.left < until:
            return own
    if not is_heading:
        return None
    # A heading may be set to the left, over figures that are set to the right.
    before = max((c.box.right for c in row if c.box.right <= box.left), default=-math.inf)
    free = [other for other in line if before < other.box.left < box.left]
    return free[-1] if free and box.left - free[-1].box.right < 16 * box.height else None


def _group_over(sheet: Sheet, heading: Cell, line: list[Cell]) -> Cell | None:
    """Where headings repeat, as in Export, Import, Export, Import, the line above tells them apart."""
    headings = sheet.lines[heading.line]
    texts = [normalised(other.text) for other in headings]
    repeated = [other for other, text in zip(headings, texts, strict=True) if texts.count(text) > 1]
    twins = [other for other in repeated if normalised(other.text) == normalised(heading.text)]
    if not twins or any(other.is_figure for other in line):
        return None
    span = around(other.box for other in repeated)
    groups = [other for other in line if other.box.shared_width(span) > -heading.box.height]
    if len(groups) == len(twins):
        return groups[twins.index(heading)]
    return None


def stubs_over(sheet: Sheet, cell: Cell) -> list[Cell]:
    """Labels that are written once, at the left of several rows, where this row has a blank."""
    start = sheet.lines[cell.line][0].box
    around_it = [c for c in sheet.near(cell, 6) if c.box.right < start.left and not c.is_value]
    if between := [c for c in around_it if len(sheet.lines[c.line]) == 1 and len(c.words) < 5]:
        return [min(between, key=lambda c: abs(c.box.middle - cell.box.middle))]
    in_rows = [c for c in around_it if c.line < cell.line and c.line in sheet.figure_lines]
    return [c for c in in_rows if c.line == in_rows[-1].line]


def headings_over(sheet: Sheet, cell: Cell) -> Iterator[tuple[list[Cell], bool]]:
    """The short lines without figures above it, nearest first, and whether each heads its own table."""
    is_own, seen, top = True, 0, cell.box.top
    for line in reversed(sheet.lines[max(0, cell.line - _TALLEST_TABLE) : cell.line]):
        size = line[0].box.height
        is_own &= top - line[0].box.bottom < 3 * size
        top = line[0].box.top
        if line[0].line in sheet.figure_lines:
            is_own &= not seen
        elif len(line) <= 2 or any(other.is_statement for other in line):
            yield line, is_own
            seen += len(line) == 1
            is_own &= not seen
