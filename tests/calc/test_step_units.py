"""Every step's working gives the unit that it declares."""

from fractions import Fraction

import pytest

from calc.figures import (
    UnitMismatch,
    constant,
    conversion,
    default,
    derive,
    highest,
    not_below_zero,
    rounded_up,
    total,
)
from calc.metering_policy import Use
from calc.output.trace import Trace
from calc.parsing.case import Case
from calc.parsing.measures import Measure
from calc.rulebooks import RULEBOOKS
from calc.rules.metering import read_quantity
from calc.topics import Topic
from tests.calc.builders import at, grid_site, shown
from tests.calc.metered import APRIL, reading, series


def one(unit):
    return default(unit, "x", "1", unit, Topic.TDL)


def step(working, unit):
    return derive("Step", "y", working, unit, Topic.TDL)


@pytest.mark.parametrize(
    ("working", "unit", "value"),
    [
        (one("MWh") * one("tCO2/MWh") * (1 + one("fraction")), "tCO2e", 2),
        (one("MW") * conversion("day", "h") * constant(2, "days"), "MWh", 48),
        (one("MWh") * conversion("MWh", "GJ") + one("GJ"), "GJ", "4.6"),
        (one("t") * one("kJ/kg") / conversion("GJ", "MJ"), "GJ", "0.001"),
        (one("%") / conversion("fraction", "%"), "1", "0.01"),
        (one("m³") * one("tCO₂e / kl"), "tCO2", 1),
        (one("kl") * one("t/m3"), "t", 1),
        (one("bags") * one("kg/bags"), "kg", 1),
        (rounded_up(not_below_zero(0 - one("kg")), 3), "kg", 0),
        (total([]) * one("MWh") + one("t"), "t", 1),
    ],
)
def test_sound_steps(working, unit, value):
    assert step(working, unit).value == Fraction(value)


@pytest.mark.parametrize(
    ("working", "unit"),
    [
        (one("MWh") + one("kg"), "MWh"),
        (one("MWh") - one("kWh"), "MWh"),
        (one("MWh") + 1, "MWh"),
        (highest([one("t"), one("t"), one("tCO2")]), "t"),
        ((one("t") + one("kg")) * 0, "t"),
        (one("kg"), "t"),
        (one("tH2"), "MWh"),
        (one("tCH4"), "tCO2"),
        (one("m3"), "Nm3"),
        (one("MW") * 24, "MWh"),
        (one("MW") * constant(1, "days"), "MWh"),
        (one("MWh") * one("tCO2/GJ"), "tCO2"),
        (one("MWh") / one("tCO2/MWh"), "tCO2"),
        (one("%") / 100, "fraction"),
        (not_below_zero(rounded_up(one("kg"), 3)), "t"),
    ],
)
def test_a_wrong_kind_or_size_is_an_error(working, unit):
    with pytest.raises(UnitMismatch, match="Step"):
        step(working, unit)


def test_hydrogen_is_traced_in_tonnes_of_hydrogen():
    bills = [reading("04-01", "04-15", 40)]
    case = Case(APRIL | {"made": {"add": [series(reading("04-01", "04-30"), bills=bills)], "subtract": [5]}})
    measure = Measure("hydrogen", "Q", "tH2", Topic.BASELINE_CONSUMPTION)
    made = read_quantity(case.field["made"], measure, case, Use.BASELINE)
    trace = Trace(RULEBOOKS["bm-t-003"].clauses)
    trace.step_id(made)
    assert (made.value, {found["unit"] for found in trace.steps}) == (85, {"tH2"})


@pytest.mark.parametrize(
    ("name", "rate", "made"),
    [
        ("", "MWh/unit", "units"),
        ("t", "MWh/t", "t"),
        ("t\uff0fday", "MWh/t per day", "t per day"),
        ("t/day", "MWh/t per day", "t per day"),
        ("2*4 m sheets", "MWh/2×4 m sheets", "2×4 m sheets"),
    ],
)
def test_production_may_be_in_any_words(name, rate, made):
    result = shown(at(grid_site(), baseline={"mwh_per_unit": 2, "units": 5, "unit_name": name}))
    units = {found["symbol"]: found["unit"] for found in result["trace"]}
    assert (units["SEC"], units["units"], units["EC"]) == (rate, made, "MWh")
