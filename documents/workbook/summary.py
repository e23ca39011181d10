"""The first sheet: the totals under their defined names, and the terms that make them up."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from calc.output.summary import methodology_name
from documents.workbook.cells import CellMap, Json
from documents.workbook.formulas import Words
from documents.workbook.sheets import SheetColumn, SheetWriter, Style, WorkbookWriter

SUMMARY = "Summary"
NAMES = ("baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2", "credits")

_TERM_LISTS = ("sources", "site_terms", "generation", "recipients", "combustion", "other")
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
_SKIPPED = (
    "An IF with NA() has a branch that could not be worked out, such as for want of a value.",
    "#N/A means that a changed input has chosen that branch. Calculate again in Satyapan.",
)
_CONDITION_COLUMNS = (
    SheetColumn("Condition", 58),
    SheetColumn("Outcome", 20, Style.OUTCOME),
    SheetColumn("", 13),
    *_COLUMNS[3:],
)
_MET, _NOT_MET = "Met", "NOT MET"


def add_summary(book: WorkbookWriter, result: Json, cells: CellMap, title: str) -> None:
    methodology = result.get("rulebook_name") or result["rulebook"]
    own = result.get("methodology") or {}
    if own:
        methodology = f"{methodology_name(own)}, with {methodology}"
    note = f"{methodology}  ·  {result['start']} to {result['end']}  ·  Satyapan engine {result['engine']}"
    sheet = book.add_sheet(SUMMARY, title, note, _COLUMNS)
    _add_totals(book, sheet, result, cells)
    terms = [term["step"] for name in _TERM_LISTS for term in result.get(name) or () if term.get("step")]
    terms += [term["step"] for term in own.get("terms", ())]
    if terms:
        _start_section(sheet, "Terms of the totals")
        sheet.add_headings(_COLUMNS)
        for step_id in terms:
            _add_step(sheet, cells, step_id)
    if own.get("conditions") or cells.has_skipped_branch:
        _add_conditions(sheet, result, cells)
    _start_section(sheet, "Reading this workbook")
    for line in (*_GUIDE, *(_SKIPPED if cells.has_skipped_branch else ()), _count_checks(result)):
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


def _add_conditions(sheet: SheetWriter, result: Json, cells: CellMap) -> None:
    _start_section(sheet, "Conditions")
    sheet.add_headings(_CONDITION_COLUMNS)
    for condition in result["methodology"]["conditions"]:
        step, outcome = condition["step"], _MET if condition["holds"] else _NOT_MET
        live = Words(f'IF({cells.from_elsewhere(step).text}=1,"{_MET}","{_NOT_MET}")', outcome)
        sheet.add_row(
            f"{condition['label']}: {condition['test']}", live, "", condition["clause"], step, outcome
        )
    if cells.has_skipped_branch:
        step = result["figures"]["reductions_tco2"]
        live = Words(f'IF(ISNA({cells.from_elsewhere(step).text}),"No: calculate again","Yes")', "Yes")
        sheet.add_row("The reductions need only the branches that were worked out", live, "", "", step, "Yes")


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
