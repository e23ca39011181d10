"""What the reader needs to know of a kind of document."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from importers.paperwork.finding.document import Document
from importers.paperwork.results import Found

Fields = dict[str, Found]


@dataclass(frozen=True)
class Blank:
    """A warning that some fields are blank. If a remembered label fills them, only its doubt is shown."""

    fields: tuple[str, ...]
    warning: str
    doubt: str = ""


@dataclass(frozen=True)
class Kind:
    # The fields that are sure, and warnings.
    read: Callable[[Document], tuple[Fields, Sequence[str | Blank]]]
    # For each field, all that a user could point at.
    choices: Mapping[str, Callable[[Document], list[Found]]]
    # What tells one document from the next, by name. A page that differs in one of them starts another.
    identity: Callable[[Document], Mapping[str, str]]
