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

    def add(self, sentence: str) -> None:
        self._examples.setdefault(sentence, [])

    def count(self, lead: str, example: object) -> None:
        """One more case for the list that follows `lead`."""
        examples = self._examples.setdefault(lead, [])
        self._counts[lead] += 1
        if len(examples) < _EXAMPLES:
            examples.append(example)

    def sentences(self) -> list[str]:
        return [
            lead + ": " + listing(examples, self._counts[lead], _EXAMPLES) + "." if examples else lead
            for lead, examples in self._examples.items()
        ] + self.doubts.warnings()
