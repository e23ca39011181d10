"""Showing a meter file: its grid with each column's part, its columns of values, or some of its rows."""

from functools import partial
from itertools import islice
from typing import BinaryIO

import numpy as np

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import CellContent
from importers.meters.doubts.cumulative import looks_like_register
from importers.meters.grid import Grid, has_few_texts
from importers.meters.mapping import Calendar, Column, Selection, Shape
from importers.meters.options import Options
from importers.meters.proposer import Proposer
from importers.meters.proposing import labels
from importers.meters.proposing.columns import called, candidates, no_energy_in, weights_among
from importers.meters.proposing.header import Heading, find_header
from importers.meters.proposing.shapes import find_shape
from importers.meters.proposing.timing import date_sources, form_of_times, name_of
from importers.meters.proposing.units import unit_of
from importers.meters.reading.series import chosen_rows, in_order, labels_of
from importers.meters.reading.times import placed, times_of
from importers.meters.results import Direction, EnergyColumn, Excerpt, GridColumn, GridRow, Part, Survey
from importers.meters.sheet import holds_readings, open_sheet, sheets_of
from importers.rows import in_batches
from importers.tables import open_table
from importers.text import excerpt as shortened
from importers.text import tidy

SAMPLES = 3
_FIRST_ROWS = 12
_MOST_LABELS, _MOST_COLUMNS = 200, 2000


def survey(
    file: BinaryIO, sheet: str | None = None, quantity: str | None = None, intensive: bool = False
) -> Survey:
    """The columns that could hold what is sought, as in `Options`."""
    sought = Options(quantity=quantity, intensive=intensive).sought
    sheets = sheets_of(file, sought)
    if not sheet and len(sheets) > 1:
        return Survey([], sheets, None)
    options = Options(sheet=sheet or next(iter(sheets), None), quantity=quantity, intensive=intensive)
    proposer = Proposer(open_sheet(file, options), options)
    proposer.lay_out()
    headings = proposer.others
    if not (found := candidates(headings)):
        raise FileRefused(no_energy_in(headings, sought))
    columns = [_column(each, headings) for each in found]
    weights = [each.name for each in weights_among(headings)] if intensive else []
    return Survey(_by_label(proposer, found, columns), sheets, proposer.sheet.name, weights)


def _column(heading: Heading, headings: list[Heading]) -> EnergyColumn:
    unit = unit_of(heading, headings)
    is_register = not (heading.sought.is_intensive or (unit and unit.is_power)) and looks_like_register(
        heading
    )
    direction = _direction(heading.label) if heading.sought.is_electricity else None
    return EnergyColumn(
        heading.name, unit.name if unit else None, heading.samples[:SAMPLES], direction, is_register
    )


def _by_label(proposer: Proposer, found: list[Heading], columns: list[EnergyColumn]) -> list[EnergyColumn]:
    """Where there are several rows for each time, each label's rows are offered as a column: "kWh: Main"."""
    grid, when, header = proposer.grid, proposer.when, proposer.header
    if not (header and when and when.columns):
        return columns
    rows = chosen_rows(grid, header.rows, Selection()) & placed(grid, when)
    whole = in_order(grid, rows, times_of(grid, when, Calendar()))
    changing = labels.changing_labels(grid, whole, [each for each in proposer.others if each not in found])
    chosen = labels.telling_apart(whole, changing)[0][:2] or [
        each for each in changing if each.are_directions
    ]
    if not chosen or len(found) * np.prod([len(each.names) for each in chosen]) > _MOST_COLUMNS:
        return columns
    places: dict[str, list[int]] = {}
    texts = [labels_of(grid, each.heading.index) for each in chosen]
    for place in np.flatnonzero(rows).tolist():
        own = places.setdefault(" ".join(each.texts[each.codes[place]] for each in texts), [])
        own += [place][: SAMPLES - len(own)]
    split = [
        EnergyColumn(
            f"{column.name}: {shortened(label)}",
            unit.name if (unit := heading.sought.unit_in(f"{heading.label}: {label}")) else column.unit,
            [tidy(grid.cell(place, heading.index)) for place in own],
            _direction(f"{heading.label}: {label}"),
        )
        for heading, column in zip(found, columns, strict=True)
        for label, own in places.items()
        if not heading.sought.other_kind_in(label)
    ]
    return (columns if all(each.are_zones for each in chosen) else []) + split


def _direction(label: str) -> Direction | None:
    exported, imported = vocabulary.EXPORT.are_in(label), vocabulary.IMPORT.are_in(label)
    return None if exported == imported else "export" if exported else "import"


def excerpt(
    file: BinaryIO,
    first_row: int,
    last_row: int,
    *,
    sheet: str | None = None,
    most: int = 300,
    quantity: str | None = None,
    intensive: bool = False,
) -> Excerpt:
    """The file's own cells. A `first_row` of 0 starts under the header, and a `last_row` of 0 is the end."""
    sought = Options(quantity=quantity, intensive=intensive).sought
    with open_table(file, sheet, partial(holds_readings, sought=sought)) as table:
        grid = Grid(in_batches(table.head))
        if shape := find_shape(grid, sought, Options()):
            above, names = shape.header_row, _names_as_written(grid, shape)
        else:
            header = find_header(grid, sought)
            above, names = header.rows, [heading.name for heading in header.headings]
        first = first_row if first_row > 0 else above + 1
        count = min(most + 1, max(0, last_row - first + 1)) if last_row > 0 else most + 1
        found = list(islice(table.rows_from(first), count))
    rows = [(number, [*map(tidy, row), *[""] * (len(names) - len(row))]) for number, row in found[:most]]
    return Excerpt(names, rows, is_cut=len(found) > most)


