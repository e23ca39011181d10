"""A place in the case. A field is judged only when a rule reads it, so an unused one is ignored."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from calc import decimals
from calc.checks import Check, RaisedCheck
from calc.figures import Figure, FigureOrigin
from calc.notes import Notes
from calc.parsing.measures import Measure
from calc.parsing.paths import item_path, member_path
from calc.parsing.refusals import Refusal, UncitedFault
from calc.topics import Topic
from calc.version import Rule
from phrases import _, altered

_ABSENT = object()
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


@dataclass(frozen=True, slots=True)
class Field:
    """`owner` names the site, plant or source that the field belongs to, for labels and messages."""

    value: object
    path: str
    owner: str
    notes: Notes
    without: frozenset[Rule] = frozenset()  # the rules that an earlier engine lacked

    def __getitem__(self, name: str) -> Field:
        if isinstance(self.value, Mapping):
            member = self.value.get(name, _ABSENT)
        elif self.given:
            raise self.refusal("Give a group of named fields here (in curly brackets).")
        else:
            member = _ABSENT
        return Field(member, member_path(self.path, name), self.owner, self.notes, self.without)

    @property
    def present(self) -> bool:
        """Even as null. Where absence means 0, a null is an unanswered question and must not."""
        return self.value is not _ABSENT

    @property
    def given(self) -> bool:
        return self.present and self.value is not None

    @property
    def is_group(self) -> bool:
        return isinstance(self.value, Mapping)

    @property
    def is_list(self) -> bool:
        return isinstance(self.value, list | tuple)

    @property
    def is_word(self) -> bool:
        """Where a keyword or a number may stand, this was meant as the keyword."""
        return isinstance(self.value, str) and self.value[:1].isalpha()

    def owned_by(self, owner: str) -> Field:
        return Field(self.value, self.path, owner, self.notes, self.without)

    def part(self, name: str) -> Field:
        """The same field, labelled as a named part of its owner."""
        return self.owned_by(f"{self.owner}, {name}" if self.owner else name)

    def label(self, name: str) -> str:
        return f"{self.owner}: {name}" if self.owner else name[0].upper() + name[1:]

    def sentence(self, words: str) -> str:
        """As `label`, for words that a page may translate."""
        return altered(words, self.label)

    def problem(self, message: str, topic: Topic | None = None) -> UncitedFault:
        return UncitedFault(self.path, message, topic)

    def refusal(self, message: str, topic: Topic | None = None) -> Refusal:
        return Refusal([self.problem(message, topic)])

    def flag(self, check: Check, message: str, topic: Topic) -> None:
        self.notes.raise_check(RaisedCheck(check, self.path, self.sentence(message), topic))

    def items(self) -> list[Field]:
        """The items of a list, or none if it is not given."""
        if isinstance(self.value, list | tuple):
            return [
                Field(item, item_path(self.path, index), self.owner, self.notes, self.without)
                for index, item in enumerate(self.value)
            ]
        if self.given:
            raise self.refusal("Give a list here (in square brackets).")
        return []

    def well_formed_items(self) -> list[Field]:
        """For looking into a list that the chosen options may not use, and so may not refuse."""
        return [item for item in self.items() if item.is_group] if self.is_list else []

    def text(self) -> str:
        """Free text, or an empty string if it is not given."""
        if isinstance(self.value, str):
            return self.value
        if self.given:
            raise self.refusal("Enter text here.")
        return ""

    def is_yes(self) -> bool:
        if self.given and not isinstance(self.value, bool):
            raise self.refusal("Answer yes or no (true or false).")
        return self.value is True

    def choice(self, what: str, options: Mapping[str, str], topic: Topic | None = None) -> str:
        """One of `options`, which maps each accepted value to its meaning."""
        if isinstance(self.value, str) and self.value in options:
            return self.value
        *others, last = (
            words if words == value else f"{words} ({value})" for value, words in options.items()
        )
        listed = f"{', '.join(others)} or {last}" if others else last
        raise self.refusal(_("Choose {what}: {listed}.").format(what=what, listed=listed), topic)

    def day(self, what: str) -> date:
        if isinstance(self.value, str) and _ISO_DATE.fullmatch(self.value):
            with suppress(ValueError):
                return date.fromisoformat(self.value)
        request = _("Enter {what} as a real date: year, month and day, such as 2025-04-01.")
        raise self.refusal(request.format(what=what))

    def number(self, request: str, topic: Topic | None = None) -> Fraction:
        """An exact number. `request` asks for it if it is missing."""
        if not self.given or self.value == "":
            raise self.refusal(request, topic)
        try:
            return decimals.exact(self.value)
        except ValueError as error:
            raise self.refusal(error.args[0], topic) from None

    def figure(self, measure: Measure) -> Figure:
        """A number within its measure's range, as an input of the trace."""
        value = self.number(measure.request, measure.topic)
        if objection := measure.objection(value):
            raise self.refusal(objection, measure.topic)
        label = self.label(measure.name)
        return Figure(
            value, label, measure.symbol, measure.unit, measure.topic, FigureOrigin.INPUT, path=self.path
        )
