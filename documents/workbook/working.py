"""The sheets of the trace: its inputs, and the formulas that lead from them to the credits."""

from collections.abc import Mapping

from documents.workbook.cells import INPUTS, WORKING, CellMap, Json, WorkingRow
from documents.workbook.sheets import SheetColumn, Style, WorkbookWriter

_STEP = SheetColumn("Step", 10, Style.QUIET)
_UNIT = SheetColumn("Unit", 13)
_CLAUSE = SheetColumn("Clause", 42)
_INPUT_COLUMNS = (
    _STEP,
    SheetColumn("Input", 58),
    SheetColumn("Value", 20, Style.INPUT),
    _UNIT,
    _CLAUSE,
    SheetColumn("Symbol", 14),
    SheetColumn("Origin", 30),
    SheetColumn("Place in the case", 38, Style.QUIET),
)
_WORKING_COLUMNS = (
    _STEP,
    SheetColumn("Figure", 58),
    SheetColumn("Value", 20, Style.FIGURE),
    _UNIT,
    _CLAUSE,
    SheetColumn("Equation", 56),
)
_ORIGINS = {"input": "Entered", "default": "Given by the rules", "ipcc": "2006 IPCC Guidelines"}


def add_inputs(book: WorkbookWriter, cells: CellMap, origins: Mapping[str, str]) -> None:
    note = "The only constants in this workbook. Change a shaded cell, and every figure that uses it follows."
    sheet = book.add_table(INPUTS, note, _INPUT_COLUMNS)
    for step in cells.inputs:
        sheet.add_row(
            step["id"],
            step["label"],
            float(step["value"]),
            step["unit"],
            step["clause"],
            step["symbol"],
            origins.get(step["id"]) or _origin(step),
            step["path"] or "",
        )


def add_working(book: WorkbookWriter, cells: CellMap) -> None:
    note = "Every value is a formula over the inputs and the rows above it."
    sheet = book.add_table(WORKING, note, _WORKING_COLUMNS)
    for row in cells.working:
        step = row.step
        if row.part:
            number, label = f"{step['id']}.{row.part}", f"{step['label']}, part {row.part}"
            unit, equation = _unit_of_part(row), f"Part of {step['id']}, which is too long for one cell"
        else:
            number, label, unit = step["id"], step["label"], step["unit"]
            equation = f"{step['symbol']} = {step['formula']}"
        styles = {2: Style.CREDITS} if unit == "credits" else None
        sheet.add_row(number, label, row.formula, unit, step["clause"], equation, styles=styles)


def _origin(step: Json) -> str:
    return "Meter reading" if step["reading"] else _ORIGINS.get(step["origin"], "Stated")


def _unit_of_part(row: WorkingRow) -> str:
    """The trace gives no unit for the inside of a formula, but the parts of a plain sum share its own."""
    expression, unit = row.step["expression"], row.step["unit"]
    is_plain_sum = expression["op"] == "add" and all("step" in term for term in expression["of"])
    return str(unit) if is_plain_sum else f"towards {unit}"
