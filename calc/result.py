"""The answer to a case."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from calc.output.statement import Statement


@dataclass(frozen=True)
class Result:
    """Exact totals. `carry_over` is what the next case needs from this one, ready for JSON."""

    baseline_tco2: Fraction
    project_tco2: Fraction
    leakage_tco2: Fraction
    reductions_tco2: Fraction
    deficit_tco2: Fraction
    credits: int
    carry_over: dict[str, Any]
    _statement: Statement = field(repr=False, compare=False)

    def as_json(self) -> dict[str, Any]:
        """The totals as shown, with their sources, decisions, rulings, checks and trace."""
        return self._statement.as_json()
