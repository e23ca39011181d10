"""A change to a case that takes one piece of caution out of it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from calc.caution.case_nodes import CaseNode

Change = Callable[[dict[str, Any]], None]


@dataclass(frozen=True)
class Caution:
    """A kind of caution. `assumption` completes "The rerun assumed…".

    One that is `pooled` is settled over several sites at once, so they cannot be tried one by one.
    """

    code: str
    title: str
    assumption: str
    remedy: str | None = None
    pooled: bool = False


@dataclass(frozen=True)
class WhatIf:
    """`change` edits a copy of the group at `place`. `field` is the path within it to point at, if any."""

    caution: Caution
    place: CaseNode
    change: Change
    field: str = ""
    detail: str = ""

    @property
    def path(self) -> str:
        return ".".join(filter(None, (self.place.path, self.field)))

    @property
    def title(self) -> str:
        title = f"{self.caution.title}{self.detail}"
        return f"{self.place.owner}: {title}" if self.place.owner else title[0].upper() + title[1:]


def setting(**fields: Any) -> Change:
    return lambda group: group.update(fields)


def dropping(*names: str) -> Change:
    def change(group: dict[str, Any]) -> None:
        for name in names:
            group.pop(name, None)

    return change
