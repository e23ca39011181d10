"""Small cases with round numbers, so that each expectation can be checked by hand."""

from fractions import Fraction

import pytest

from calc import CaseRefused, calculate
from calc.rulebooks import RULEBOOKS

GRID = {"combined_margin": "0.7", "operating_margin": "1", "build_margin": "0.4", "captive": "0.95"}
PROOF = {"case_justification": "The transformer is always full.", "case_evidence": ["load study"]}
ALLOCATE = {"heat": "allocate", "boiler_efficiency": "default"}


def build(defaults, changes):
    """A change of `...` removes the field."""
    return {name: value for name, value in (defaults | changes).items() if value is not ...}


def case(**changes):
    year = {"format": 1, "rulebook": "bm-t-003", "start": "2025-04-01", "end": "2026-03-31", "grid": GRID}
    return build(year, changes)


def sources(site="works", **mwh_by_role):
    return [
        {"id": f"{site} {role}", "role": role, "site": site, "mwh": mwh} for role, mwh in mwh_by_role.items()
    ]


def at(site, **mwh_by_role):
    """A case of one site, with a source for each role named."""
    return case(sites=[site], sources=sources(site["id"], **mwh_by_role))


def grid_site(**changes):
    return build({"id": "works", "scenario": "A", "tdl": "default"}, changes)


def captive_site(*plants, **changes):
    site = {"id": "works", "scenario": "B", "captive_option": "B1", "plants": list(plants or [plant()])}
    return build(site, changes)


def mixed_site(*plants, **changes):
    return captive_site(*plants, **{"scenario": "C", "case": "C.III", "tdl": "default"} | changes)


def coal(gj=10_000, **changes):
    line = {"fuel": "other_bituminous_coal", "quantity": gj // 20, "unit": "t", "ncv": "20", "ef": "0.09"}
    return build(line, changes)


def gas(gj=10_000, **changes):
    return build(
        {"fuel": "natural_gas", "quantity": gj // 50, "unit": "t", "ncv": 50, "ef": "0.055"}, changes
    )


def record(*fuels, **changes):
    """1,000 MWh from 10,000 GJ of coal unless told otherwise: 0.9 tCO2/MWh."""
    return build({"generated_mwh": 1000, "fuels": list(fuels or [coal()])}, changes)


def plant(*fuels, **changes):
    return record(*fuels, **{"id": "unit 1"} | changes)


def idle_plant(**changes):
    return plant(**{"generated_mwh": 0, "fuels": []} | changes)


def exporter(**changes):
    unit = {"id": "solar", "recipient": "grid", "export_mwh": 100, "import_mwh": 0}
    return build(unit | {"baseline_ef": "combined_margin"}, changes)


def shown(a_case):
    return calculate(a_case).as_json()


def by_role(a_case, name):
    return {source["role"]: Fraction(source[name]) for source in shown(a_case)["sources"]}


def factors(a_case):
    return by_role(a_case, "ef")


def losses(a_case):
    return by_role(a_case, "tdl")


def exactly(**figures):
    return {name: Fraction(figure) for name, figure in figures.items()}


def cites_a_clause(clause, rulebook):
    """And not just the text, as a topic does that the rulebook has no clause for."""
    return clause.startswith(RULEBOOKS[rulebook].clauses.text + " ")


def checks(a_case):
    return {check["code"] for check in shown(a_case)["checks"]}


def rulings(a_case):
    return {ruling["code"] for ruling in shown(a_case)["rulings"]}


def decision(a_case, code):
    (found,) = (made for made in shown(a_case)["decisions"] if made["code"] == code)
    return found


def faults(a_case):
    with pytest.raises(CaseRefused) as refused:
        calculate(a_case)
    return refused.value.faults


def refused_at(a_case):
    return sorted(fault.path for fault in faults(a_case))
