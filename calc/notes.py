"""What a calculation has to say besides its figures."""

from dataclasses import dataclass
from fractions import Fraction

from calc.checks import RaisedCheck, Severity
from calc.rulings import Ruling
from calc.topics import Topic


@dataclass(frozen=True)
class Alternative:
    """A candidate that was not used, and how far it would have moved the case's reductions."""

    label: str
    gain_tco2: Fraction


@dataclass(frozen=True)
class Decision:
    code: str
    path: str
    title: str
    chosen: str
    reason: str
    topic: Topic
    losers: tuple[Alternative, ...] = ()
    alternatives: tuple[Alternative, ...] = ()


class Notes:
    """Checks, rulings and decisions, in the order they arose. Repeats of the first two are dropped."""

    def __init__(self) -> None:
        self.decisions: list[Decision] = []
        self._checks: dict[RaisedCheck, None] = {}
        self._rulings: dict[Ruling, None] = {}

    def raise_check(self, raised: RaisedCheck) -> None:
        self._checks[raised] = None

    def rely_on(self, ruling: Ruling) -> None:
        self._rulings[ruling] = None

    def record(self, decision: Decision) -> None:
        self.decisions.append(decision)

    @property
    def checks(self) -> list[RaisedCheck]:
        """The gravest first."""
        return [
            raised for severity in Severity for raised in self._checks if raised.check.severity is severity
        ]

    @property
    def rulings(self) -> list[Ruling]:
        return list(self._rulings)
