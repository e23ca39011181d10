"""What the reader needs to know of a kind of document."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from importers.paperwork.finding.document import Document
from importers.paperwork.results import Found

Fields = dict[str, Found]


@dataclass(frozen=True)
class Kind:
    # The fields that are sure, and warnings.
    read: Callable[[Document], tuple[Fields, list[str]]]
    # For each field, all that a user could point at.
    choices: Mapping[str, Callable[[Document], list[Found]]]
    # What tells one document from the next, by name. A page that differs in one of them starts another.
    identity: Callable[[Document], Mapping[str, str]]
