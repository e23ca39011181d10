"""Caution in the choice of a supply: the grid or the captive plants, and which grid margin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from calc.caution.case_nodes import CaseNode
from calc.caution.what_if import Caution, Change, WhatIf, setting
from calc.rulebooks import Rulebook
from calc.rules.claims import BOTH, CAPTIVE_ONLY, GRID_ONLY

_PROOF = {"case_justification": "Assumed.", "case_evidence": ["Assumed"], "case_doubted": False}
_IF_PROVED = {
    GRID_ONLY: Caution(
        "grid_or_captive",
        "the more conservative of grid and captive power, against the grid alone",
        "that case C.I is proved, so that the grid factor applies",
        "Proof of case C.I: a justification, with evidence, that the project affects only the grid supply.",
    ),
    CAPTIVE_ONLY: Caution(
        "grid_or_captive",
        "the more conservative of grid and captive power, against the plants alone",
        "that case C.II is proved, so that the captive factor applies with no TDL",
        "Proof of case C.II: a justification, with evidence, that the project affects only the plants.",
    ),
}
_UNCLAIMED = replace(_IF_PROVED[GRID_ONLY], code="case_defaulted", title="case C.III by default")
_FALLEN = {
    claim: replace(caution, code="case_defaulted", title=f"case C.III, because the claim of {claim} fell")
    for claim, caution in _IF_PROVED.items()
}
_HIGHER_THAN_GRID = Caution(
    "grid_or_captive", "the captive factor, being above the grid's", "that the site draws on the grid alone"
)
_HIGHER_THAN_PLANTS = Caution(
    "grid_or_captive", "the grid factor, being above the plants'", "that the site draws on its plants alone"
)
_GRID_FLOOR = Caution(
    "grid_floor", "the grid factor as a floor under the plants' own", "the plants' own factor, with no floor"
)
_MARGIN = Caution(
    "grid_margin", "the grid margin that the change in consumption calls for", "the other of the two margins"
)


def what_ifs(
    case: CaseNode, sites: Sequence[CaseNode], applied: Mapping[str, str | None], rulebook: Rulebook
) -> Iterator[WhatIf]:
    """`applied` is the case of scenario C that each site was given."""
    for site in sites:
        option = site.get("scenario"), site.get("captive_option") or ""
        if applied.get(site.get("id")) == BOTH:
            yield from _claims(site)
        elif option == ("C", rulebook.captive.higher_of_both):
            yield WhatIf(_HIGHER_THAN_GRID, site, setting(scenario="A"), "captive_option")
            plants_alone = setting(scenario="B", captive_option="B2")
            yield WhatIf(_HIGHER_THAN_PLANTS, site, plants_alone, "captive_option")
        elif option == ("B", rulebook.captive.grid_floor):
            yield WhatIf(_GRID_FLOOR, site, _without_floor(site), "captive_option")
    if rulebook.chooses_margin and sites and _can_swap_margins(case):
        yield WhatIf(_MARGIN, case, _swap_margins, "grid")


def _claims(site: CaseNode) -> Iterator[WhatIf]:
    claimed = site.get("case")
    for claim, caution in _IF_PROVED.items():
        if claim == claimed:
            caution = _FALLEN[claim]
        elif claimed is None and claim == GRID_ONLY:
            caution = _UNCLAIMED
        yield WhatIf(caution, site, setting(case=claim, **_PROOF), "case")


def _without_floor(site: CaseNode) -> Change:
    """Scenario C has no floor. With no heat, and this period as their history, its plants work as B's do."""
    plants = []
    for plant in site["plants"].groups():
        record = {"generated_mwh": plant.get("generated_mwh"), "fuels": plant.get("fuels")}
        plants.append({"id": plant.get("id"), **record, "history": record})
    return setting(scenario="C", off_grid=True, plants=plants)


def _can_swap_margins(case: CaseNode) -> bool:
    """Generation must keep its factor, and one that weights the operating margin would not."""
    has_both = all(case["grid"].get(name) is not None for name in ("combined_margin", "operating_margin"))
    return has_both and all(
        unit["baseline_ef"].get("om_weight") is None for unit in case["generation"].groups()
    )


def _swap_margins(case: dict[str, Any]) -> None:
    grid = case["grid"]
    for unit in case.get("generation") or ():
        if unit["baseline_ef"] == "combined_margin":
            unit["baseline_ef"] = grid["combined_margin"]
    grid.update(combined_margin=grid["operating_margin"], operating_margin=grid["combined_margin"])
