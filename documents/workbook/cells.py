"""Gives each step of a trace its cell, and each derived step its formula."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal, localcontext
from typing import Any

from documents.workbook import formulas, logic
from documents.workbook.formulas import Term
from documents.workbook.rounding import round_down

Json = Mapping[str, Any]

INPUTS, WORKING = "Inputs", "Working"
FIRST_ROW = 5  # below the title, its note and the headings
VALUE_COLUMN = "C"
MAX_ROWS = 1_048_576

# Excel allows a formula 8,192 characters, 255 arguments and 64 levels. These two keep within all three.
_MOST_TERMS = 30
_LONGEST_TERM = 250
_CACHE_DIGITS = 50
_SUMMED_UNITS = ("tCO2", "tCO2e", "MWh")


class WorkbookTooLarge(ValueError):
    def __init__(self) -> None:
        super().__init__(
            f"The working needs more than a sheet's {MAX_ROWS:,} rows. Sum the readings by day or by month."
        )


@dataclass(frozen=True, slots=True)
class WorkingRow:
    """A row of the working: a derived step, or a `part` (counted from 1) of one too long for a cell."""

    step: Json
    formula: Term
    part: int = 0


class CellMap:
    def __init__(self, trace: Sequence[Json]) -> None:
        self.steps = {step["id"]: step for step in trace}
        self.inputs: list[Json] = []
        self.working: list[WorkingRow] = []
        self.of_step: dict[str, Term] = {}
        self._largest = Decimal(0)
        self.has_skipped_branch = False
        # No traps: a divisor may be too near 0 for these digits to tell.
        with localcontext(Context(prec=_CACHE_DIGITS, traps=[])):
            for step in trace:
                self._place(step)
        if FIRST_ROW + max(len(self.inputs), len(self.working)) > MAX_ROWS:
            raise WorkbookTooLarge

    def _place(self, step: Json) -> None:
        if step["expression"]:
            term = self._term(step["expression"], step)
            if not term.value.is_finite():
                term = replace(term, value=Decimal(step["value"]))
            cell = self._add_row(WorkingRow(step, term))
        else:
            cell = formulas.cell(INPUTS, VALUE_COLUMN, FIRST_ROW + len(self.inputs), Decimal(step["value"]))
            self.inputs.append(step)
        self.of_step[step["id"]] = cell
        if step["unit"] in _SUMMED_UNITS:
            self._largest = max(self._largest, abs(cell.value))

    def _add_row(self, row: WorkingRow) -> Term:
        self.working.append(replace(row, formula=logic.as_number(row.formula)))
        return formulas.cell("", VALUE_COLUMN, FIRST_ROW + len(self.working) - 1, row.formula.value)

    def _term(self, expression: Json, step: Json) -> Term:
        if "step" in expression:
            return self.of_step[expression["step"]]
        if "number" in expression:
            return formulas.number(expression["number"])
        operator = expression["op"]
        terms = [self._shortened(self._term(operand, step), step) for operand in expression["of"]]
        if operator == "floor":
            exact = Decimal(step["value"]) if expression is step["expression"] else None
            return round_down(terms[0], largest=self._largest, exact=exact)
        if operator in logic.COMPARISONS:
            return logic.comparison(operator, *terms, holds=expression["holds"])
        if operator in logic.OPERATORS:
            self.has_skipped_branch |= operator == "skipped"
            return logic.logical(operator, terms)
        if operator == "negate":
            return formulas.negated(*terms)
        if operator in formulas.ROUNDINGS:
            return formulas.to_places(operator, *terms)
        if operator in formulas.INFIX:
            return formulas.infix(operator, *terms)
        terms = formulas.as_ranges(operator, terms)
        while len(terms) > _MOST_TERMS:
            parts = [self._set_apart(formulas.over(operator, batch), step) for batch in _batches(terms)]
            terms = formulas.as_ranges(operator, parts)
        return formulas.over(operator, terms)

    def _shortened(self, term: Term, step: Json) -> Term:
        return self._set_apart(term, step) if len(term.text) > _LONGEST_TERM else term

    def _set_apart(self, term: Term, step: Json) -> Term:
        earlier_parts = self.working[-1].part if self.working else 0
        return self._add_row(WorkingRow(step, term, part=earlier_parts + 1))

    def from_elsewhere(self, step_id: str) -> Term:
        """A step's cell, as another sheet refers to it."""
        cell = self.of_step[step_id]
        return cell if "!" in cell.text else Term(f"{WORKING}!{cell.text}", cell.value)


def _batches(terms: Sequence[Term]) -> Iterator[Sequence[Term]]:
    return (terms[start : start + _MOST_TERMS] for start in range(0, len(terms), _MOST_TERMS))
