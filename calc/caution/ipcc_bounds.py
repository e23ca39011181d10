"""Caution in IPCC's bounds, for the fuels of a site's plants or of a process that burns them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from calc.caution.case_nodes import CaseNode
from calc.caution.what_if import Caution, WhatIf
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
_PROPERTIES: dict[str, tuple[Caution, Callable[[Field], FuelProperty]]] = {
    "ncv": (_NCV, read_ncv),
    "ef": (_EF, read_ef),
}


def what_ifs(place: CaseNode, field: str) -> Iterator[WhatIf]:
    for name, (caution, _) in _PROPERTIES.items():
        if any(line.get(name) == IPCC for line in _fuel_lines(place)):
            yield WhatIf(caution, place, partial(_use_central_values, name), field)


def _fuel_lines(place: CaseNode) -> Iterator[CaseNode]:
    yield from place["fuels"].groups()
    for plant in place["plants"].groups():
        for lines in (plant["fuels"], plant["earlier_fuels"], plant["history"]["fuels"]):
            yield from lines.groups()


def _use_central_values(name: str, place: dict[str, Any]) -> None:
    _, read = _PROPERTIES[name]
    for line in _fuel_lines(CaseNode(place)):
        if line.get(name) == IPCC:
            with suppress(Refusal):  # the case was accepted, so a faulty line is one that no rule uses
                line.value[name] = show_in_full(read(Case(line.value).field).at[Bound.CENTRAL].value)
