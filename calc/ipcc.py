"""Default fuel properties from the 2006 IPCC Guidelines. `data/README.md` gives the source."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType

_TABLE = Path(__file__).parent / "data" / "ipcc2006_fuels.csv"
_KG_PER_TJ = Fraction(1, 1_000_000)  # in tCO2/GJ


class Bound(StrEnum):
    """A point of IPCC's 95% confidence interval."""

    LOWER = "lower"
    CENTRAL = "default"
    UPPER = "upper"


@dataclass(frozen=True)
class Fuel:
    id: str
    name: str
    state: str
    ncv: Mapping[Bound, Fraction]  # GJ/t
    ef: Mapping[Bound, Fraction]  # tCO2/GJ
    ef_bounds_confirmed: bool


def _fuel(row: Mapping[str, str]) -> Fuel:
    return Fuel(
        id=row["fuel"],
        name=row["name"],
        state=row["state"],
        ncv={bound: Fraction(row[f"ncv_{bound}"]) for bound in Bound},
        ef={bound: Fraction(row[f"ef_{bound}"]) * _KG_PER_TJ for bound in Bound},
        ef_bounds_confirmed=int(row["confirmed_by"]) > 0,
    )


FUELS: Mapping[str, Fuel] = MappingProxyType(
    {row["fuel"]: _fuel(row) for row in csv.DictReader(_TABLE.read_text(encoding="utf-8").splitlines())}
)
