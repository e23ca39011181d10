"""Workbooks (xlsx, xlsm, xls and ods) as rows of cells, within limits."""

from importers.workbooks.book import Cell, SheetInfo, Workbook, open_workbook
from importers.workbooks.containers import is_workbook

__all__ = ["Cell", "SheetInfo", "Workbook", "is_workbook", "open_workbook"]
