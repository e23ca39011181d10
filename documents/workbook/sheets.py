"""Writes sheets of ruled tables. Text goes in only as text, so that no user's words become a formula."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from math import isfinite
from typing import Any

from xlsxwriter import Workbook

from documents.demo import NOTICE
from documents.workbook.formulas import Term, Words

_LONGEST_TEXT = 2000
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_A4 = 9
_LINE_POINTS, _ROW_PADDING, _TALLEST_ROW = 14, 4, 409
_INK, _ACCENT, _QUIET, _HAIRLINE = "#1B1F23", "#12395B", "#555D66", "#D5D9DE"

BASE_FORMAT = {"font_name": "Arial", "font_size": 10, "font_color": _INK}
_RULED = {"valign": "vcenter", "bottom": 1, "bottom_color": _HAIRLINE}
# The prefix keeps words such as "=1+1" as text even after someone edits their cell.
_WORDS = _RULED | {"text_wrap": True, "quote_prefix": True, "align": "left", "indent": 1}
_FIGURE = _RULED | {"num_format": "#,##0.000000"}
_HEADING = _WORDS | {"bold": True, "font_color": "#FFFFFF", "bg_color": _ACCENT}
_TO_THE_RIGHT = {"align": "right", "indent": 0}


class Style(Enum):
    TITLE = {"bold": True, "font_size": 15, "font_color": _ACCENT, "quote_prefix": True}
    SECTION = {"bold": True, "font_size": 11, "font_color": _ACCENT}
    NOTE = {"font_color": _QUIET, "quote_prefix": True}
    DRAFT = {"bold": True, "font_color": "#8A4B00", "quote_prefix": True}
    HEADING = _HEADING
    FIGURE_HEADING = _HEADING | _TO_THE_RIGHT
    TEXT = _WORDS
    STRONG = _WORDS | {"bold": True}
    QUIET = _WORDS | {"font_color": _QUIET}
    BLOCKING = _WORDS | {"bold": True, "font_color": "#A4161A"}
    STATED = _WORDS | _TO_THE_RIGHT | {"font_color": _QUIET}
    INPUT = _RULED | {"num_format": "#,##0.000000######", "font_color": "#0B3FC1", "bg_color": "#FFF9E5"}
    FIGURE = _FIGURE
    TOTAL = _FIGURE | {"bold": True}
    OUTCOME = _RULED | _TO_THE_RIGHT | {"bold": True}
    CREDITS = _RULED | {"num_format": "#,##0", "bold": True}


@dataclass(frozen=True)
class SheetColumn:
    heading: str
    width: int
    style: Style = Style.TEXT

    @property
    def heading_style(self) -> Style:
        holds_figures = self.style in (Style.STATED, Style.INPUT, Style.FIGURE, Style.OUTCOME)
        return Style.FIGURE_HEADING if holds_figures else Style.HEADING

    def lines_for(self, text: str) -> int:
        room = self.width - 1
        return 1 if len(text) <= room else len(textwrap.wrap(text[:_LONGEST_TEXT], room))


def printable(text: str) -> str:
    cleaned = _UNPRINTABLE.sub("?", text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…")
    # XlsxWriter takes a string wrapped in these tags for its own markup, and would not escape it.
    return f"{cleaned} " if cleaned.startswith("<r>") and cleaned.endswith("</r>") else cleaned


class WorkbookWriter:
    """A workbook's sheets. A `draft` notice, and a demo's, heads every one of them."""

    def __init__(self, workbook: Workbook, draft: str, *, is_demo: bool = False) -> None:
        self.workbook = workbook
        self._draft, self._is_demo = draft, is_demo
        self._formats = {style: workbook.add_format(BASE_FORMAT | style.value) for style in Style}

    def add_sheet(self, name: str, title: str, note: str, columns: Sequence[SheetColumn]) -> "SheetWriter":
        worksheet = self.workbook.add_worksheet(name)
        worksheet.hide_gridlines(2)
        worksheet.set_landscape()
        worksheet.set_paper(_A4)
        worksheet.fit_to_pages(1, 0)
        worksheet.set_footer(f"&L&A{' (draft methodology)' if self._draft else ''}&RPage &P of &N")
        if self._is_demo:
            worksheet.set_header(f"&C&B{NOTICE}")
        for index, column in enumerate(columns):
            worksheet.set_column(index, index, column.width)
        sheet = SheetWriter(worksheet, self._formats, columns)
        sheet.add_line(title, Style.TITLE)
        sheet.add_line(note, Style.NOTE)
        sheet.add_line(f"{NOTICE} {self._draft}".strip() if self._is_demo else self._draft, Style.DRAFT)
        return sheet

    def add_table(self, name: str, note: str, columns: Sequence[SheetColumn]) -> "SheetWriter":
        """A sheet of one table, whose headings stay in sight on screen and on every page."""
        sheet = self.add_sheet(name, name, note, columns)
        sheet.add_headings(columns)
        sheet.pin_last_row()
        return sheet


class SheetWriter:
    """Written from the top down. `rows` counts those written, and so is the last one's number."""

    def __init__(self, worksheet: Any, formats: Mapping[Style, Any], columns: Sequence[SheetColumn]) -> None:
        self.rows = 0
        self._worksheet = worksheet
        self._formats = formats
        self._columns = columns

    def add_line(self, text: str = "", style: Style = Style.NOTE) -> None:
        if text:
            self._write(0, text, style)
        self.rows += 1

    def add_headings(self, columns: Sequence[SheetColumn]) -> None:
        self._columns = columns
        self._worksheet.set_row(self.rows, 20)
        for index, column in enumerate(columns):
            self._write(index, column.heading, column.heading_style)
        self.rows += 1

    def pin_last_row(self) -> None:
        self._worksheet.freeze_panes(self.rows, 0)
        self._worksheet.repeat_rows(self.rows - 1)

    def add_row(self, *values: str | float | Term | Words, styles: Mapping[int, Style] | None = None) -> None:
        """`styles` overrides the style of the columns that it numbers."""
        lines = 1
        for index, (column, value) in enumerate(zip(self._columns, values, strict=True)):
            self._write(index, value, styles.get(index, column.style) if styles else column.style)
            if isinstance(value, str):
                lines = max(lines, column.lines_for(value))
        # Not every spreadsheet fits a row to its wrapped text on opening.
        self._worksheet.set_row(self.rows, min(lines * _LINE_POINTS + _ROW_PADDING, _TALLEST_ROW))
        self.rows += 1

    def _write(self, column: int, value: str | float | Term | Words, style: Style) -> None:
        place, look = (self.rows, column), self._formats[style]
        if isinstance(value, Term):
            cached = float(value.value)
            self._worksheet.write_formula(
                *place, f"={value.text}", look, cached if isfinite(cached) else "#NUM!"
            )
        elif isinstance(value, Words):
            self._worksheet.write_formula(*place, f"={value.text}", look, value.value)
        elif isinstance(value, float):
            self._worksheet.write_number(*place, value, look)
        elif value:
            self._worksheet.write_string(*place, printable(value), look)
        else:
            self._worksheet.write_blank(*place, None, look)
