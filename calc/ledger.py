"""What a rulebook makes of a case: every term of the baseline, project and leakage emissions."""

from collections.abc import Sequence
from dataclasses import dataclass

from calc.figures import Figure
from calc.roles import Role


@dataclass(frozen=True)
class Entry:
    id: str
    role: Role
    tco2: Figure


@dataclass(frozen=True)
class SourceEntry(Entry):
    site: str
    mwh: Figure
    ef: Figure
    tdl: Figure


@dataclass(frozen=True)
class GenerationEntry(Entry):
    export_mwh: Figure
    import_mwh: Figure
    ef: Figure


@dataclass(frozen=True)
class SiteEntry:
    id: str
    scenario: str
    claimed_case: str | None = None
    case: str | None = None


@dataclass(frozen=True)
class Ledger:
    sites: Sequence[SiteEntry] = ()
    sources: Sequence[SourceEntry] = ()
    generation: Sequence[GenerationEntry] = ()
    other: Sequence[Entry] = ()

    def emissions(self, role: Role) -> list[Figure]:
        entries: list[Entry] = [*self.sources, *self.generation, *self.other]
        return [entry.tco2 for entry in entries if entry.role is role]
