"""A workbook with headings, for a person to fill in."""

from collections.abc import Sequence
from datetime import date
from io import BytesIO

import xlsxwriter


def blank_workbook(headings: Sequence[str], days: Sequence[Sequence[date]], date_columns: int) -> bytes:
    """Each of `days` starts a row. The first `date_columns` show whatever is typed there as a date."""
    content = BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet, as_date = book.add_worksheet(), book.add_format({"num_format": "dd mmm yyyy", "align": "left"})
        bold = book.add_format({"bold": True, "bottom": 1})
        for column, heading in enumerate(headings):
            sheet.set_column(
                column, column, max(len(heading), 12) + 3, as_date if column < date_columns else None
            )
            sheet.write_string(0, column, heading, bold)
        for row, dates in enumerate(days, 1):
            sheet.write_row(row, 0, dates, as_date)
        sheet.freeze_panes(1, 0)
    return content.getvalue()
