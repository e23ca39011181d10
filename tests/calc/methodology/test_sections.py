"""A case's parameters, equations and conditions."""

from fractions import Fraction

import pytest

from tests.calc.builders import exporter, faults, refused_at, shown
from tests.calc.methodology.builders import FIRST, equation, load, parameter, term, tonnes, under


def with_q(values, **stated):
    return under([term("Q * T")], [parameter("Q", **stated)], values)


@pytest.mark.parametrize(
    ("values", "stated", "value"),
    [
        ({"Q": 3}, {}, 3),
        ({}, {"value": "4"}, 4),
        ({"Q": None}, {"value": "4"}, 4),
        ({"Q": "-2"}, {"min": "-2"}, -2),
        ({"Q": "5"}, {"min": "5", "max": "5"}, 5),
    ],
)
def test_a_value_is_given_or_is_a_constant(values, stated, value):
    assert tonnes(with_q(values, **stated)) == value


@pytest.mark.parametrize(
    ("values", "stated"),
    [
        ({}, {}),
        ({"Q": None}, {}),
        ({"Q": "-1"}, {}),
        ({"Q": "-1"}, {"max": "5"}),
        ({"Q": "-3"}, {"min": "-2"}),
        ({"Q": "1"}, {"min": "2"}),
        ({"Q": "6"}, {"max": "5"}),
        ({"Q": "many"}, {}),
        ({"Q": True}, {}),
        ({"Q": 1.5}, {}),
        ({"Q": ["1"]}, {}),
        ({"Q": "4"}, {"value": "4"}),
    ],
)
def test_a_missing_or_bad_value_is_refused(values, stated):
    assert refused_at(with_q(values, **stated)) == ["values.Q"]


@pytest.mark.parametrize("symbol", ["q", "X", "EG", "days"])
def test_only_a_parameter_takes_a_value(symbol):
    assert refused_at(with_q({"Q": 1, symbol: 1})) == [f"values.{symbol}"]


def test_values_need_a_methodology():
    assert refused_at(with_q({"Q": 1}) | {"methodology": None}) == ["values"]


@pytest.mark.parametrize("value", ["neither", 1, {"readings": []}])
def test_a_choice_must_be_one_of_its_own(value):
    assert refused_at(under([], [parameter("kind", choices=["new", "1"])], {"kind": value})) == [
        "values.kind"
    ]


def test_every_missing_value_is_listed_at_once():
    parameters = list(map(parameter, "abcd"))
    needing = under([term("(a + b) * T")], parameters, conditions=[{"id": "big", "test": "c > 1"}])
    assert refused_at(needing) == ["values.a", "values.b", "values.c"]


def test_an_equation_that_nothing_needs_is_checked_but_not_worked_out():
    idle = under([equation("Y", "Q / 0"), term("T")], [parameter("Q")])
    assert [each["symbol"] for each in shown(idle)["methodology"]["equations"]] == ["X"]
    assert refused_at(under([equation("Y", "T + 1"), term("T")])) == [FIRST]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"symbol": "EG"}, "symbol"),
        ({"symbol": "min"}, "symbol"),
        ({"symbol": "or"}, "symbol"),
        ({"symbol": "2x"}, "symbol"),
        ({"symbol": "Q\n"}, "symbol"),
        ({"symbol": "η"}, "symbol"),
        ({"symbol": None}, "symbol"),
        ({"unit": "t/"}, "unit"),
        ({"value": "-1"}, "value"),
        ({"value": "2", "max": "1"}, "value"),
        ({"min": "2", "max": "1"}, "max"),
        ({"min": "low"}, "min"),
        ({"side": "up"}, "side"),
        ({"intensive": "yes"}, "intensive"),
        ({"choices": ["a", "a"]}, "choices[1]"),
        ({"choices": ["a"], "unit": "t"}, "unit"),
        ({"choices": ["a"], "value": "b"}, "value"),
        ({"label": "a\0"}, "label"),
        ({"clause": "\ud800"}, "clause"),
        ({"label": "a" * 501}, "label"),
        ({"sied": "low"}, "sied"),
    ],
    ids=ascii,
)
def test_a_faulty_parameter(changes, field):
    assert refused_at(under([], [parameter("Q") | changes])) == [f"methodology.parameters[0].{field}"]


def test_symbols_and_ids_are_used_once():
    twice = [{"id": "same", "test": "1 > 0"}] * 2
    assert refused_at(under([equation("Q", "1")], [parameter("Q")] * 2, conditions=twice)) == [
        "methodology.conditions[1].id",
        "methodology.equations[0].symbol",
        "methodology.parameters[1].symbol",
    ]


