"""What the next case needs from this one: the deficit, the fuels fired, and each meter's history."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from calc.decimals import show, show_in_full, show_rounded_up, trim
from calc.ipcc import Bound
from calc.meter_history import MeterHistory
from calc.parsing.case import Case
from calc.parsing.entries import stated_id
from calc.parsing.fields import Field
from calc.parsing.refusals import Refusal
from calc.rules.fuels.lines import Firing, read_earlier_fuel, read_fuel_line
from calc.rules.fuels.properties import IPCC

T = TypeVar("T")

_PLACES = 12


def carry_over(case: object, deficit_tco2: Fraction, meters: Mapping[str, MeterHistory]) -> dict[str, Any]:
    return {
        "deficit_tco2": show_rounded_up(deficit_tco2),
        "earlier_fuels": _earlier_fuels(case),
        "quantities": {path: fields for path, history in meters.items() if (fields := _as_fields(history))},
    }


def _as_fields(history: MeterHistory) -> dict[str, Any]:
    # Outwards, because the lowest only ever fills a gap in export, and the highest one in consumption.
    daily = {}
    if history.lowest_daily is not None:
        daily["lowest"] = trim(show(_rounded_down(history.lowest_daily), _PLACES))
    if history.highest_daily is not None:
        daily["highest"] = trim(show_rounded_up(history.highest_daily, _PLACES))
    fields = {"earlier_daily": daily, "earlier_gap": history.last_gap and history.last_gap.isoformat()}
    return {name: value for name, value in fields.items() if value}


def _rounded_down(value: Fraction) -> Fraction:
    return Fraction(math.floor(value * 10**_PLACES), 10**_PLACES)


def _earlier_fuels(case: object) -> dict[str, dict[str, list[dict[str, str]]]]:
    # Read afresh: a fuel was fired even at a site whose options did not use it, and may raise no check.
    earlier_fuels: dict[str, dict[str, list[dict[str, str]]]] = {}
    for site in Case(case).field["sites"].well_formed_items():
        for plant in site["plants"].well_formed_items():
            if (site_id := stated_id(site)) and (plant_id := stated_id(plant)):
                fuels = [{"fuel": fuel, "ef": ef} for fuel, ef in dict.fromkeys(_fuels_so_far(plant))]
                earlier_fuels.setdefault(site_id, {})[plant_id] = fuels
    return earlier_fuels


def _fuels_so_far(plant: Field) -> Iterator[tuple[str, str]]:
    for earlier in _readable(plant["earlier_fuels"], read_earlier_fuel):
        stated = earlier.ef.at[Bound.CENTRAL].value
        yield earlier.fuel, IPCC if earlier.ef.ipcc_fuel else trim(show_in_full(stated))
    for fuel, fired in Firing(plant.owner, _readable(plant["fuels"], read_fuel_line)).types.items():
        entered = Firing(plant.owner, (line for line in fired.lines if not line.ef.ipcc_fuel))
        if entered.lines:
            # Up, because the figure can only ever serve as the highest factor.
            yield fuel, trim(show_rounded_up(entered.central_mean_ef, _PLACES))
        if len(entered.lines) < len(fired.lines):
            yield fuel, IPCC


def _readable(lines: Field, read: Callable[[Field], T]) -> Iterator[T]:
    for line in lines.well_formed_items():
        with suppress(Refusal):
            yield read(line)
