"""The sections of a report that people write. Each starts from the record, and holds no figure."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from common.canonical import fingerprint
from common.errors import Refused, Stale
from common.forms import LongTextField, SeenForm
from phrases import _

# A typed figure could disagree with the printed one, and would carry over to the next period.
FIGURE = re.compile(
    r"\d[\d,.]{0,20}\s{0,3}(lakhs? |crores? |million )?"
    r"(t\s?CO[2₂]|ton(ne)?s? of (CO[2₂]|carbon|emission|reduction)|(carbon |verified )?credits?\b|CCCs?\b"
    r"|([kMG]Wh|MUs?)\b(?! (battery|storage|BESS|capacity)))",
    re.IGNORECASE,
)
Facts = TypeVar("Facts")


@dataclass(frozen=True)
class Section(Generic[Facts]):
    name: str
    title: str
    help: str
    start: Callable[[Facts], str]  # its first words, from a snapshot


def as_written(
    sections: Sequence[Section[Facts]], edited: Iterable[Mapping[str, str]], snapshot: Facts
) -> dict[str, str]:
    """`edited` has what was written for each period so far, oldest first."""
    latest = {name: text for written in edited for name, text in written.items()}
    return {s.name: latest[s.name] if s.name in latest else s.start(snapshot) for s in sections}


def _mark(text: str) -> str:
    return fingerprint(text.strip())[:12]


def token(written: Mapping[str, str]) -> str:
    """Marks each section as it was shown, so that two people can work on different ones."""
    return " ".join(f"{name}:{_mark(text)}" for name, text in written.items())


def _touched(typed: Mapping[str, str], seen: str) -> dict[str, str]:
    return {name: text for name, text in typed.items() if f"{name}:{_mark(text)}" not in seen.split()}


def edits(held: Mapping[str, str], typed: Mapping[str, str], seen: str) -> dict[str, str]:
    """Only what a person changed is kept, so that an untouched section goes on following the record."""
    changed = {name: text for name, text in _touched(typed, seen).items() if text != held[name].strip()}
    if _touched({name: held[name] for name in changed}, seen):
        raise Stale(_("A section that you edited"))
    for name, text in changed.items():
        if figure := FIGURE.search(text):
            message = _("Leave out “{figure}”. The report prints every figure from the record.").format(
                figure=figure[0]
            )
            raise Refused(message, field=name)
    return changed


class NarrativeForm(SeenForm):
    def __init__(self, *args: Any, sections: Sequence[Section[Any]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.sections = sections
        for section in sections:
            self.fields[section.name] = LongTextField(
                label=section.title, help_text=section.help, rows=4, required=False
            )

    def texts(self) -> dict[str, str]:
        return {
            section.name: self.fields[section.name].to_python(self.data.get(section.name)) or ""
            for section in self.sections
        }

    def catch_up(self, held: Mapping[str, str]) -> None:
        """After a refusal, take in what others have written in the sections that this person left alone."""
        mine = _touched(self.texts(), self.cleaned_data["seen"])
        self.renew(seen=token(held), **{name: text for name, text in held.items() if name not in mine})
