"""Places in an accepted case. Its unused fields may hold anything, so looking never raises."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from calc.parsing.paths import item_path, member_path


@dataclass(frozen=True, slots=True)
class CaseNode:
    """`owner` names the site, source or unit that the place belongs to."""

    value: Any
    keys: tuple[str | int, ...] = ()
    path: str = ""
    owner: str = ""

    def __getitem__(self, name: str) -> CaseNode:
        return CaseNode(self.get(name), (*self.keys, name), member_path(self.path, name), self.owner)

    def get(self, name: str) -> Any:
        return self.value.get(name) if isinstance(self.value, Mapping) else None

    def groups(self) -> list[CaseNode]:
        """The items of a list that are groups of fields."""
        items = self.value if isinstance(self.value, list | tuple) else ()
        return [
            CaseNode(item, (*self.keys, index), item_path(self.path, index), self.owner or item.get("id", ""))
            for index, item in enumerate(items)
            if isinstance(item, Mapping)
        ]

    def find_in(self, copy: Any) -> Any:
        """What stands at the same place in a copy of the case."""
        for key in self.keys:
            copy = copy[key]
        return copy


def editable_copy(value: Any) -> Any:
    """Unlike a deep copy, it gives two places that share one object a copy each."""
    if isinstance(value, Mapping):
        return {name: editable_copy(member) for name, member in value.items()}
    if isinstance(value, list | tuple):
        return [editable_copy(item) for item in value]
    return value
