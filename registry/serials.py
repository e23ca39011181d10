"""How a credit's serial number is written: its project, the year its vintage starts in, and its number."""

import re
from dataclasses import dataclass

EXAMPLE = "P00001-V2025-0000001"
_NUMBER = r"(\d{1,15})"
_SERIAL = re.compile(
    rf"P[- ]?(\d{{1,9}})[- ]*V[- ]?(\d{{4}})[- ]+{_NUMBER}(?:(?: to |[- ]+){_NUMBER})?", re.I | re.A
)
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−/_", "-"))


@dataclass(frozen=True)
class Serials:
    project: int
    year: int
    first: int
    last: int

    def __str__(self) -> str:
        return span(self.project, self.year, self.first, self.last)


def span(project: int, year: int, first: int, last: int) -> str:
    return f"P{project:05}-V{year}-{first:07}" + (f" to {last:07}" if last != first else "")


def parse(text: str) -> Serials | None:
    """One serial or a run of them, as typed or pasted."""
    if not (found := _SERIAL.fullmatch(" ".join(text.translate(_DASHES).split()))):
        return None
    project, year, first, last = (int(part or found[3]) for part in found.groups())
    return Serials(project, year, first, last) if 0 < first <= last else None
