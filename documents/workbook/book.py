"""Puts the sheets together as one file."""

from collections.abc import Mapping
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook

from documents.workbook.cells import CellMap
from documents.workbook.notes import add_checks, add_decisions, add_rulings
from documents.workbook.sheets import BASE_FORMAT, WorkbookWriter, printable
from documents.workbook.summary import add_summary
from documents.workbook.working import add_inputs, add_working

_CREATED = datetime(2000, 1, 1, tzinfo=UTC)  # fixed, so that one result always gives the same bytes


def audit_workbook(
    result: Mapping[str, Any],
    *,
    title: str = "",
    origins: Mapping[str, str] | None = None,
    is_demo: bool = False,
) -> bytes:
    """A result's JSON as an xlsx file. `origins` says, by step id, where an input came from.

    Raises `WorkbookTooLarge` if the trace would overflow a sheet.
    """
    cells, title, file = CellMap(result["trace"]), title or "Audit workbook", BytesIO()
    with Workbook(file, {"in_memory": True, "default_format_properties": BASE_FORMAT}) as workbook:
        workbook.set_properties({"title": printable(title), "author": "Satyapan", "created": _CREATED})
        book = WorkbookWriter(workbook, _draft_notice(result), is_demo=is_demo)
        add_summary(book, result, cells, title)
        add_inputs(book, cells, origins or {})
        add_working(book, cells)
        add_decisions(book, result)
        add_checks(book, result)
        add_rulings(book, result)
    return file.getvalue()


def _draft_notice(result: Mapping[str, Any]) -> str:
    notices = ["Draft methodology."] if result.get("is_draft") else []
    if caveat := result.get("caveat"):
        notices.append(f"The result is {caveat}.")
    return " ".join(notices)
