"""Series in formulas, and the test of their sides."""

from fractions import Fraction

import pytest

from calc import calculate
from calc.formulas import evaluation
from tests.calc.builders import checks, faults, refused_at, shown
from tests.calc.methodology.builders import FIRST, equation, monthly, parameter, term, tonnes, under

LATE = {"class": "2", "interval_months": 12, "calibrations": [{"date": "2025-07-01", "error": "0"}]}
QUARTER = {"readings": [{"from": "2025-04-01", "to": "2025-06-30", "value": "0.5"}]}
SIDE = "methodology.parameters[0].side"


def gas(formula, *helpers, role="baseline", side="low", **values):
    parameters = [
        parameter("V", "tCO2e", side=side),
        parameter("w", side=side, intensive=True, max="1"),
        parameter("U", "tCO2e", side=side),
        parameter("cap", "tCO2e"),
        parameter("k"),
    ]
    stated = {"V": monthly(100, 200, 400), "w": monthly("0.5", "0.25", "0.1"), "cap": 150, "k": 2} | values
    return under([term(formula, role), *helpers], parameters, stated)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("V", 700),
        ("sum(V)", 700),
        ("min(V, cap)", 150),
        ("sum(min(V, cap))", 400),
        ("sum(V * w)", 140),
        ("sum(V * w * k) + V", 980),
        ("sum(w) * T", "0.85"),
        ("sum(if(w > 0.2, V, 0))", 300),
        ("sum(if(k > 1, V, U))", 700),
        ("sum(V * w / sum(V)) * V", 140),
        ("sum(cap)", 150),
    ],
)
def test_a_series_is_its_total_except_inside_sum(formula, value):
    assert tonnes(gas(formula)) == Fraction(value)


HELPERS = [
    equation("Tot", "V", "tCO2e"),
    equation("F", "Tot * k", "tCO2e"),
    equation("CH4", "sum(V * w)", "tCO2e"),
    equation("Mean", "sum(V * w / Tot)"),
    equation("Ratio", "F / V"),
    equation("Scaled", "T / cap * V", "tCO2e"),
    equation("Third", "V / 3", "tCO2e"),
]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("sum(V * w / Tot) * V", 140),
        ("sum(V / Tot * w) * V", 140),
        ("sum(V * Ratio)", 1400),
        ("sum(V * F) / T", 980_000),
        ("sum(F) + sum(Tot)", 2100),
        ("sum(w * Ratio) * V", 1190),
        ("sum(w * Mean) * V", 119),
        ("sum(w * F / sum(V)) * V", 1190),
        ("sum(w * sum(V) * Ratio)", 1190),
        ("sum(max(V - Third, 0))", "500/3"),
        ("sum(if(V > Third, Third, V))", "1600/3"),
        ("sum(V + Tot)", 2800),
    ],
)
def test_an_equation_has_one_value_inside_a_sum_too(formula, value):
    assert tonnes(gas(formula, *HELPERS)) == Fraction(value)


def test_and_the_result_lists_it():
    methodology = shown(gas("Mean * V", *HELPERS))["methodology"]
    assert [(each["symbol"], each["value"]) for each in methodology["equations"] + methodology["series"]] == [
        ("X", "140.000000"),
        ("Tot", "700.000000"),
        ("Mean", "0.200000"),
        ("V", "700.000000"),
    ]


@pytest.mark.parametrize(
    ("formula", "symbol"),
    [
        ("sum(F * w)", "F"),
        ("sum(w * CH4)", "CH4"),
        ("sum(w * Scaled)", "Scaled"),
        ("sum(Tot + w * T)", "Tot"),
        ("sum(max(F * w, 0))", "F"),
        ("sum(max(F - w * T, 0))", "F"),
        ("sum(V * w + F * w)", "F"),
        ("sum(if(w > 0.2, F, 0))", "F"),
    ],
)
def test_its_total_is_not_counted_for_every_reading(formula, symbol):
    (fault,) = faults(gas(formula, *HELPERS))
    assert (fault.path, fault.place) == (FIRST, (0, len(formula)))
    assert f"Write the formula of {symbol} out inside the sum" in fault.message


