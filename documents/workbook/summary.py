"""The first sheet: the totals under their defined names, and the terms that make them up."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from documents.workbook.cells import CellMap, Json
from documents.workbook.sheets import SheetColumn, SheetWriter, Style, WorkbookWriter

SUMMARY = "Summary"
NAMES = ("baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2", "credits")

_TERM_LISTS = ("sources", "site_terms", "generation", "recipients", "other")
_EMPHASIS = {"reductions_tco2": Style.TOTAL, "credits": Style.CREDITS}
_COLUMNS = (
    SheetColumn("Figure", 58),
    SheetColumn("Value", 20, Style.FIGURE),
    SheetColumn("Unit", 13),
    SheetColumn("Clause", 42),
    SheetColumn("Step", 10, Style.QUIET),
    SheetColumn("As Satyapan gave it", 30, Style.STATED),
)
_GUIDE = (
    "Inputs holds the only constants. Working derives every other figure from them, by formula.",
    "Decisions shows each choice between candidates, with the losers. Checks shows what needs attention.",
    "Changing an input moves the figures, but remakes no decision or check: calculate again for that.",
)


def add_summary(book: WorkbookWriter, result: Json, cells: CellMap, title: str) -> None:
    methodology = result.get("rulebook_name") or result["rulebook"]
    note = f"{methodology}  ·  {result['start']} to {result['end']}  ·  Satyapan engine {result['engine']}"
    sheet = book.add_sheet(SUMMARY, title, note, _COLUMNS)
    _add_totals(book, sheet, result, cells)
    terms = [term["step"] for name in _TERM_LISTS for term in result.get(name) or () if term.get("step")]
    if terms:
        _start_section(sheet, "Terms of the totals")
        sheet.add_headings(_COLUMNS)
        for step_id in terms:
            _add_step(sheet, cells, step_id)
    _start_section(sheet, "Reading this workbook")
    for line in (*_GUIDE, _count_checks(result)):
        sheet.add_line(line)


def stated(value: str, unit: str) -> str:
    """A figure on record, as words: it is there to compare with, and no formula uses it."""
    return f"{Decimal(value):,f} {unit}"


def _add_totals(book: WorkbookWriter, sheet: SheetWriter, result: Json, cells: CellMap) -> None:
    sheet.add_headings(_COLUMNS)
    figures = result["figures"]
    for name in NAMES:
        if name == "credits":
            for step_id in _deductions(cells, figures[name], figures["reductions_tco2"]):
                _add_step(sheet, cells, step_id)
        _add_step(sheet, cells, figures[name], str(result[name]), _EMPHASIS.get(name))
        book.workbook.define_name(name, f"={SUMMARY}!$B${sheet.rows}")


def _deductions(cells: CellMap, step_id: str, reductions: str) -> Iterator[str]:
    """The steps between the reductions and the credits: the deficit brought forward, and any set-off."""
    for used in cells.steps[step_id]["inputs"]:
        if used != reductions:
            yield from _deductions(cells, used, reductions)
            yield used


def _add_step(
    sheet: SheetWriter, cells: CellMap, step_id: str, shown: str = "", style: Style | None = None
) -> None:
    step = cells.steps[step_id]
    sheet.add_row(
        step["label"],
        cells.from_elsewhere(step_id),
        step["unit"],
        step["clause"],
        step_id,
        stated(shown or step["value"], step["unit"]),
        styles={0: Style.STRONG, 1: style} if style else None,
    )


def _start_section(sheet: SheetWriter, heading: str) -> None:
    sheet.add_line()
    sheet.add_line(heading, Style.SECTION)


def _count_checks(result: Json) -> str:
    counts = Counter(check["severity"] for check in result["checks"])
    raised = ", ".join(f"{severity} {count}" for severity, count in counts.items())
    return f"Checks raised: {raised or 'none'}."
