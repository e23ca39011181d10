"""From JSON to a `Definition`: the form of each field. What the fields mean is checked in `program`.

A field at fault takes its default and the reading goes on, so that every fault is found at once.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any, TypeVar

from calc.formulas.syntax import LONGEST_FORMULA
from calc.methodology.definition import Condition, Definition, Equation, Parameter
from calc.parsing.fields import Field
from calc.parsing.refusals import Refusal, UncitedFault
from calc.roles import EmissionRole
from calc.units import LONGEST_UNIT
from phrases import _

T = TypeVar("T")
E = TypeVar("E", bound=StrEnum)

MOST_ENTRIES = 500
MOST_CHOICES = MOST_UNITS = 100
LONGEST_NAME, LONGEST_SYMBOL, LONGEST_CHOICE, LONGEST_HELP = 500, 80, 100, 4000
TERM_UNIT = "tCO2e"
SIDES = ("high", "low")
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
UNSTORABLE_MESSAGE = _("This holds a character that is not text. Type it again.")


class Reader:
    """Reads the part of a methodology that a case holds."""

    def __init__(self) -> None:
        self.faults: list[UncitedFault] = []
        self.lost_a_list = False  # so its symbols would all seem unknown

    def definition(self, section: Field) -> Definition:
        if not section.is_group:
            self.fault(section, _("Give a group of named fields here (in curly brackets)."))
            return Definition(code="", version="")
        version = section["version"]
        is_number = isinstance(version.value, int | Decimal) and not isinstance(version.value, bool)
        return Definition(
            code=self.text(section["code"], request=_("Enter the methodology's code.")),
            version=self.number(version) or "" if is_number else self.text(version),
            units=tuple(self.listed(section["units"], MOST_UNITS, self._unit_name)),
            parameters=tuple(self.groups(section["parameters"], self.parameter)),
            equations=tuple(self.groups(section["equations"], self.equation)),
            conditions=tuple(self.groups(section["conditions"], self.condition)),
        )

    def parameter(self, entry: Field) -> Parameter:
        choices = tuple(self.listed(entry["choices"], MOST_CHOICES, self._choice))
        value = entry["value"]
        return Parameter(
            symbol=self._symbol(entry),
            unit=self.text(entry["unit"], LONGEST_UNIT).strip() or "1",
            value=self.text(value, LONGEST_CHOICE) or None if choices else self.number(value),
            min=self.number(entry["min"]),
            max=self.number(entry["max"]),
            choices=choices,
            side=self.word(entry["side"], _("the cautious side"), SIDES),
            intensive=self.attempt(entry["intensive"].is_yes, False),
            **self._words(entry),
        )

    def equation(self, entry: Field) -> Equation:
        role = self.member(entry["role"], _("which emissions this term adds to"), EmissionRole)
        request = "" if role else _("Enter the equation's unit, or 1 if it has none.")
        return Equation(
            symbol=self._symbol(entry),
            formula=self.formula(entry["formula"]),
            unit=self.text(entry["unit"], LONGEST_UNIT, request).strip() or (TERM_UNIT if role else ""),
            role=role,
            **self._words(entry),
        )

    def condition(self, entry: Field) -> Condition:
        name = self.text(entry["id"], request=_("Give this condition a short name."))
        return Condition(id=name, test=self.formula(entry["test"]), **self._words(entry))

    def fault(self, field: Field, message: str) -> None:
        self.faults.append(field.problem(message))

    def along_with(self, later: Iterable[UncitedFault]) -> list[UncitedFault]:
        """One fault for each field that could not be read, and the later ones of every other."""
        first: dict[str, UncitedFault] = {}
        for fault in self.faults:
            first.setdefault(fault.path, fault)
        if self.lost_a_list:
            return list(first.values())
        return [*first.values(), *(fault for fault in later if fault.path not in first)]

    def attempt(self, read: Callable[[], T], otherwise: T) -> T:
        try:
            return read()
        except Refusal as refusal:
            self.faults += refusal.problems
            return otherwise

    def text(self, field: Field, longest: int = LONGEST_NAME, request: str = "") -> str:
        """With a `request`, it may not be left out."""
        text = self.attempt(field.text, None)
        if text is None:
            return ""
        if len(text) > longest:
            message = _("This has {length} characters. Shorten it to {most}.")
            self.fault(field, message.format(length=f"{len(text):,}", most=f"{longest:,}"))
        elif UNSTORABLE.search(text):
            self.fault(field, UNSTORABLE_MESSAGE)
        elif text.strip():
            return text
        elif request:
            self.fault(field, request)
        return ""

    def formula(self, field: Field) -> str:
        """One that is too long is kept, for the parser to refuse with its place."""
        text = self.attempt(field.text, "")
        return text if len(text) > LONGEST_FORMULA else text and self.text(field, LONGEST_FORMULA)

    def number(self, field: Field) -> str | None:
        if not field.given or field.value == "":
            return None
        return None if self.attempt(lambda: field.number(""), None) is None else str(field.value)

    def word(self, field: Field, what: str, words: Sequence[str], *, required: bool = False) -> str:
        if not required and (not field.given or field.value == ""):
            return ""
        return self.attempt(lambda: field.choice(what, {word: word for word in words}), "")

    def member(self, field: Field, what: str, members: type[E], *, required: bool = False) -> E | None:
        word = self.word(field, what, [member.value for member in members], required=required)
        return members(word) if word else None

    def listed(self, field: Field, most: int, read: Callable[[Field], T | None]) -> list[T]:
        """Words, each once."""
        found: list[T] = []
        for item in self._items(field, most):
            if (word := read(item)) in found:
                self.fault(item, _("This is in the list twice. Keep one."))
            elif word:
                found.append(word)
        return found

    def groups(self, field: Field, read: Callable[[Field], T], most: int = MOST_ENTRIES) -> list[T]:
        items = self._items(field, most)
        strays = [item for item in items if not item.is_group]
        for item in strays:
            self.fault(item, _("Give a group of named fields here (in curly brackets)."))
        self.lost_a_list |= bool(strays or (field.value and field.given and not items))
        return [] if strays else list(map(read, items))

    def _items(self, field: Field, most: int) -> list[Field]:
        if isinstance(field.value, list | tuple) and len(field.value) > most:
            message = _("This list has {length} entries, and may have at most {most}.")
            self.fault(field, message.format(length=f"{len(field.value):,}", most=most))
            return []
        return self.attempt(field.items, [])

    def _words(self, entry: Field) -> dict[str, Any]:
        names = {name: self.text(entry[name]) for name in ("label", "clause", "source")}
        return {**names, "help": self.text(entry["help"], LONGEST_HELP)}

    def _symbol(self, entry: Field) -> str:
        return self.text(entry["symbol"], LONGEST_SYMBOL, _("Enter a symbol, such as EF_CH4."))

    def _choice(self, field: Field) -> str:
        return self.text(field, LONGEST_CHOICE, _("Enter the choice's text."))

    def _unit_name(self, field: Field) -> str:
        name = unicodedata.normalize("NFKC", self.text(field, LONGEST_UNIT, _("Enter a word."))).strip()
        if re.search(r"[*/^]", name) or not name.isprintable() or name[:1].isdigit():
            self.fault(field, _("A unit of the methodology's own is one word, such as bags."))
            return ""
        return name
