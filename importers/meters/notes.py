"""Warnings, with those that can happen on any number of rows or days gathered into one sentence each."""

from collections import Counter
from collections.abc import Collection

from importers.doubts import Doubts
from importers.text import listing

_EXAMPLES = 5


class Warnings:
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
        examples = self._examples[lead]
        self._counts[lead] += 1
        if len(examples) < _EXAMPLES:
            examples.append(example)

    def sentences(self, *, of_register: bool = False) -> list[str]:
        return [
            lead + ": " + listing(examples, self._counts[lead], _EXAMPLES) + "." if examples else lead
            for lead, examples in self._examples.items()
            if lead in self._of_register or not of_register
        ] + self.doubts.warnings(of_register=of_register)