@pytest.mark.parametrize(
    ("formula", "index", "place"),
    [("V * w", 0, (4, 5)), ("sum(V) * w", 0, (9, 10)), ("sum(V) * H", 1, (4, 5)), ("sum(V * H)", 1, (4, 5))],
)
def test_an_intensive_series_has_no_total(formula, index, place):
    (fault,) = faults(gas(formula, equation("H", "k * w")))
    assert (fault.path, fault.place) == (f"methodology.equations[{index}].formula", place)
    assert "Write it inside sum()" in fault.message


@pytest.mark.parametrize("more", [{}, {"side": "low"}, {"side": "low", "intensive": True}])
@pytest.mark.parametrize(
    ("formula", "unit", "typed", "value"),
    [
        ("sum(V * x)", "1", "0.5", 350),
        ("sum(V * (1 - x))", "1", "0.2", 560),
        ("sum(min(V, x))", "tCO2e", 150, 400),
        ("sum(min(V, x) * w)", "tCO2e", 150, "102.5"),
        ("sum(max(V - x, 0))", "tCO2e", 150, 300),
        ("sum(max((V - x) * w, 0))", "tCO2e", 150, "37.5"),
        ("sum(if(V > x, V - x, 0))", "tCO2e", 150, 300),
        ("sum(if(V > x, x, V))", "tCO2e", 150, 400),
        ("sum(max(w - x, 0)) * V", "1", "0.2", 245),
        ("sum(w + x) * V", "1", "0.05", 700),
    ],
)
def test_a_typed_fraction_or_threshold_holds_for_every_reading(formula, unit, typed, value, more):
    a_case = gas(formula, x=typed)
    a_case["methodology"]["parameters"].append(parameter("x", unit, **more))
    assert tonnes(a_case) == Fraction(value)


def test_a_figure_of_at_most_one_is_no_total():
    a_case = gas("sum(w * x) * V", x="0.2")
    a_case["methodology"]["parameters"].append(x := parameter("x", side="low"))
    assert refused_at(a_case) == [FIRST, "values.x"]
    x["max"] = "1"
    assert tonnes(a_case) == 119


@pytest.mark.parametrize(
    ("formula", "value"), [("sum(V + U)", 1000), ("sum(min(V, U))", 250), ("sum(V * U) / T", 55_000)]
)
def test_two_series_that_add_up(formula, value):
    assert tonnes(gas(formula, U=monthly(150, 100, 50))) == value


def test_single_figures_may_stand_for_series():
    assert tonnes(gas("sum(V * w)", w="0.5")) == tonnes(gas("V * w", w="0.5")) == 350
    assert tonnes(gas("sum(V * w)", V="700", w="0.5")) == tonnes(gas("sum(V * w)", V="700", w=QUARTER)) == 350


@pytest.mark.parametrize(
    ("formula", "symbol"),
    [
        ("sum(U * w)", "U"),
        ("sum((V + U) * w)", "U"),
        ("sum(H * w)", "U"),
        ("sum(cap * w)", "cap"),
        ("sum(max(U * w, 0))", "U"),
        ("sum(min(V, U * w))", "U"),
        ("sum(U * w / cap) * T", "U"),
        ("sum(U * w / H) * T", "U"),
        ("sum(U / sum(U) * w) * T", "U"),
    ],
)
def test_but_a_total_is_not_counted_for_every_reading(formula, symbol):
    assert refused_at(gas(formula, equation("H", "U * k", "tCO2e"), U="700")) == [FIRST, f"values.{symbol}"]


def test_a_total_may_scale_readings():
    assert tonnes(gas("sum(V * w * U / cap)", U="300")) == 280
    assert tonnes(gas("sum(w * Share) * V", equation("Share", "U / (U + cap)"), U="50")) == Fraction("148.75")


def test_series_in_one_sum_need_the_same_dates():
    assert refused_at(gas("sum(V * w)", w=QUARTER)) == [FIRST, "values.w.readings[0]"]
    assert tonnes(gas("sum(V) * sum(w)", w=QUARTER)) == 350


def test_gaps_and_calibration_apply_before_the_sum():
    patchy = gas("sum(V * w)", V=monthly(100, None, None, gap_method="zero", meter=LATE))
    assert (tonnes(patchy), checks(patchy)) == (49, {"gap_filled", "calibration_delayed"})
    assert refused_at(gas("sum(V * w)", V=monthly(100, None, 400))) == ["values.V.gap_method"]


