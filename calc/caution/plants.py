"""Caution in working out a captive plant's factor: IPCC's bounds, its heat and its fuel mix."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from calc.caution import ipcc_bounds
from calc.caution.case_nodes import CaseNode
from calc.caution.what_if import Caution, WhatIf, setting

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


def what_ifs(sites: Sequence[CaseNode]) -> Iterator[WhatIf]:
    for site in sites:
        if site.get("scenario") in ("B", "C"):
            yield from ipcc_bounds.what_ifs(site, "plants")
            yield from _heat(site)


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
