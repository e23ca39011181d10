"""What is said of a file as it is read: warnings, and questions with the ways to answer them."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from importers.doubts import Doubts
from importers.errors import FileRefused, Problem, answer
from importers.text import listing
from phrases import _

_EXAMPLES = 5
_MOST_ANSWERS = 200
ADDING = answer("sum", "yes", _("Add them together"))


class Warnings:
    """Those that can happen on any number of rows or days are gathered into one sentence each."""

    def __init__(self, kept: Collection[int] = ()) -> None:
        self.doubts = Doubts(kept)
        self._examples: dict[str, list[object]] = {}
        self._counts: Counter[str] = Counter()
        self._of_register: set[str] = set()

    def add(self, sentence: str, *, of_register: bool = False) -> None:
        """`of_register` marks a doubt about a register's readings, which the verifier must look into."""
        self._examples.setdefault(sentence, [])
        if of_register:
            self._of_register.add(sentence)

    def count(self, lead: str, example: object, *, of_register: bool = False) -> None:
        """One more case for the list that follows `lead`."""
        self.add(lead, of_register=of_register)
        self._counts[lead] += 1
        if len(self._examples[lead]) < _EXAMPLES:
            self._examples[lead].append(example)

    def rows(self, lead: str, numbers: Sequence[int] | Any, *, of_register: bool = False) -> None:
        for number in numbers[:_EXAMPLES]:
            self.count(lead, _("row {row}").format(row=int(number)), of_register=of_register)
        self._counts[lead] += max(0, len(numbers) - _EXAMPLES)

    def sentences(self, *, of_register: bool = False) -> list[str]:
        return [
            lead + ": " + listing(examples, self._counts[lead], _EXAMPLES) + "." if examples else lead
            for lead, examples in self._examples.items()
            if lead in self._of_register or not of_register
        ] + self.doubts.warnings(of_register=of_register)


def choices(option: str, values: Iterable[str]) -> list[dict[str, str]]:
    """Answers that need no label but themselves."""
    return [{"option": option, "value": value, "label": value} for value in list(values)[:_MOST_ANSWERS]]


def question(
    message: str, option: str | None, answers: Iterable[dict[str, str]] = (), column: str | None = None
) -> FileRefused:
    return FileRefused(Problem(message, column=column, option=option, answers=list(answers)))


def quoted(names: Iterable[str]) -> str:
    return listing([f'"{name}"' for name in names], most=20)
