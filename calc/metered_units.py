"""The unit of a metered quantity, read back from the way that a question or a snapshot prints it."""

import re
import unicodedata
from functools import lru_cache

from calc.units import Unit, parse_unit

ELECTRICITY = "MWh"


def typed(unit: str) -> str:
    """As a methodology writes it: Nm3 for Nm³, and 1 for no unit."""
    return unicodedata.normalize("NFKC", unit).replace("·", "*").strip() or "1"


@lru_cache(maxsize=256)
def read_unit(unit: str) -> Unit:
    """Typed or printed. Any word that is no unit is a kind of its own."""
    text = typed(unit)
    return parse_unit(text, [name.strip() for name in re.split("[*/]", text)])


def kind_of(unit: str) -> str:
    """The same text for two units if one can be turned into the other."""
    return " ".join(f"{kind}^{power}" for kind, power in sorted(read_unit(unit).kinds))
