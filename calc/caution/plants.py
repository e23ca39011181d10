"""Caution in working out a captive plant's factor: IPCC's bounds, its heat and its fuel mix."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from calc.caution.case_nodes import CaseNode
from calc.caution.what_if import Caution, WhatIf, setting
from calc.decimals import show_in_full
from calc.ipcc import Bound
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.refusals import Refusal
from calc.rules.fuels.properties import IPCC, FuelProperty, read_ef, read_ncv

_NCV = Caution(
    "ipcc_ncv",
    "IPCC's conservative bound for the net calorific value",
    "IPCC's central value for each fuel's NCV",
    "The supplier's NCV for each delivery, or a laboratory's.",
)
_EF = Caution(
    "ipcc_ef",
    "IPCC's conservative bound for the fuel's CO2 factor",
    "IPCC's central value for each fuel's CO2 factor",
    "The supplier's CO2 factor for each delivery, or a laboratory's.",
)
_BOILER = Caution(
    "default_boiler_efficiency",
    "default boiler efficiency",
    "a measured efficiency of 80%, an illustration midway between the defaults",
    "The measured efficiency of a boiler at the site. The tonnes won back depend on its value.",
)
_HEAT = Caution(
    "heat_ignored",
    "all the fuel charged to electricity, and none to heat",
    "that fuel is allocated to the heat, at the site's boiler efficiency or else the default",
    "Metered heat, and the option that allocates fuel to it.",
)
_EXTREMES = Caution(
    "fuel_mix",
    "the highest or lowest fuel's CO2 factor for the whole mix",
    "the period's average CO2 factor",
    "A justification that the fuel mix is outside the project's control.",
)
_MIXES = {
    "extremes": _EXTREMES,
    "conservative_average": replace(_EXTREMES, title="the more conservative of two average fuel mixes"),
}
_AVERAGE = {"fuel_mix": "average", "fuel_mix_justification": "Assumed."}
_PROPERTIES: dict[str, tuple[Caution, Callable[[Field], FuelProperty]]] = {
    "ncv": (_NCV, read_ncv),
    "ef": (_EF, read_ef),
}


def what_ifs(sites: Sequence[CaseNode]) -> Iterator[WhatIf]:
    for site in sites:
        if site.get("scenario") in ("B", "C"):
            yield from _ipcc_bounds(site)
            yield from _heat(site)


def _ipcc_bounds(site: CaseNode) -> Iterator[WhatIf]:
    for name, (caution, _) in _PROPERTIES.items():
        if any(line.get(name) == IPCC for line in _fuel_lines(site)):
            yield WhatIf(caution, site, partial(_use_central_values, name), "plants")


def _fuel_lines(site: CaseNode) -> Iterator[CaseNode]:
    for plant in site["plants"].groups():
        for lines in (plant["fuels"], plant["earlier_fuels"], plant["history"]["fuels"]):
            yield from lines.groups()


def _use_central_values(name: str, site: dict[str, Any]) -> None:
    _, read = _PROPERTIES[name]
    for line in _fuel_lines(CaseNode(site)):
        if line.get(name) == IPCC:
            with suppress(Refusal):  # the case was accepted, so a faulty line is one that no rule uses
                line.value[name] = show_in_full(read(Case(line.value).field).at[Bound.CENTRAL].value)


def _heat(site: CaseNode) -> Iterator[WhatIf]:
    if site.get("boiler_efficiency") == "default":
        yield WhatIf(_BOILER, site, setting(boiler_efficiency="0.8"), "boiler_efficiency")
    if caution := _MIXES.get(str(site.get("fuel_mix"))):
        yield WhatIf(caution, site, setting(**_AVERAGE), "fuel_mix")
    if site.get("heat") == "ignore":
        efficiency = site.get("boiler_efficiency") or "default"
        mix = site.get("fuel_mix") or "extremes"
        yield WhatIf(
            _HEAT, site, setting(heat="allocate", boiler_efficiency=efficiency, fuel_mix=mix), "heat"
        )