def _names_as_written(grid: Grid, shape: Shape | None) -> list[str]:
    names = dict(zip(shape.beside, shape.names, strict=False)) | dict(shape.across) if shape else {}
    return [shortened(names.get(at, "")) or f"Column {at + 1}" for at in range(grid.width)]


def grid_columns(proposers: list[Proposer]) -> list[GridColumn]:
    proposer, shape = proposers[0], proposers[0].shape
    if not (proposer.header and shape):
        return [GridColumn(name, "", []) for name in _names_as_written(proposer.sheet.grid, None)]
    headings, parts = proposer.header.headings, _parts(proposers)
    values, weights = candidates(proposer.others), weights_among(proposer.others)
    dates = [*map(name_of, date_sources(headings))]
    columns = []
    for each in headings:
        names = _labels(proposer, each) if each.holds is CellContent.TEXT or each not in values else []
        is_time = each.holds is CellContent.STAMP or (
            not each.sought.has_unit(each.label) and form_of_times(each)
        )
        could_be = {
            "column": each in values,
            "import_column": each in values and each.sought.is_electricity,
            "weight_column": each in weights and each.sought.is_intensive,
            "date_column": each.name in dates,
            "time_column": is_time,
            "where": names and each in proposer.others,
        }
        unit = unit_of(each, headings) if each in values else None
        options = [option for option, may in could_be.items() if may]
        direction = _direction(each.label) if could_be["import_column"] else None
        part = parts.get(each.index, "")
        columns.append(
            GridColumn(
                each.name, part, options, unit.name if unit else None, direction, names * ("where" in options)
            )
        )
    if shape.kind == "down":
        return columns
    beside, across = dict(zip(shape.beside, columns, strict=False)), dict(shape.across)
    return [
        beside.get(at)
        or GridColumn(name, "value" if at in across or not across else "", [], columns[-1].unit)
        for at, name in enumerate(_names_as_written(proposer.sheet.grid, shape))
    ]


def _labels(proposer: Proposer, heading: Heading) -> list[str]:
    if not (proposer.header and labels.may_label(heading) and has_few_texts(proposer.grid, heading.index)):
        return []
    rows = chosen_rows(proposer.grid, proposer.header.rows, Selection())
    if proposer.when:
        rows &= placed(proposer.grid, proposer.when)
    names = list(filter(None, labels_of(proposer.grid, heading.index).used(rows)))
    return names if len(names) <= _MOST_LABELS else []


def _parts(proposers: list[Proposer]) -> dict[int, Part]:
    proposer, parts = proposers[0], dict[int, Part]()
    parts |= {each.at: "label" for each in (*proposer.selection.labels, *dict(proposer.selection.where))}
    if when := proposer.when:
        parts |= {each.at: "time" for each in when.times}
        parts |= {each.at: "date" for each in when.days}
        if when.day_form in ("range", "stamp") and len(when.days) == 2:
            parts[when.days[1].at] = "last_day"
        if when.day_form in ("parts", "financial_year", "month_by_date"):
            parts[when.days[when.day_form == "month_by_date"].at] = "year"
    if measure := proposer.measure:
        beside: dict[Part, object] = {"unit": measure.unit_column, "opening": measure.opening}
        beside |= {"factor": measure.factor, "weight": measure.weight, "label": measure.serial}
        parts |= {column.at: part for part, column in beside.items() if isinstance(column, Column)}
    if len(proposers) > 1 and proposer.options.import_column:
        parts |= {
            each.index: "import" for each in called(proposer.options.import_column, proposer.others)[:1]
        }
    return parts | ({proposer.heading.index: "value"} if proposer.heading else {})


def grid_rows(proposer: Proposer, questions: list[Problem]) -> list[GridRow]:
    grid, above = proposer.sheet.grid, proposer.shape.header_row if proposer.shape else 0
    asked = {each.row for each in questions if each.row}
    answered = {*proposer.options.keep_row[:20], *proposer.options.skip_row[:20]}
    numbers = {*range(max(1, above - 9), above + _FIRST_ROWS + 1), *answered}
    numbers |= {row + near for row in asked for near in (-1, 0, 1)}
    is_read = chosen_rows(proposer.grid, proposer.header.rows if proposer.header else 0, proposer.selection)
    if proposer.when and proposer.when.columns:
        is_read &= placed(proposer.grid, proposer.when)
    read = set(np.intersect1d(proposer.grid.numbers(np.flatnonzero(is_read)), list(numbers)).tolist())
    read -= proposer.selection.skipped
    first_header = above - (proposer.header.depth if proposer.header else 0)
    return [
        GridRow(
            number,
            [shortened(cell) for cell in grid.row(number - 1)],
            ("title" if number <= first_header else "header")
            if number <= above
            else ("doubtful" if number in asked else "reading" if number in read else "left_out"),
        )
        for number in sorted(numbers)
        if 0 < number <= grid.height
    ]
