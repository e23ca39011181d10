"""Caution in defaults: the TDL, and emission factors that stand in for a site's own.

Where the case holds no figure to put in a default's place, the rerun takes an illustration, and says so.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from calc.caution.case_nodes import CaseNode
from calc.caution.what_if import Caution, WhatIf, setting
from calc.decimals import exact, show_in_full
from calc.rulebooks.rulebook import CaptiveOptions

_ASSUMED_TDL = "0.1"
_ASSUMED_FACTOR = "0.85"  # midway between the defaults of 0.4 and 1.3 tCO2/MWh
_ASSUMED_FIRING = {
    "generated_mwh": 10**12,
    "fuels": [{"fuel": "other_fossil", "quantity": 10**12, "unit": "t", "ncv": 10, "ef": "0.085"}],
}
_ASSUMED_PLANT = {"id": "assumed", **_ASSUMED_FIRING, "history": _ASSUMED_FIRING}
_ILLUSTRATION = f"of {_ASSUMED_FACTOR} tCO2/MWh, an illustration midway between the defaults"

_TDL = Caution(
    "default_tdl",
    "default TDL",
    "a published TDL of 10%, an illustration that lies between the defaults",
    "A recent published TDL for this grid. The tonnes won back depend on its value.",
    pooled=True,
)
_GRID = Caution(
    "default_factor",
    "default grid factor",
    "the combined margin that the case states",
    "The grid's published combined margin, under option A1.",
)
_GRID_UNSTATED = replace(_GRID, assumption=f"a combined margin {_ILLUSTRATION}")
_CAPTIVE = Caution(
    "default_factor",
    "default factor for captive power",
    "the plants' own fuel and generation, as the case states them",
    "Records of the plants' fuel and generation, and the option that uses them.",
)
_CAPTIVE_UNSTATED = replace(_CAPTIVE, assumption=f"plants with a factor {_ILLUSTRATION}")
_CAPACITY = Caution(
    "default_factor",
    "default emissions for the plants' rated capacity",
    "the emissions of the fuel that the case states",
    "Records of the plants' fuel, and the option that uses them.",
)
_CAPACITY_UNSTATED = replace(
    _CAPACITY, assumption="that the plants ran for half of the time, as an illustration"
)


def what_ifs(case: CaseNode, sites: Sequence[CaseNode], options: CaptiveOptions) -> Iterator[WhatIf]:
    published = {"value": _ASSUMED_TDL, "year": int(case.get("end")[:4])}
    for site in sites:
        if site.get("tdl") in ("default", "default_by_role"):
            yield WhatIf(_TDL, site, setting(tdl=published), "tdl")
        if (site.get("scenario"), site.get("captive_option")) == ("B", "B4"):
            yield _rated_capacity(site, options)
        elif site.get("scenario") in ("B", "C"):
            yield from _captive_factor(site, options)
    if on_default := [site for site in sites if site.get("grid_option") == "A2"]:
        yield _grid_factor(case, on_default)


def _grid_factor(case: CaseNode, sites: Sequence[CaseNode]) -> WhatIf:
    """A change to the whole case, since the sites of the grid pool share one margin."""
    stated = case["grid"].get("combined_margin")

    def change(copy: dict[str, Any]) -> None:
        margin = _ASSUMED_FACTOR if stated is None else stated
        copy["grid"] = (copy.get("grid") or {}) | {"combined_margin": margin}
        for site in sites:
            site.find_in(copy)["grid_option"] = "A1"

    owner = sites[0].owner if len(sites) == 1 else f"{len(sites):,} sites together"
    is_stated = stated is not None or all(site.get("grid_ef") is not None for site in sites)
    caution = _GRID if is_stated else _GRID_UNSTATED
    return WhatIf(caution, replace(case, owner=owner), change, sites[0]["grid_option"].path)


def _rated_capacity(site: CaseNode, options: CaptiveOptions) -> WhatIf:
    if all(plant["fuels"].groups() for plant in site["plants"].groups()):
        from_fuel = setting(captive_option=options.all_fuel)
        return WhatIf(_CAPACITY, site, from_fuel, "captive_option")
    return WhatIf(_CAPACITY_UNSTATED, site, _halve_ratings, "captive_option")


def _halve_ratings(site: dict[str, Any]) -> None:
    for plant in site["plants"]:
        plant["rated_mw"] = show_in_full(exact(plant["rated_mw"]) / 2)


def _captive_factor(site: CaseNode, options: CaptiveOptions) -> Iterator[WhatIf]:
    option = options.defaults.get(str(site.get("captive_option")))
    if option is None:
        return
    if any(plant.get("generated_mwh") is not None for plant in site["plants"].groups()):
        yield WhatIf(_CAPTIVE, site, setting(captive_option=option), "captive_option")
    elif not options.default_is_published:
        assumed = setting(captive_option=option, plants=[_ASSUMED_PLANT])
        yield WhatIf(_CAPTIVE_UNSTATED, site, assumed, "captive_option")
