"""What a methodology states. A case holds the part that calculates; a published one has the rest too."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from calc.roles import EmissionRole


class GridFactor(StrEnum):
    COMBINED_MARGIN = "combined_margin"
    WEIGHTED = "weighted"
    FIXED = "fixed"  # in the design document
    STATED = "stated"  # the entity's own, each period


class Given(StrEnum):
    """How a parameter that is no constant gets its value."""

    DESIGN = "design"  # fixed in the design document
    MONITORED = "monitored"  # one figure or choice for each vintage
    METERED = "metered"  # a series of readings


class HeldAgainst(StrEnum):
    """The tool's figure with which an amount of energy is compared in each vintage."""

    PROJECT_CONSUMPTION = "project_consumption"  # the two must agree
    IMPORT = "import"  # of all delivery points; it cannot be more


@dataclass(frozen=True, kw_only=True)
class Entry:
    label: str = ""
    help: str = ""
    clause: str = ""
    source: str = ""  # the text that `clause` is in, if not the methodology's own


@dataclass(frozen=True, kw_only=True)
class Parameter(Entry):
    """Numbers are decimal text."""

    symbol: str
    unit: str = "1"
    value: str | None = None  # a constant of the methodology
    min: str | None = None
    max: str | None = None
    choices: tuple[str, ...] = ()
    side: str = ""  # of a series: "high" or "low", whichever is cautious
    intensive: bool = False
    # Only once published.
    given: Given = Given.MONITORED
    when: str = ""  # a test; unless it holds, the parameter is not asked for
    evidence: str = ""
    choice_labels: Mapping[str, str] = field(default_factory=dict)
    held_against: HeldAgainst | None = None


@dataclass(frozen=True, kw_only=True)
class Equation(Entry):
    symbol: str
    formula: str
    unit: str
    role: EmissionRole | None = None
    # Only once published.
    held_against: HeldAgainst | None = None


@dataclass(frozen=True, kw_only=True)
class Condition(Entry):
    id: str
    test: str = ""  # a published one without a test is a declaration
    # Only once published.
    when: str = ""
    evidence: str = ""

    @property
    def folded_test(self) -> str:
        """It holds where the condition does not apply."""
        return f"not ({self.when}) or ({self.test})" if self.when else self.test


@dataclass(frozen=True, kw_only=True)
class Tools:
    """Which tools it calls, and for which roles."""

    rulebook: str = "bm-t-003"
    generation: bool = False
    consumption: tuple[EmissionRole, ...] = ()
    capped_baseline: bool = False  # baseline consumption comes from output, up to that before the project
    combustion: tuple[EmissionRole, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Example:
    name: str
    values: Mapping[str, Any]  # as in a case, and EG, EF_grid and days where a formula uses them
    expected: Mapping[str, str]  # by an equation's symbol, to the places written
    fails: tuple[str, ...] = ()  # the conditions that it does not meet


@dataclass(frozen=True, kw_only=True, eq=False)
class Definition:
    code: str
    version: str
    units: tuple[str, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    equations: tuple[Equation, ...] = ()
    conditions: tuple[Condition, ...] = ()
    # Only once published.
    title: str = ""
    summary: str = ""  # answers "What does your project do?"
    basis: str = ""  # what it was written from
    sector: str = ""  # "01" to "05"
    tools: Tools = Tools()
    grid_factors: tuple[GridFactor, ...] = (GridFactor.COMBINED_MARGIN,)
    examples: tuple[Example, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.code} v{self.version}" if self.version else self.code
