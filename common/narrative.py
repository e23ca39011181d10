"""The sections of a report that people write. Each starts from the record, and holds no figure."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from common.errors import Refused
from common.forms import LongTextField, SeenForm

# A typed figure could disagree with the printed one, and would carry over to the next period.
FIGURE = re.compile(
    r"\d[\d,.]*\s*(t\s*CO[2₂]|tonnes? of CO|credits?\b|CCCs?\b|[kMG]Wh\b|MUs?\b)", re.IGNORECASE
)


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    help: str
    start: Callable[[Mapping[str, Any]], str]  # its first words, from a snapshot


def as_written(
    sections: Sequence[Section], edited: Iterable[Mapping[str, str]], snapshot: Mapping[str, Any]
) -> dict[str, str]:
    """`edited` has what was written for each period so far, oldest first."""
    latest = {name: text for written in edited for name, text in written.items()}
    return {s.name: latest[s.name] if s.name in latest else s.start(snapshot) for s in sections}


def edits(before: Mapping[str, str], after: Mapping[str, str]) -> dict[str, str]:
    """Only what differs is kept, so that an untouched section goes on following the record."""
    changed = {name: text for name, text in after.items() if name in before and text != before[name].strip()}
    for name, text in changed.items():
        if typed := FIGURE.search(text):
            message = f"Leave out “{typed[0]}”. The report prints every figure from the record."
            raise Refused(message, field=name)
    return changed


class NarrativeForm(SeenForm):
    def __init__(self, *args: Any, sections: Sequence[Section], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sections = sections
        for section in sections:
            self.fields[section.name] = LongTextField(
                label=section.title, help_text=section.help, rows=4, required=False
            )

    def texts(self) -> dict[str, str]:
        return {section.name: self.cleaned_data[section.name] for section in self.sections}
