"""Holds what the reader proposes against what each document states."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from importers.paperwork import Found

_FIGURES = ("export_mwh", "import_mwh", "quantity", "density", "calorific_value", "accuracy_class", "error")


@dataclass
class Score:
    read: int = 0
    blank: list[str] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)  # with any field that the document does not state

    def add(self, file: str, expected: Mapping[str, str], fields: Mapping[str, Found]) -> None:
        for name in {**expected, **fields}:
            if not (found := fields.get(name)):
                self.blank.append(f"{file}: {name}")
            elif name in expected and _is_right(name, found, expected[name]):
                self.read += 1
            else:
                self.wrong.append(f"{file}: {name} is {expected.get(name, 'absent')}, not {found.value}")

    @property
    def share(self) -> float:
        return self.read / (self.read + len(self.blank) + len(self.wrong))

    def __str__(self) -> str:
        return f"{self.read} read ({self.share:.1%}), {len(self.blank)} blank, {len(self.wrong)} wrong"


def _is_right(name: str, found: Found, expected: str) -> bool:
    if name in _FIGURES:
        figure, _, unit = expected.partition(" ")
        return Decimal(found.value) == Decimal(figure) and found.unit == (unit or "MWh")
    # A laboratory's name is right without its accreditation number.
    return found.value in (expected, expected.partition(", CC-")[0])
