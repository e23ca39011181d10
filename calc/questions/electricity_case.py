"""Drafts the case of a project made of sites, delivery points and other terms."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calc.questions.drafting import Placed, answer, item, share, shifted
from calc.questions.model import Circumstances, Node
from calc.questions.plants import HISTORY, was_burnt
from calc.questions.sites import uses_grid, uses_plant_data


def draft_case(project: Node, given: Circumstances) -> dict[str, Any]:
    sites = project.parts("site")
    return {
        "start": given.start,
        "end": given.end,
        "deficit_tco2": given.brought_forward.get("deficit_tco2"),
        "grid": _grid(project),
        "sites": [_site(site, given) for site in sites],
        "sources": [
            item(
                source,
                id=source.name,
                role=answer(source, "role"),
                site=site.name,
                mwh=_metered(source, "mwh"),
            )
            for site in sites
            for source in site.parts("source")
        ],
        "generation": [_generation(supply, given) for supply in project.parts("generation")],
        "other": [
            item(term, id=term.name, role=answer(term, "role"), tco2=answer(term, "tco2"))
            for term in project.parts("other")
        ],
    }


def _grid(project: Node) -> Placed:
    margins = project["grid_data"] or {}
    names = ("combined_margin", "operating_margin", "build_margin")
    grid = {name: margins.get(name) for name in names} | {"captive": answer(project, "captive_factor")}
    return Placed((project.id, "grid_data"), grid)


def _metered(node: Node, field: str, **limits: Any) -> Placed:
    def quantity(value: Mapping[str, Any]) -> dict[str, Any]:
        readings = [{name: row[name] for name in ("from", "to", "mwh")} for row in value["readings"]]
        return {"readings": readings, **limits}

    return answer(node, field, quantity)


def _generation(supply: Node, given: Circumstances) -> Placed:
    units = supply.parts("unit")
    running = [unit for unit in units if (unit["commissioned_on"] or "") <= given.end]
    capacities = [unit["capacity_mw"] for unit in running or units]
    rated_mw = format(sum(map(Decimal, capacities)), "f") if capacities and all(capacities) else None
    factor = {
        "weighted": answer(supply, "om_weight", lambda weight: {"om_weight": share(weight)}),
        "stated": answer(supply, "baseline_ef"),
    }.get(supply["factor_option"], answer(supply, "factor_option"))
    return item(
        supply,
        id=supply.name,
        recipient=answer(supply, "recipient"),
        export_mwh=_metered(supply, "export_mwh", rated_mw=rated_mw),
        import_mwh=_metered(supply, "import_mwh"),
        baseline_ef=factor,
    )


def _site(site: Node, given: Circumstances) -> Placed:
    fields: dict[str, Any] = {
        "scenario": answer(site, "period_scenario"),
        "captive_renewable": answer(site, "captive_renewable", lambda value: value == "yes"),
    }
    if site["period_scenario"] == "C":
        fields |= _claim(site, given)
    if uses_grid(site):
        fields["tdl"] = _tdl(site)
    if site["period_scenario"] != "A":
        fields |= _captive(site, given)
    return item(site, id=site.name, **fields)


def _claim(site: Node, given: Circumstances) -> dict[str, Any]:
    claim = site.answers.get("case")
    cited = claim.evidence if claim else ()
    return {
        "case": answer(site, "case"),
        "case_justification": claim.note or None if claim else None,
        "case_evidence": [f"{document['name']} (SHA-256 {document['sha256']})" for document in cited] or None,
        "case_doubted": (site.id, site["case"]) in given.doubts or None,
    }


def _tdl(site: Node) -> Placed:
    if site["tdl_option"] != "published":
        return answer(site, "tdl_option")
    return Placed(
        (site.id, "tdl"), {"value": answer(site, "tdl", share), "year": answer(site, "tdl_year", int)}
    )


def _captive(site: Node, given: Circumstances) -> dict[str, Any]:
    mix = site.answers.get("fuel_mix")
    measured = site["boiler_option"] == "measured"
    fired = given.brought_forward.get("earlier_fuels", {}).get(site.name, {})
    return {
        "captive_option": answer(site, "captive_option"),
        "heat": answer(site, "period_heat" if site["period_heat"] else "heat"),
        "boiler_efficiency": answer(site, "boiler_efficiency", share)
        if measured
        else answer(site, "boiler_option"),
        "fuel_mix": answer(site, "fuel_mix"),
        "fuel_mix_justification": mix.note or None if mix else None,
        "plants": [_plant(plant, fired.get(plant.name)) for plant in site.parts("plant")],
    }


def _plant(plant: Node, earlier_fuels: list[Any] | None) -> Placed:
    fields: dict[str, Any] = {"rated_mw": answer(plant, "rated_mw")}
    if uses_plant_data(plant.within("site")):
        fields |= _operation(plant, "") | {"earlier_fuels": earlier_fuels or None}
    if plant["has_history"] == "yes":
        dates = {"from": answer(plant, "history_from"), "to": answer(plant, "history_to")}
        fields["history"] = Placed((plant.id, "has_history"), dates | _operation(plant, HISTORY))
    return item(plant, id=plant.name, **fields)


def _operation(plant: Node, prefix: str) -> dict[str, Any]:
    return {
        "generated_mwh": answer(plant, f"{prefix}generated_mwh"),
        "heat_gj": answer(plant, f"{prefix}heat_gj"),
        "fuels": [_fuel_line(fuel, prefix) for fuel in plant.parts("fuel") if was_burnt(fuel, prefix)],
    }


def _fuel_line(fuel: Node, prefix: str) -> Placed:
    # Density is asked in kg/m³, as invoices give it; a case holds tonnes per unit of the quantity.
    places = 6 if fuel["unit"] == "l" else 3
    return item(
        fuel,
        fuel=answer(fuel, "fuel"),
        quantity=answer(fuel, f"{prefix}quantity"),
        unit=answer(fuel, "unit"),
        ncv=answer(fuel, f"{prefix}ncv"),
        ef=answer(fuel, f"{prefix}ef"),
        density=answer(fuel, f"{prefix}density", lambda density: shifted(density, places)),
        startup=answer(fuel, "startup", lambda value: value == "yes"),
    )
