"""The sheets that explain a result: its decisions with their losers, its rulings and its checks."""

from documents.workbook.cells import Json
from documents.workbook.sheets import SheetColumn, Style, WorkbookWriter
from documents.workbook.summary import stated

_CLAUSE = SheetColumn("Clause", 32)
_DECISION_COLUMNS = (
    SheetColumn("Decision", 40, Style.STRONG),
    SheetColumn("Outcome", 17),
    SheetColumn("Candidate", 52),
    SheetColumn("Reductions with it", 26, Style.STATED),
    _CLAUSE,
    SheetColumn("Reason", 56),
)
_CHECK_COLUMNS = (
    SheetColumn("Severity", 12),
    SheetColumn("Check", 32),
    SheetColumn("Finding", 80),
    _CLAUSE,
    SheetColumn("Place in the case", 36, Style.QUIET),
)
_RULING_COLUMNS = (SheetColumn("Ruling", 56, Style.STRONG), SheetColumn("Reason", 90), _CLAUSE)
_RIVALS = {"losers": "Not used", "alternatives": "For information"}


def add_decisions(book: WorkbookWriter, result: Json) -> None:
    note = "The formulas follow the candidate used. The figures here are on record, and do not recalculate."
    sheet = book.add_table("Decisions", note, _DECISION_COLUMNS)
    for decision in result["decisions"]:
        chosen = _candidate(decision["chosen"])
        sheet.add_row(decision["title"], "Used", *chosen, decision["clause"], decision["reason"])
        for key, outcome in _RIVALS.items():
            for rival in decision[key]:
                sheet.add_row("", outcome, *_candidate(rival), "", "")
    if not result["decisions"]:
        sheet.add_line("There was no choice to make.")


def add_checks(book: WorkbookWriter, result: Json) -> None:
    sheet = book.add_table(
        "Checks", "A check never changes a figure. The gravest come first.", _CHECK_COLUMNS
    )
    for check in result["checks"]:
        sheet.add_row(
            check["severity"].capitalize(),
            check["code"],
            check["message"],
            check["clause"],
            check["path"],
            styles={0: Style.BLOCKING} if check["severity"] == "blocking" else None,
        )
    if not result["checks"]:
        sheet.add_line("None raised.")


def add_rulings(book: WorkbookWriter, result: Json) -> None:
    note = "Satyapan's own readings, where the methodology leaves a point open."
    sheet = book.add_table("Rulings", note, _RULING_COLUMNS)
    for ruling in result["rulings"]:
        sheet.add_row(ruling["title"], ruling["reason"], ruling["clause"])


def _candidate(candidate: Json) -> tuple[str, str]:
    return candidate["label"], stated(candidate["reductions_tco2"], "tCO2")