def test_the_high_side_is_raised():
    assert tonnes(gas("sum(V * w)", role="project", side="high", V=monthly(100, 0, 0, meter=LATE))) == -51


def test_readings_are_cut_to_the_case():
    cut = gas("sum(V * w)", V=monthly(100, 200, 400, apportion="days"))
    cut["values"]["w"]["apportion"] = "days"
    assert tonnes(cut | {"end": "2025-06-15"}) == 120


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({"w": monthly("0.5", "52", "0.5")}, "values.w.readings[1].value"),
        ({"V": monthly(1, -1, 1)}, "values.V.readings[1].value"),
        ({"V": monthly(1, 1, 1, metre=LATE)}, "values.V.metre"),
        ({"V": {"add": [1]}}, "values.V.add"),
        ({"k": monthly(1, 1, 1)}, "methodology.parameters[4].side"),
    ],
)
def test_a_faulty_series(values, path):
    assert path in refused_at(gas("sum(V * w) * k", **values))


def test_a_series_in_a_branch_not_chosen_raises_no_check():
    idle = gas("if(k > 1, cap, V)", V=monthly(100, None, 400, gap_method="zero"))
    result = calculate(idle)
    assert (result.credits, checks(idle), result.carry_over["quantities"]) == (150, set(), {})


def test_a_series_carries_its_history_over():
    days = [{"from": f"2025-04-0{day}", "to": f"2025-04-0{day}", "value": day * 10} for day in (1, 2, 4)]
    stated = {"readings": days, "gap_method": "highest_daily", "rated_per_hour": 9}
    result = calculate(gas("V", role="project", side="high", V=stated) | {"end": "2025-04-04"})
    history = {"earlier_daily": {"lowest": "10", "highest": "40"}, "earlier_gap": "2025-04-03"}
    assert (result.project_tco2, result.carry_over["quantities"]) == (110, {"values.V": history})


@pytest.mark.parametrize(
    ("formula", "role", "side"),
    [
        ("V", "baseline", "high"),
        ("V", "project", "low"),
        ("sum(V)", "leakage", "low"),
        ("-V", "baseline", "low"),
    ],
)
def test_a_side_that_raises_the_reductions_is_refused(formula, role, side):
    assert refused_at(gas(formula, role=role, side=side)) == [SIDE]


def test_so_is_an_intensive_series_side():
    assert refused_at(gas("sum(1 - w) * T")) == ["methodology.parameters[1].side"]


@pytest.mark.parametrize(
    ("formula", "role", "series"),
    [
        ("max(V - cap, 0)", "project", monthly(100, None, None, gap_method="zero")),
        ("V", "project", monthly(0, 0, None, gap_method="zero")),
        ("if(V > cap, 0, V)", "baseline", monthly(50, 50, 51, meter=LATE)),
    ],
)
def test_even_where_a_small_change_would_show_nothing(formula, role, series):
    assert refused_at(gas(formula, role=role, V=series)) == [SIDE]


def test_two_wrong_sides_do_not_hide_each_other():
    def capped(side, **fill):
        patchy = monthly(1, None, 1, **fill)
        return gas("min(V + U, cap)", side=side, V=patchy, U=patchy)

    assert refused_at(capped("high", gap_method="rated", rated_per_hour=1)) == [
        "methodology.parameters[2].side"
    ]
    assert tonnes(capped("low", gap_method="zero")) == 4
    over = monthly(100, None, 100, gap_method="zero")
    assert tonnes(gas("min(V + U, cap)", V=over, U=over)) == 150


def test_the_side_is_judged_on_all_the_terms_together():
    leak = term("V / 10", "project", "P")
    assert tonnes(gas("V", leak, V=monthly(100, 0, None, gap_method="zero"))) == 90
    assert tonnes(gas("min(V, cap)", side="high")) == 150


def test_the_work_is_bounded(monkeypatch):
    monkeypatch.setattr(evaluation, "MOST_OPERANDS", 30)
    (fault,) = faults(gas("sum(V" + " * k" * 20 + ")"))
    assert (fault.path, "too long" in fault.message) == (FIRST, True)
    assert tonnes(gas("if(k > 1, cap, sum(V" + " * k" * 20 + "))")) == 150
