"""Why a file was not read."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

from importers.text import excerpt
from phrases import _

MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Problem:
    """The message stands alone. `option` names the option that would answer it, if one would."""

    message: str
    row: int | None = None
    column: str | None = None
    value: str | None = None
    option: str | None = None
    # Each way to answer it: {"option": "skip_row", "value": "22", "label": "Count row 22 as missing"}.
    answers: list[dict[str, str]] = field(default_factory=list, compare=False)

    @classmethod
    def in_cell(cls, row: int, column: str, value: str, fault: str, option: str | None = None) -> "Problem":
        value = excerpt(value)
        shown = f'"{value}"' if value else _("the empty cell")
        return cls(
            _('Row {row}, column "{column}": {shown} {fault}').format(
                row=row, column=column, shown=shown, fault=fault
            ),
            row,
            column,
            value,
            option,
        )

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


class FileRefused(Exception):
    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return " ".join(problem.message for problem in self.problems)


class Problems:
    """Gathers faults, so that one refusal lists several, and gives up on a file that is full of them."""

    def __init__(self) -> None:
        self._found: list[Problem] = []

    def add(self, problem: Problem) -> None:
        self._found.append(problem)
        if len(self._found) >= MOST_PROBLEMS:
            self.refuse_if_any()

    def extend(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self.add(problem)

    def refuse_if_any(self) -> None:
        if self._found:
            raise FileRefused(*sorted(self._found, key=lambda problem: problem.row or 0))
