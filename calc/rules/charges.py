"""What a rulebook makes of a site: a rate for each MWh, or one sum for the whole site."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from calc.figures import Expression, Figure
from calc.roles import EmissionRole
from calc.rules.tdl import Rates
from calc.topics import Topic


@dataclass(frozen=True)
class PerMwh:
    ef: Mapping[EmissionRole, Figure]
    tdl: Rates


@dataclass(frozen=True)
class PerSite:
    """`basis` says what the sum is worked out from."""

    role: EmissionRole
    basis: str
    tco2: Expression
    topic: Topic


Charge: TypeAlias = PerMwh | PerSite
