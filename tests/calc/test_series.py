"""Series in any unit, read on their own."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc.parsing.case import Case
from calc.parsing.measures import Measure
from calc.parsing.refusals import Refusal
from calc.rulebooks import RULEBOOKS
from calc.rules.carry_over import carry_over
from calc.rules.metering import paired, read_series
from calc.rules.metering.shared_meters import check_shared_meters
from calc.topics import Topic
from tests.calc.metered import APRIL, meter, mwh, series

LATE = meter(("2024-01-01", "0"), ("2025-06-01", "0.05"))
FRACTION = {"unit": "1", "intensive": True, "limits": ("0.3", "0.6")}


def reading(first, last, value, **more):
    """By days of April, or by month and day."""
    first, last = (f"04-{day:02}" if isinstance(day, int) else day for day in (first, last))
    return {"from": f"2025-{first}", "to": f"2025-{last}", "value": value, **more}


def new_case():
    return Case(APRIL, RULEBOOKS["bm-t-003"].metering)


def read(quantity, side="low", unit="Nm3", symbol="V", intensive=False, case=None, **measure):
    case = case or new_case()
    field = type(case.field)(quantity, f"values.{symbol}", "", case.notes)
    measure = Measure(symbol, symbol, unit, Topic.PROJECT_CONSUMPTION, **measure)
    return read_series(field, measure, case, is_high_side=side == "high", intensive=intensive)


def parts(found):
    return [figure.value for _, figure in found.parts]


def refusal(action):
    with pytest.raises(Refusal) as refused:
        action()
    (problem,) = refused.value.problems
    return problem


def test_readings_are_cut_shared_and_held_to_their_invoices_in_their_own_unit():
    gas = read(
        series(
            reading("03-22", 10, 200),
            reading(11, 20, 900, share={"own": 1, "all": 3}),
            reading(21, 30, 500, invoiced_value=450),
            apportion="days",
        )
    )
    assert (parts(gas), gas.total.value) == ([100, 300, 450], 850)
    assert {figure.unit for _, figure in gas.parts} | {gas.total.unit} == {"Nm3"}


def test_either_name_states_any_amount_but_not_both():
    assert mwh("export", series(reading(1, 30, 7, invoiced_value=6))) == 6
    assert read(series(reading(1, 30, None, mwh=7))).total.value == 7
    assert refusal(lambda: read(series(reading(1, 30, 7, mwh=7)))).path == "values.V.readings[0].value"
    assert refusal(lambda: read(series(reading(1, 30, None)))).message == "Enter the meter reading, in Nm3."


@pytest.mark.parametrize(
    ("unit", "rating", "filled"),
    [
        ("Nm3", {"rated_per_hour": 2}, "480"),
        ("MWh", {"rated_per_hour": 2}, "480"),
        ("GJ", {"rated_mw": 2}, "1728"),
    ],
)
def test_a_gap_on_the_high_side_runs_at_its_rating(unit, rating, filled):
    case = new_case()
    found = read(series(reading(1, 20, 100), gap_method="rated", **rating), "high", unit, case=case)
    assert parts(found) == [100, Fraction(filled)]
    assert f"counts as {filled} {unit}," in case.notes.checks[0].message


def test_megawatts_do_not_rate_a_gas_meter():
    quantity = series(reading(1, 20, 100), gap_method="rated", rated_mw=2)
    assert refusal(lambda: read(quantity, "high")).path == "values.V.rated_per_hour"


def test_a_reading_beyond_the_rating_is_flagged():
    case = new_case()
    read(series(reading(1, 30, 721), rated_per_hour=1), case=case)
    assert "721 Nm3, but 1 Nm3/h can give only 720 Nm3" in case.notes.checks[0].message


@pytest.mark.parametrize(("side", "moved"), [("low", ["0.3", "0.5605"]), ("high", ["0.3255", "0.6"])])
def test_an_intensive_series_is_not_cut_and_stays_within_its_limits(side, moved):
    quantity = series(
        reading("03-01", 15, "0.31"), reading(16, "05-31", "0.59"), meter=LATE, apportion="days"
    )
    found = read(quantity, side, **FRACTION)
    assert (parts(found), found.total) == (list(map(Fraction, moved)), None)


@pytest.mark.parametrize(
    ("side", "method", "filled"),
    [("low", "zero", "0.3"), ("high", "rated", "0.6"), ("high", "highest_daily", "0.5")],
)
def test_a_gap_in_an_intensive_series_takes_one_value_for_all_its_days(side, method, filled):
    quantity = series(reading(1, 1, "0.5"), reading(6, 30, "0.55"), gap_method=method)
    assert parts(read(quantity, side, **FRACTION))[1] == Fraction(filled)


@pytest.mark.parametrize(
    ("quantity", "path"),
    [
        (series(reading(1, 30, 52)), "readings[0].value"),
        (series(reading(1, 30, "0.5", share={"own": 1, "all": 2})), "readings[0].share"),
        (series(reading(1, 30, "0.5"), invoices=[reading(1, 30, "0.4")]), "invoices"),
        (series(reading(1, 30, "0.5"), bills=[reading(1, 30, "0.4")]), "bills"),
    ],
)
def test_what_makes_no_sense_of_an_intensive_series_is_refused(quantity, path):
    assert refusal(lambda: read(quantity, **FRACTION)).path == f"values.V.{path}"


def test_an_intensive_series_with_no_maximum_cannot_fill_a_high_side_gap():
    quantity = series(reading(1, 20, 5), gap_method="rated", rated_per_hour=1)
    assert refusal(lambda: read(quantity, "high", intensive=True)).path == "values.V.gap_method"


def test_the_limits_of_any_other_series_are_those_of_its_total():
    quantity = series(reading(1, 15, 0), reading(16, 20, 400), reading(21, 30, 400))
    assert read(quantity, limits=("1", "800")).total.value == 800
    assert "at most 720 Nm3, not 800" in refusal(lambda: read(quantity, limits=(None, "720"))).message


def test_a_reading_is_negative_only_if_its_parameter_may_be_and_still_moves_to_its_side():
    quantity = series(reading(1, 15, -100), reading(16, 30, 100), meter=LATE)
    assert refusal(lambda: read(quantity)).path == "values.V.readings[0].value"
    assert parts(read(quantity, "low", may_be_negative=True)) == [-105, 95]
    assert parts(read(quantity, "high", may_be_negative=True)) == [-95, 105]
    billed = quantity | {"bills": [reading(1, 30, 5)]}
    assert "below 0" in refusal(lambda: read(billed, may_be_negative=True)).message


def test_a_bills_limit_reaches_the_parts_on_its_days():
    readings = reading(1, 10, 100), reading(11, 20, 300), reading(21, 30, 500)
    assert parts(read(series(*readings, bills=[reading(1, 15, 125)]))) == [50, 225, 500]
    assert parts(read(series(*readings, invoices=[reading(1, 20, 200)]))) == [50, 150, 500]
    idle = series(reading(1, 10, 0), reading(11, 30, 0), bills=[reading(6, 20, 30)])
    assert parts(read(idle, "high")) == [10, 20]


DAYS = st.lists(st.integers(1, 30), min_size=2, max_size=2).map(sorted)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.sampled_from(["low", "high"]),
    st.lists(st.sampled_from([0, 70, 900]), min_size=3, max_size=3),
    st.lists(st.tuples(DAYS, st.integers(0, 1000)), max_size=3),
)
def test_bills_move_each_part_only_to_its_side_and_the_total_as_they_move_mwh(side, amounts, bills):
    readings = (reading(*days, n) for days, n in zip([(1, 7), (8, 16), (23, 30)], amounts, strict=True))
    plain = series(*readings, meter=LATE, gap_method="zero" if side == "low" else "rated", rated_per_hour=5)
    billed = plain | {"bills": [reading(*days, amount) for days, amount in bills]}
    found = read(billed, side)
    assert sum(parts(found)) == found.total.value == mwh("baseline" if side == "low" else "project", billed)
    for before, after in zip(parts(read(plain, side)), parts(found), strict=True):
        assert 0 <= after <= before if side == "low" else after >= before


def pairs(*found):
    return [(days.end.day, *(figure.value for figure in figures)) for days, figures in paired(found)]


def test_a_gap_is_split_at_the_other_series_dates():
    gas = read(series(reading(1, 10, 5), gap_method="rated", rated_per_hour=1), "high")
    methane = read(series(reading(16, 30, "0.5"), gap_method="rated"), "high", symbol="w", **FRACTION)
    most, half = Fraction("0.6"), Fraction("0.5")
    assert pairs(gas, methane) == [(10, 5, most), (15, 120, most), (30, 360, half)]


def test_a_reading_is_never_split():
    gas = read(series(reading(1, 30, 5)))
    methane = read(series(reading(1, 15, "0.5"), reading(16, 30, "0.4")), symbol="w", **FRACTION)
    problem = refusal(lambda: paired([methane, gas]))
    assert problem.path == "values.V.readings[0]"
    assert "2025-04-01 to 2025-04-30, but w has one for 2025-04-01 to 2025-04-15" in problem.message


def test_one_meter_earns_once_but_may_also_give_a_composition():
    case, quantity = new_case(), series(reading(1, 30, "0.5"), meter=meter(("2025-01-01", "0"), serial="G1"))
    read(quantity, case=case)
    read(quantity, symbol="w", case=case, **FRACTION)
    check_shared_meters(case)
    assert case.notes.checks == []
    read(quantity, symbol="V2", case=case)
    check_shared_meters(case)
    assert [(raised.check.code, "electricity" in raised.message) for raised in case.notes.checks] == [
        ("counted_twice", False)
    ]


def test_a_series_hands_its_daily_extremes_to_the_next_case():
    case = new_case()
    read(series(reading(1, 1, 7), reading(5, 30, 9), gap_method="highest_daily"), "high", case=case)
    assert carry_over({}, Fraction(0), case.meter_histories)["quantities"] == {
        "values.V": {"earlier_daily": {"lowest": "7", "highest": "7"}, "earlier_gap": "2025-04-02"}
    }
