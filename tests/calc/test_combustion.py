"""Fuel burnt outside a power plant."""

from fractions import Fraction

import pytest

from calc.output.trace import Trace
from calc.parsing.case import Case
from calc.parsing.refusals import Refusal
from calc.rulebooks import RULEBOOKS
from calc.rules.combustion import account_for_combustion
from tests.calc.builders import build, case

CLAUSES = RULEBOOKS["bm-t-003"].clauses


def diesel(**changes):
    return build(
        {"fuel": "gas_diesel_oil", "quantity": 100, "unit": "t", "ncv": "ipcc", "ef": "ipcc"}, changes
    )


def by_carbon(**changes):
    return diesel(**{"ncv": ..., "ef": ..., "carbon_fraction": "0.87"} | changes)


def burn(*fuels, **changes):
    process = build({"id": "boiler", "role": "project", "fuels": list(fuels)}, changes)
    reading = Case(case(combustion=[process]))
    (entry,) = account_for_combustion(reading)
    return entry, reading.notes


@pytest.mark.parametrize(
    ("role", "tco2", "is_ruled"),
    [("project", "323.884", False), ("leakage", "323.884", False), ("baseline", "300.564", True)],
)
def test_ipccs_bounds_go_by_role(role, tco2, is_ruled):
    entry, notes = burn(diesel(), role=role)
    assert (entry.role, entry.tco2.value) == (role, Fraction(tco2))
    assert ("baseline_fuel" in {ruling.code for ruling in notes.rulings}) == is_ruled


@pytest.mark.parametrize(
    ("line", "equation"),
    [
        (by_carbon(), 2),
        (by_carbon(quantity=100_000, unit="kg"), 2),
        (by_carbon(quantity=125, unit="kl", density="0.8"), 3),
        (by_carbon(quantity=125_000, unit="l", density="0.0008"), 3),
    ],
)
def test_option_a_in_any_unit(line, equation):
    entry, notes = burn(line)
    assert (entry.tco2.value, notes.checks) == (319, [])
    assert f"CDM TOOL03 v2 eq. {equation}" in cited(entry)


def cited(entry):
    trace = Trace(CLAUSES)
    trace.step_id(entry.tco2)
    return {step["clause"] for step in trace.steps}


def test_lines_add_up_and_everything_cites_the_combustion_tool():
    lines = by_carbon(carbon_fraction="0.6"), diesel(ncv=50, ef="0.07"), diesel(unit="kl", density="0.8")
    entry, notes = burn(*lines, diesel(fuel="naphtha", quantity=0))
    assert entry.tco2.value == 220 + 350 + Fraction("323.884") * Fraction("0.8")
    assert [(raised.check.code, raised.path.rpartition(".")[2]) for raised in notes.checks] == [
        ("outside_ipcc_range", "carbon_fraction"),
        ("outside_ipcc_range", "ncv"),
        ("outside_ipcc_range", "ef"),
        ("unconfirmed_ipcc_bound", "ef"),
    ]
    clauses = cited(entry) | {CLAUSES[noted.topic] for noted in (*notes.checks, *notes.rulings)}
    assert all(clause.startswith("CDM TOOL03 v2 ") for clause in clauses)


def test_a_process_that_burnt_nothing_is_pointed_out():
    entry, notes = burn()
    assert (entry.tco2.value, [raised.check.code for raised in notes.checks]) == (0, ["no_fuel"])


@pytest.mark.parametrize(
    ("changes", "paths"),
    [
        ({"fuels": ...}, ["fuels"]),
        ({"role": "other", "fuels": [diesel(quantity=-1)]}, ["role", "fuels[0].quantity"]),
        ({"fuels": [by_carbon(ef="ipcc")]}, ["fuels[0].carbon_fraction"]),
        ({"fuels": [by_carbon(carbon_fraction=87)]}, ["fuels[0].carbon_fraction"]),
        ({"fuels": [by_carbon(carbon_fraction=0)]}, ["fuels[0].carbon_fraction"]),
        ({"fuels": [by_carbon(unit="kl")]}, ["fuels[0].density"]),
        ({"fuels": [by_carbon(unit="gallons")]}, ["fuels[0].unit"]),
        ({"fuels": [diesel(unit="l", density="0.83")]}, ["fuels[0].density"]),
        ({"fuels": [diesel(ncv=10_000, ef=74)]}, ["fuels[0].ncv", "fuels[0].ef"]),
        ({"fuels": [diesel(fuel="other_fossil", ncv=40)]}, ["fuels[0].ef"]),
        ({"fuels": [diesel(fuel="petrol")]}, ["fuels[0].fuel"]),
        ({"fuels": [diesel(fuel="rice_husk")]}, ["fuels[0].fuel"]),
    ],
)
def test_refusals_cite_the_combustion_tool(changes, paths):
    with pytest.raises(Refusal) as refused:
        burn(**changes)
    assert [problem.path.removeprefix("combustion[0].") for problem in refused.value.problems] == paths
    assert all(CLAUSES[problem.topic].startswith("CDM TOOL03 v2 ") for problem in refused.value.problems)
