"""Which cells label a value: those of its row, those over its column, and the headings above them."""

import math
import re
from collections.abc import Iterator

from importers.paperwork.finding.layout import Cell, Sheet
from importers.paperwork.finding.notation import normalised
from importers.paperwork.recognition.text import Box, around

_TALLEST_TABLE = 45  # lines


def are_aligned(one: Box, other: Box) -> bool:
    """Whether they stand in one column."""
    offsets = (one.left - other.left, one.right - other.right, one.centre - other.centre)
    return min(map(abs, offsets)) < 0.9 * one.height


def left_of(sheet: Sheet, cell: Cell) -> list[list[Cell]]:
    """Its row, nearest first. Each entry is the lines of one label, or one value."""
    frame, size = sheet.frames[cell], cell.box.height
    near = sheet.near(cell, 8)
    # Between two rules that hold no other figure, all that is written belongs to this row.
    is_ruled = frame.height < 5 * size and not any(
        other.is_value and other.line != cell.line and frame.top < other.box.middle < frame.bottom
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
        if is_level or is_in_band or is_spanning or _continues_label(sheet, other, cell):
            row.append(other)
    stacks: list[list[Cell]] = []
    for other in sorted(row, key=lambda other: -other.box.right):
        if stacks and any(other.box.shared_width(c.box) > 0 for c in stacks[-1]):
            stacks[-1].append(other)
        else:
            stacks.append([other])
    return [sorted(stack, key=lambda other: other.line) for stack in stacks]


def _continues_label(sheet: Sheet, other: Cell, cell: Cell) -> bool:
    """Whether `other` is the rest of a label that is too long for the line of `cell`."""
    if abs(other.line - cell.line) != 1 or any(c.is_value for c in sheet.lines[other.line]):
        return False
    level = next((c for c in sheet.lines[cell.line] if abs(c.box.left - other.box.left) < c.box.height), None)
    if not level or level is cell or -other.box.shared_height(level.box) > 0.6 * level.box.height:
        return False
    first, second = sorted((level, other), key=lambda c: c.line)
    return (
        first.box.width > 8 * first.box.height
        and bool(re.match(r"[a-z(\d]", second.text))
        and (first is level or not re.match(r"\(?\w{1,3}[.)]|\d|k[wv]", second.text, re.IGNORECASE))
    )


def over(sheet: Sheet, cell: Cell) -> list[Cell]:
    """The headings of its column, nearest first."""
    found: list[Cell] = []
    size, row, box = cell.box.height, sheet.lines[cell.line], cell.box
    top = box.top
    for line in reversed(sheet.lines[max(0, cell.line - _TALLEST_TABLE) : cell.line]):
        if top - max(other.box.bottom for other in line) > (1.8 if found else 2.6) * size:
            break
        top = min(other.box.top for other in line)
        above = _group_over(sheet, found[-1], line) if found else None
        above = above or _straight_over(sheet, cell, box, line, is_lenient=not found)
        if not above:
            continue
        if above.is_figure and not _is_column_number(above, line):
            if found or not are_aligned(above.box, cell.box):
                break
            if len(line) > len(row):  # a full row shows the columns better than a total's does
                cell, row = above, line
        elif above.is_statement and not found and len(line) <= 2:
            continue
        elif len(line) == 1 and row[0] is not cell and _is_title(sheet, above, row[0]):
            if found:
                break
        elif not above.is_figure:
            found.append(above)
            box = above.box if len(found) == 1 and above.box.shared_width(box) <= 0 else box
    return found


def _is_column_number(cell: Cell, line: list[Cell]) -> bool:
    return len(line) > 2 and all(re.match(r"\(?\d\b(?![.,]\d)", other.text) for other in line)


def _is_title(sheet: Sheet, cell: Cell, first_in_row: Cell) -> bool:
    left = sheet.frames[cell].left
    if left > first_in_row.box.right:
        return False
    return cell.box.left < first_in_row.box.right or cell.box.width > 16 * cell.box.height


def _straight_over(sheet: Sheet, cell: Cell, box: Box, line: list[Cell], *, is_lenient: bool) -> Cell | None:
    row, frame = sheet.lines[cell.line], sheet.frames[cell]
    for other in line:
        theirs = sheet.frames[other]
        is_alone = sum(theirs.left < c.box.centre < theirs.right for c in line) == 1
        is_boxed = sum(frame.left < c.box.centre < frame.right for c in row) == 1
        if is_alone and is_boxed and math.isfinite(theirs.width) and theirs.left < box.centre < theirs.right:
            return other
    nearest = max(line, key=lambda other: other.box.shared_width(box))
    is_heading = is_lenient and len(line) > 1 and not any(other.is_figure for other in line)
    if is_heading and len(line) == len(row) > 2:
        own = line[row.index(cell)]
        if own.box.shared_width(box) > -8 * box.height:
            return own
    if nearest.box.shared_width(box) > 0:
        return nearest
    if not is_heading:
        return None
    # A heading may be set to the left, over figures that are set to the right.
    before = max((c.box.right for c in row if c.box.right <= box.left), default=-math.inf)
    free = [other for other in line if before < other.box.left < box.left]
    return free[-1] if free and box.left - free[-1].box.right < 8 * box.height else None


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
    return groups[twins.index(heading)] if len(groups) == len(twins) else None


def stubs_over(sheet: Sheet, cell: Cell) -> list[Cell]:
    """Labels that are written once, at the left of several rows, where this row has a blank."""
    start = sheet.lines[cell.line][0].box
    around_it = [c for c in sheet.near(cell, 6) if c.box.right < start.left and not c.is_value]
    if between := [c for c in around_it if len(sheet.lines[c.line]) == 1]:
        return [min(between, key=lambda c: abs(c.box.middle - cell.box.middle))]
    in_rows = [c for c in around_it if c.line < cell.line and any(o.is_figure for o in sheet.lines[c.line])]
    return [c for c in in_rows if c.line == in_rows[-1].line]


def headings_over(sheet: Sheet, cell: Cell) -> Iterator[tuple[list[Cell], bool]]:
    """The short lines without figures above it, nearest first, and whether each heads its own table."""
    is_own, seen, top = True, 0, cell.box.top
    for line in reversed(sheet.lines[max(0, cell.line - _TALLEST_TABLE) : cell.line]):
        size = line[0].box.height
        is_own &= top - line[0].box.bottom < 3 * size
        top = line[0].box.top
        if any(other.is_figure for other in line):
            is_own &= not seen
        elif len(line) <= 2 or any(other.is_statement for other in line):
            yield line, is_own
            seen += len(line) == 1
            is_own &= not seen
