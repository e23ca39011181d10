import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc import calculate
from calc.output.summary import summarise
from calc.rulebooks import RULEBOOKS
from tests.calc.builders import faults, refused_at, shown
from tests.calc.methodology.builders import ACCEPTED, EXPECTED, FOLDER, REFUSED, load
from tests.calc.test_any_input import AWKWARD, SEEDED, assert_answered
from tests.calc.test_schema import VALIDATOR
from tests.calc.test_trace import OPERATORS
from tests.calc.test_worked_cases import TOTALS
from tests.calc.worked import load as load_older

LOGIC = {
    "negate": lambda terms: -terms[0],
    "greater": lambda terms: terms[0] > terms[1],
    "equal": lambda terms: terms[0] == terms[1],
    "if": lambda terms: terms[1 if terms[0] else 2],
    "skipped": lambda terms: None,
}


def evaluate(expression, known):
    if "op" in expression:
        return (OPERATORS | LOGIC)[expression["op"]]([evaluate(term, known) for term in expression["of"]])
    return known[expression["step"]] if "step" in expression else Fraction(expression["number"])


def test_every_case_has_an_expectation():
    assert {path.stem for path in FOLDER.glob("*.json")} == {*EXPECTED, "expected"}


@pytest.mark.parametrize("name", ACCEPTED)
def test_totals_and_checks(name):
    result, expected = shown(load(name)), EXPECTED[name]
    assert {key: result[key] for key in TOTALS} == {key: expected[key] for key in TOTALS}
    assert [check["code"] for check in result["checks"]] == expected["checks"]
    assert [error.message for error in VALIDATOR.iter_errors(load(name))] == []


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    (fault,) = faults(load(name))
    assert fault.path.startswith(EXPECTED[name]["refused_at"])
    assert fault.clause == "Example v1"
    assert fault.message.startswith(f"At character {fault.place[0] + 1}, ")


@pytest.mark.parametrize("name", ACCEPTED)
def test_the_trace_alone_gives_the_exact_result(name):
    result, known = calculate(load(name)), {}
    output = json.loads(json.dumps(result.as_json()))
    for step in output["trace"]:
        assert step["clause"] and step["unit"]
        known[step["id"]] = evaluate(step["expression"] or {"number": step["value"]}, known)
    assert {name: known[step] for name, step in output["figures"].items()} == {
        name: getattr(result, name) for name in output["figures"]
    }
    paths = [step["path"] for step in output["trace"] if step["path"]]
    assert len(paths) == len(set(paths))


@pytest.mark.parametrize("rulebook", [book.id for book in RULEBOOKS.values() if book.is_electricity_tool])
def test_every_electricity_rulebook_takes_the_three_sections(rulebook):
    both = load("hydrogen-in-kg") | {
        "rulebook": rulebook,
        "combustion": load("combustion-switch")["combustion"],
    }
    assert shown(both)["reductions_tco2"] == "1738.744000"


def test_am00xx_refuses_them():
    sections = {name: load("hydrogen-in-kg")[name] for name in ("methodology", "values")}
    sections["combustion"] = load("combustion-switch")["combustion"]
    assert refused_at(load_older("am00xx-scenario-1") | sections) == sorted(sections)


def test_a_case_without_them_has_none_in_its_result():
    result = shown(load_older("bm-solar-week"))
    assert (result["combustion"], result["methodology"]) == ([], None)


def test_the_summary_lists_terms_conditions_and_fuel():
    both = load("hydro-condition-fails") | {"combustion": load("combustion-switch")["combustion"]}
    words = " ".join(summarise(shown(both), with_trace=True).split())
    for expected in (
        "Methodology: Example v1",
        "natural_gas project 2350.656000",
        "PE_HP project Example v1 8235.000000",
        "condition-1 Example v1 NOT MET",
        "PD = Cap ÷ Area × 100 (W/m2 per MW/ha) = 24 ÷ 600 × 100 (W/m2 per MW/ha) = 4 W/m2",
    ):
        assert expected in words


def places(holder):
    for key in holder if isinstance(holder, dict) else range(len(holder)) if isinstance(holder, list) else ():
        yield holder, key
        yield from places(holder[key])


@pytest.mark.parametrize("name", ["hydro-retrofit", "landfill-series"])
@settings(SEEDED, max_examples=50)
@given(data=st.data())
def test_a_case_with_its_fields_changed_is_answered(name, data):
    a_case = json.loads((FOLDER / f"{name}.json").read_text())
    everywhere = [
        place for key in ("methodology", "values") for place in [(a_case, key), *places(a_case[key])]
    ]
    others = st.sampled_from([holder[key] for holder, key in everywhere])
    for holder, key in data.draw(st.lists(st.sampled_from(everywhere), min_size=1, max_size=2)):
        holder[key] = json.loads(json.dumps(data.draw(st.sampled_from(AWKWARD) | others)))
    assert_answered(json.dumps(a_case))