def test_500_parameters_and_equations_and_no_more():
    def sized(parameters, equations):
        terms = [term("T", symbol=f"X{number}") for number in range(equations)]
        return under(terms, [parameter(f"p{number}") for number in range(parameters - 1)])

    assert tonnes(sized(500, 500)) == 500
    assert refused_at(sized(501, 1)) == ["methodology.parameters"]
    assert refused_at(sized(1, 501)) == ["methodology.equations"]


def test_a_huge_definition_is_not_read_far_past_its_first_fault():
    long = [equation(f"e{number}", f"{number} + )".ljust(2000)) for number in range(500)]
    assert 1 < len(faults(under(long))) < 100


def test_a_cycle_is_named_even_in_a_branch_not_chosen():
    ring = [term("if(1 > 0, T, B)", symbol="A"), term("C", symbol="B"), term("A", symbol="C")]
    (fault,) = faults(under(ring))
    assert (fault.path, fault.place) == (FIRST, (13, 14))
    assert "A needs B, which needs C, which needs A" in fault.message
    assert refused_at(under([term("X")])) == [FIRST]


def test_terms_join_the_tools_by_role_and_in_tonnes():
    terms = [
        term("-5 * T"),
        term("2 * T", "project", "P", unit="kgCO2e"),
        term("T", "leakage", "L"),
        term("0", "project", "none"),
    ]
    result = shown(under(terms, generation=[exporter()]))
    totals = [Fraction(result[f"{role}_tco2"]) for role in ("baseline", "project", "leakage")]
    assert totals == [65, 2, 1]
    assert [Fraction(each["tco2"]) for each in result["methodology"]["terms"]] == [-5, 2, 1, 0]
    assert result["methodology"]["equations"][1]["value"] == "2000.000000"


def test_a_term_is_a_mass_of_co2():
    assert refused_at(under([term("0", unit="tCH4")])) == ["methodology.equations[0].unit"]


@pytest.mark.parametrize("role", ["project", "leakage"])
def test_no_other_term_can_offset_a_negative_one(role):
    assert refused_at(under([term("-T / 1e9", role), term("T", role, "Y")])) == [FIRST]


def test_what_the_engine_gives():
    units = [exporter(export_mwh=100, import_mwh=10), exporter(id="wind", export_mwh=5, import_mwh=25)]
    result = shown(under([term("EG * EF_grid * days")], generation=units))
    assert Fraction(result["methodology"]["terms"][0]["tco2"]) == 70 * Fraction("0.7") * 91
    assert tonnes(under([term("EG * EF_grid")])) == 0


def test_the_grid_is_needed_only_where_it_is_used():
    assert tonnes(under([term("if(1 > 0, T, EG * EF_grid)")], grid=...)) == 1
    assert refused_at(under([term("EG * EF_grid")], grid=...)) == ["grid.combined_margin"]


def test_a_fault_of_generation_is_listed_once_beside_the_methodologys():
    broken = under([term("EG * EF_grid * Q")], [parameter("Q")], generation=[exporter(export_mwh="x")])
    assert refused_at(broken) == ["generation[0].export_mwh", "values.Q"]


def test_a_false_condition_blocks_and_changes_no_figure():
    conditions = [
        {"id": "a", "test": "T > 0"},
        {"id": "b", "test": "days > 100", "label": "Long", "clause": "para 3"},
    ]
    result = shown(under([term("T")], conditions=conditions))
    assert (result["credits"], [each["holds"] for each in result["methodology"]["conditions"]]) == (
        1,
        [True, False],
    )
    assert result["checks"] == [
        {
            "code": "condition_failed",
            "severity": "blocking",
            "path": "methodology.conditions[1]",
            "message": "The condition “Long” is not met. Its test is days > 100, which here is 91 > 100.",
            "clause": "M v2 para 3",
        }
    ]


@pytest.mark.parametrize("test", [None, "", "days", "T > 1", "1 / 0 > 1"])
def test_a_condition_needs_a_sound_test(test):
    assert refused_at(under([], conditions=[{"id": "a", "test": test}])) == ["methodology.conditions[0].test"]


def test_a_result_cites_each_text():
    terms = [term("T", clause="eq. 2"), term("T", symbol="Own", source="Design document", clause="B.6")]
    fuel = load("combustion-carbon")["combustion"]
    trace = shown(under(terms, generation=[exporter()], combustion=fuel))["trace"]
    clauses = {step["symbol"]: step["clause"] for step in trace}
    assert (clauses["X"], clauses["Own"]) == ("M v2 eq. 2", "Design document B.6")
    assert {clauses[total] for total in ("BE", "PE", "LE", "ER")} == {"M v2"}
    assert clauses["BE_EG"].startswith("BM-T-003 para")
    assert any(step["clause"].startswith("CDM TOOL03") for step in trace)
    assert [step["origin"] for step in trace if step["symbol"] == "T"] == ["default"]
