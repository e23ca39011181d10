"""Figures that may well be wrong. None counts until a person has said that its row is right."""

import re
from collections.abc import Collection
from dataclasses import replace

from importers.errors import Problem, Problems, answer
from phrases import _

ROW_NUMBERS = r"^[1-9][0-9]{0,7}(?:[, ]+[1-9][0-9]{0,7})*$"


def row_numbers(text: str) -> tuple[int, ...]:
    """From "4, 17", as a form takes them."""
    return tuple(map(int, re.findall("[0-9]+", text)))


def keeping(row: int | None, label: str = _("Row {row} is right")) -> dict[str, str]:
    return answer("keep_row", row, label.format(row=row))


class Doubts(Problems):
    def __init__(self, kept: Collection[int] = ()) -> None:
        super().__init__()
        self._kept = frozenset(kept)
        self._confirmed: list[tuple[str, bool]] = []

    def ask(
        self, problem: Problem, way_out: str, *, of_register: bool = False, option: str = "keep_row"
    ) -> bool:
        """Whether its row was kept. `way_out` says what that would mean, and has `{row}` for its number."""
        if problem.row in self._kept:
            self._confirmed.append((problem.message, of_register))
            return True
        message = problem.message + " " + way_out.format(row=problem.row)
        answers = problem.answers or [keeping(problem.row)]
        self.add(replace(problem, message=message, option=option, answers=answers))
        return False

    def warnings(self, *, of_register: bool = False) -> list[str]:
        """So that the verifier sees each doubt that was overruled."""
        doubts = (doubt for doubt, is_of_register in self._confirmed if is_of_register or not of_register)
        return [_("{doubt} It was confirmed as right.").format(doubt=doubt) for doubt in doubts]
