"""What a rulebook makes of a case: every term of the baseline, project and leakage emissions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from calc.figures import Figure
from calc.roles import EmissionRole
from calc.topics import Topic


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
class TermEntry(LedgerEntry):
    """A methodology's equation that has a role. Its id is its symbol."""

    label: str


@dataclass(frozen=True)
class EquationEntry:
    formula: str
    figure: Figure


@dataclass(frozen=True)
class ConditionEntry:
    id: str
    label: str
    test: str
    figure: Figure  # 1 if it holds, and otherwise 0


@dataclass(frozen=True)
class MethodologyLedger:
    """Its `equations` are those that were needed, and that have one value for the whole case."""

    code: str
    version: str
    topic: Topic
    terms: Sequence[TermEntry]
    equations: Sequence[EquationEntry]
    conditions: Sequence[ConditionEntry]
    series: Sequence[Figure]  # the total of each that was metered, unless it is intensive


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
    combustion: Sequence[LedgerEntry] = ()
    methodology: MethodologyLedger | None = None

    def emissions(self, role: EmissionRole) -> list[Figure]:
        of_tools = [*self.sources, *self.site_terms, *self.generation, *self.recipients, *self.combustion]
        entries = [*of_tools, *(self.methodology.terms if self.methodology else ()), *self.other]
        return [entry.tco2 for entry in entries if entry.role is role]
