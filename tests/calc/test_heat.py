from fractions import Fraction

import pytest

from calc.output.trace import Trace
from calc.parsing.case import Case
from calc.parsing.refusals import Refusal
from calc.rules.heat import read_heat
from calc.topics import Topic

STEAM = {"tonnes": 1000, "celsius": "426.85", "mpa": 30}
WATER = {"tonnes": 500, "celsius": "26.85", "mpa": 3}


def heat(stated):
    return read_heat(Case({"heat_gj": stated}).field["heat_gj"], Topic.PLANT_HEAT)


def record(steam, *returned):
    return {"steam": steam, "returned": list(returned)}


@pytest.mark.parametrize(
    ("conditions", "kj_per_kg"),
    [
        ({"celsius": "26.85", "mpa": 3}, "115.331273"),
        ({"celsius": "226.85", "mpa": 3}, "975.542239"),
        ({"celsius": "426.85", "mpa": "0.0035"}, "3335.68375"),
        ({"celsius": "426.85", "mpa": 30}, "2631.49474"),
        ({"celsius": 100, "saturated": "vapour"}, "2675.57"),
        ({"celsius": 100, "saturated": "liquid"}, "419.10"),
    ],
)
def test_enthalpies_match_the_standard_to_its_last_digit(conditions, kj_per_kg):
    places = len(kj_per_kg.partition(".")[2])
    flow = {"tonnes": 1000, **conditions}
    if Fraction(kj_per_kg) > 1000:
        found = heat(record(flow)).value
    else:
        found = heat(record(STEAM)).value - heat(record(STEAM, flow)).value
    error = found - Fraction(kj_per_kg)
    assert abs(error) <= Fraction(1, 2 * 10**places)


def test_returned_flows_are_subtracted_and_records_are_summed():
    month = record(STEAM, WATER, WATER)
    assert heat([month, month]).value == 2 * (Fraction("2631.494745") - Fraction("115.331273"))


def test_a_number_is_taken_as_stated():
    assert heat("12.5").value == Fraction("12.5")


def test_an_enthalpy_is_a_stated_step_that_names_its_conditions():
    trace = Trace({Topic.PLANT_HEAT: "table 6"})
    trace.step_id(heat(record(STEAM)))
    (step,) = (step for step in trace.steps if step["unit"] == "kJ/kg")
    assert (step["origin"], step["expression"]) == ("default", None)
    assert "426.85 °C and 30 MPa" in step["label"]


@pytest.mark.parametrize(
    ("stated", "path"),
    [
        (-1, ""),
        ([], ""),
        ({"steam": STEAM}, ".returned"),
        (record(STEAM | {"tonnes": 1}, WATER), ".returned"),
        (record(WATER), ".steam.celsius"),
        (record(STEAM | {"celsius": "183.3", "mpa": "1.082"}), ".steam.celsius"),
        (record(STEAM | {"celsius": 370}), ".steam.celsius"),
        (record(STEAM, WATER | {"celsius": 105, "mpa": "0.1"}), ".returned[0].celsius"),
        (record(STEAM | {"mpa": 101}), ".steam.mpa"),
        (record(STEAM | {"mpa": 0}), ".steam.mpa"),
        (record(STEAM | {"mpa": None}), ".steam.mpa"),
        (record(STEAM | {"celsius": 900, "mpa": 60}), ".steam.mpa"),
        (record(STEAM | {"celsius": 2001}), ".steam.celsius"),
        (record(STEAM | {"saturated": "vapour"}), ".steam.celsius"),
        ([record(STEAM, WATER | {"tonnes": -1})], "[0].returned[0].tonnes"),
    ],
)
def test_faulty_flows_are_refused(stated, path):
    with pytest.raises(Refusal) as refused:
        heat(stated)
    assert [problem.path for problem in refused.value.problems] == [f"heat_gj{path}"]


def test_the_flows_returned_may_hold_all_of_the_steams_heat_but_no_more():
    water = {"tonnes": 0, "celsius": 90, "saturated": "liquid"}
    assert heat(record(STEAM | {"tonnes": 0}, water)).value == 0


def test_water_is_not_taken_for_steam_and_the_boiling_point_is_given():
    with pytest.raises(Refusal) as refused:
        heat(record({"tonnes": 1, "celsius": 180, "mpa": "1.082"}))
    assert "turns to steam at 183.3 °C" in refused.value.problems[0].message
    assert heat(record({"tonnes": 1000, "celsius": "183.4", "mpa": "1.082"})).value > 2780


def test_saturated_water_is_not_steam_and_saturated_steam_is_not_returned():
    water, steam = ({"tonnes": 1, "celsius": 180, "saturated": phase} for phase in ("liquid", "vapour"))
    for wrong in (record(water), {"steam": STEAM, "returned": [steam]}):
        with pytest.raises(Refusal) as refused:
            heat(wrong)
        assert refused.value.problems[0].path.endswith("saturated")


def test_a_plants_heat_is_named_as_generated_and_its_records_by_number():
    trace = Trace({Topic.PLANT_HEAT: "table 6"})
    trace.step_id(heat([record(STEAM), record(STEAM)]))
    labels = {step["label"].lower() for step in trace.steps}
    assert {"steam record 1: heat generated", "steam record 2: heat generated"} <= labels
