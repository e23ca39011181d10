"""What the two ways of finding a bill's energy share."""

import re
from dataclasses import dataclass
from decimal import Decimal

from importers.paperwork.bills.figures import Figure
from importers.paperwork.bills.registers import is_rounding_of
from importers.paperwork.bills.units import MWH_IN
from phrases import _


class Unsure(Exception):
    """Why a figure is left blank."""


@dataclass(frozen=True)
class Energy:
    mwh: Decimal
    figure: Figure  # where it is shown on the page
    working: str
    warning: str = ""


def as_stated(figure: Figure) -> Energy:
    return Energy(figure.mwh, figure, _("The bill states {energy}.").format(energy=figure.shown))


def states(figure: Figure, mwh: Decimal) -> bool:
    return figure.number is not None and is_rounding_of(figure.number, mwh / MWH_IN[figure.counted_in])


def make_a_whole(parts: list[tuple[str, Decimal]]) -> bool:
    """Whether parts that have no total may be added: not only some zones, nor two meters of one flow."""
    if len(parts) != 2:
        return len(parts) > 2
    (name, one), (other_name, other) = parts
    is_peak_and_night = re.search("peak|night", name) and re.search("peak|night", other_name)
    is_peak_and_off_peak = re.search("(off|non) peak", name + other_name) and "night" not in name + other_name
    return abs(one - other) > max(one, other) / 50 and bool(is_peak_and_off_peak or not is_peak_and_night)
