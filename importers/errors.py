"""Why a file was not read."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from importers.text import excerpt, listing
from phrases import _, ngettext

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

    def answered_by(self, *answers: dict[str, str]) -> "Problem":
        return replace(self, option=self.option or answers[0]["option"], answers=list(answers))

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def answer(option: str, value: object, label: str) -> dict[str, str]:
    return {"option": option, "value": str(value), "label": label}


def skipping(*rows: int) -> dict[str, str]:
    label = ngettext("Count row {rows} as missing", "Count rows {rows} as missing", len(rows))
    return answer("skip_row", ", ".join(map(str, rows)), label.format(rows=listing(rows)))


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
