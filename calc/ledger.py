"""What a rulebook makes of a case: every term of the baseline, project and leakage emissions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from calc.figures import Figure
from calc.roles import EmissionRole


@dataclass(frozen=True)
class LedgerEntry:
    id: str
    role: EmissionRole
    tco2: Figure


@dataclass(frozen=True)
class SourceEntry(LedgerEntry):
    """A source whose emissions are booked for its whole site has no factor or TDL, and may have no MWh."""

    site: str
    mwh: Figure | None
    ef: Figure | None
    tdl: Figure | None


@dataclass(frozen=True)
class SiteTerm(LedgerEntry):
    """Emissions booked once for the site that `id` names."""

    label: str


@dataclass(frozen=True)
class RecipientEntry(LedgerEntry):
    mwh: Figure
    heat_gj: Figure


@dataclass(frozen=True)
class GenerationEntry(LedgerEntry):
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
class Uncertainty:
    """Squares of tCO2, so that they stay exact. None is “not assessed”."""

    squares: Mapping[str, Fraction | None]  # by source

    @property
    def total_square(self) -> Fraction | None:
        assessed = [square for square in self.squares.values() if square is not None]
        return sum(assessed, Fraction(0)) if assessed and len(assessed) == len(self.squares) else None


@dataclass(frozen=True)
class Ledger:
    sites: Sequence[SiteEntry] = ()
    sources: Sequence[SourceEntry] = ()
    generation: Sequence[GenerationEntry] = ()
    other: Sequence[LedgerEntry] = ()
    site_terms: Sequence[SiteTerm] = ()
    recipients: Sequence[RecipientEntry] = ()
    uncertainty: Uncertainty | None = None

    def emissions(self, role: EmissionRole) -> list[Figure]:
        entries = [*self.sources, *self.site_terms, *self.generation, *self.recipients, *self.other]
        return [entry.tco2 for entry in entries if entry.role is role]
