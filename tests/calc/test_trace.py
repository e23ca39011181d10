import json
import math
import re
from fractions import Fraction

import pytest

from calc import calculate
from calc.output.summary import summarise
from tests.calc.builders import (
    ALLOCATE,
    at,
    captive_site,
    case,
    cites_a_clause,
    coal,
    exporter,
    mixed_site,
    plant,
    shown,
)
from tests.calc.worked import ACCEPTED, load

OPERATORS = {
    "add": sum,
    "subtract": lambda terms: terms[0] - terms[1],
    "multiply": math.prod,
    "divide": lambda terms: terms[0] / terms[1],
    "max": max,
    "min": min,
    "floor": lambda terms: math.floor(terms[0]),
    "round": lambda terms: math.floor(terms[0] * 10 ** terms[1] + Fraction(1, 2)) / Fraction(10) ** terms[1],
    "round_down": lambda terms: math.floor(terms[0] * 10 ** terms[1]) / Fraction(10) ** terms[1],
    "round_up": lambda terms: math.ceil(terms[0] * 10 ** terms[1]) / Fraction(10) ** terms[1],
}


def evaluate(expression, known):
    if "op" in expression:
        return OPERATORS[expression["op"]]([evaluate(term, known) for term in expression["of"]])
    return known[expression["step"]] if "step" in expression else Fraction(expression["number"])


def value_at(a_case, path):
    for name, index in re.findall(r"(\w+)(?:\[(\d+)\])?", path):
        a_case = a_case[name][int(index)] if index else a_case[name]
    return a_case


def step(a_case, label):
    (found,) = (step for step in shown(a_case)["trace"] if step["label"] == label)
    return found


@pytest.mark.parametrize("name", ACCEPTED)
def test_the_trace_alone_gives_the_exact_result(name):
    result, known = calculate(load(name)), {}
    output = json.loads(json.dumps(result.as_json()))
    for step in output["trace"]:
        assert step["clause"]
        known[step["id"]] = evaluate(step["expression"] or {"number": step["value"]}, known)
        if step["origin"] == "input":
            assert known[step["id"]] == Fraction(value_at(load(name), step["path"]))
    for figure, step_id in output["figures"].items():
        assert known[step_id] == getattr(result, figure)


@pytest.mark.parametrize("name", ACCEPTED)
def test_the_credits_depend_on_every_step(name):
    output = shown(load(name))
    needed = {output["figures"]["credits"]}
    for step in reversed(output["trace"]):
        assert step["id"] in needed
        needed.update(step["inputs"])


def test_a_losing_candidate_leaves_no_steps():
    trace = shown(at(mixed_site(), baseline=100))["trace"]
    assert {step["path"] for step in trace} == {None, "grid.combined_margin", "sources[0].mwh"}


def test_a_step_reads_in_symbols_and_in_numbers():
    works = at(captive_site(plant(heat_gj=3000), **ALLOCATE), baseline=1)
    allocated = step(works, "works, unit 1: CO2 allocated to power, for baseline sources")
    assert allocated["formula"] == "(E_fuel − HG ÷ η) × EF_CO2"
    assert allocated["working"] == "(10000 − 3000 ÷ 0.6) × 0.09"
    assert (allocated["value"], allocated["clause"]) == ("450.000000", "BM-T-003 para 19, eq. 5")


def test_a_long_sum_is_abbreviated():
    days = [{"from": f"2025-04-{day:02}", "to": f"2025-04-{day:02}", "mwh": day} for day in range(1, 31)]
    april = case(end="2025-04-30", generation=[exporter(export_mwh={"readings": days})])
    exported = step(april, "solar: electricity exported")
    assert (exported["formula"], exported["working"]) == ("Σ reading", "1 + 2 + 3 + … 26 more … + 30")


def test_small_figures_keep_their_digits():
    line = coal(fuel="natural_gas", unit="l", ncv="ipcc", density="0.00000078")
    works = at(captive_site(plant(line)), project=1)
    assert step(works, "works, unit 1, Natural Gas: net calorific value per l")["value"] == "0.000039312"


@pytest.mark.parametrize("name", ACCEPTED)
def test_every_step_cites_a_clause_and_not_just_the_text(name):
    output = shown(load(name))
    cited = {part["clause"] for key in ("trace", "decisions", "rulings", "checks") for part in output[key]}
    own = {clause for clause in cited if not clause.startswith(("Parent methodology", "Satyapan ruling"))}
    assert all(cites_a_clause(clause, output["rulebook"]) for clause in own)


def test_the_summary_for_people_has_the_checks_and_the_working():
    text = summarise(shown(case(generation=[exporter(import_mwh=101)])), with_trace=True)
    assert "net_import" in text and "None raised" not in text
    assert "export = 100 MWh  [generation[0].export_mwh]" in text
    assert "BE_EG = EG × CM = (-1) × 0.7 = -0.7 tCO2\n" in text


def test_the_summarys_names_line_up_on_the_left_and_its_figures_on_the_right():
    units = [exporter(), exporter(id="wind farm", export_mwh=2000)]
    assert """
  Unit        Export MWh  Import MWh  tCO2/MWh         tCO2
  solar       100.000000    0.000000  0.700000    70.000000
  wind farm  2000.000000    0.000000  0.700000  1400.000000
""" in summarise(shown(case(generation=units)), with_trace=False)


def test_an_input_keeps_every_digit_and_a_label_with_no_owner_starts_a_sentence():
    trace = shown(case(grid={"combined_margin": "0.123456789"}, generation=[exporter(export_mwh=1)]))["trace"]
    values = {step["label"]: step["value"] for step in trace}
    assert (values["Grid's combined margin"], values["Baseline emissions"]) == ("0.123456789", "0.123457")
