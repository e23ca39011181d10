import json
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc import calculate
from calc.formulas import FormulaFault, parse, symbols_in
from documents.workbook import audit_workbook
from tests.calc.builders import faults, refused_at, shown
from tests.calc.methodology.builders import FIRST, equation, giving, parameter, term, tonnes, under
from tests.calc.methodology.fuzzing import WORDS, try_formula
from tests.calc.methodology.random_formulas import VALUES, case_of, masses
from tests.calc.test_any_input import SEEDED

FIGURES = {"M": ("500", "kg"), "N": ("2", "t"), "E": ("1", "MWh"), "Z": ("0", "1"), "absent": (None, "1")}


def at_fault(a_case, formula):
    (fault,) = faults(a_case)
    assert fault.path == FIRST
    return formula[slice(*fault.place)], fault.message


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1 + 2 * 3 - 4 / 8", "6.5"),
        ("10 - 3 - 2 + 1", 6),
        ("12 / 3 / 2 * 5", 10),
        ("-(1 - 3) * -2 - -1", -3),
        ("1 / 3 * 3 + 0.1 + 0.2", "1.3"),
        (".5 + 5. + 1e3 + 25E-2", "1005.75"),
        ("min(3, 1, 2) + max(3, 1, 20)", 21),
        ("if(1 < 2, 1, 0) + if(2 <= 2, 2, 0) + if(2 > 2, 4, 0) + if(2 >= 2, 8, 0)", 11),
        ("if(0.1 + 0.2 == 0.3, 1, 0) + if(1 != 1, 2, 0)", 1),
        ("if(1 > 0 or 1 > 0 and 1 < 0, 1, 0)", 1),
        ("if(not 1 > 0 and 1 < 0, 1, 2)", 2),
        ("if(if(1 > 0, 1 > 2, 1 < 2), 1, 2)", 2),
        ("if(Z == 0, 7, 1 / Z)", 7),
        ("if(Z != 0, absent, 7)", 7),
        ("if(Z == 0 or 1 / Z > absent, 7, 8)", 7),
        ("if(Z != 0 and 1 / Z > absent, 7, 8)", 8),
        ("days", 91),
        ("\n1\t+ 1 ", 2),
        ("(" * 20 + "1" + ")" * 20, 1),
        ("-(" * 20 + "1" + ")" * 20, 1),
        ("1e999 / 1e998", 10),
    ],
)
def test_arithmetic_is_exact_and_only_the_chosen_branch_is_needed(formula, value):
    assert tonnes(giving(formula, **FIGURES)) == Fraction(value)


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("1 +", "+"),
        ("(1", "1"),
        ("1)", ")"),
        ("2 Z", "Z"),
        ("Z ** 2", "*"),
        ("Z ^ 2", "^"),
        ("Z = 1", "="),
        ("1,000", ","),
        ("min(5, 1,000)", "000"),
        ("१ + 1", "१"),
        ("1 + ２", "２"),
        ("1 < 2 < 3", "<"),
        ("abs(1)", "abs"),
        ("min(1)", "min"),
        ("if(1 > 0, 1)", "if"),
        ("sum(1, 2)", "sum"),
        ('"open', '"'),
        ("__import__('os')", "_"),
        ("Z.real", "."),
        ("1e1000", "1e1000"),
        ("1e999999999999", "1e999999999999"),
        ("(" * 21 + "1" + ")" * 21, "("),
        ("(" * 999 + "1" + ")" * 999, "("),
        ("-" * 1999 + "1", "-"),
        ("1" + " " * 1999 + "+", "+"),
        ("1 + z", "z"),
        ("1 + max", "max"),
        ("1 / (Z * 2)", "Z * 2"),
        ("1e999 * 10 / 1e999", "1e999 * 10"),
        ("1e-999 / 10 * 1e999", "1e-999 / 10"),
        ("9e999 + 9e999 + -9e999", "9e999 + 9e999 + -9e999"),
        ("(1 > 0) + 1", "(1 > 0)"),
        ("1 > 0", "1 > 0"),
        ("if(1, 2, 3)", "1"),
        ("if(not Z, 2, 3)", "Z"),
        ("if(1 > 0, 1, 'a')", "'a'"),
        ("if((1 > 0) == (2 > 0), 1, 0)", "(1 > 0) == (2 > 0)"),
        ("if(1 > 0, 1, E)", "E"),
        ("if(M > 1, 1, 0)", "1"),
        ("min(M, E) / N", "E"),
        ("M", "M"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_refused_at_its_place(formula, text):
    assert at_fault(giving(formula, **FIGURES), formula)[0] == text


def test_a_near_symbol_is_suggested():
    assert "Did you mean EF_grid?" in at_fault(giving("ef_grid"), "ef_grid")[1]


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("kWh", "MJ", "3.6"),
        ("GJ", "MWh", "5/18"),
        ("TJ", "GWh", "5/18"),
        ("kg", "t", "0.001"),
        ("tH2", "kgH2", 1000),
        ("tCO2", "tCO2e", 1),
        ("l", "m3", "0.001"),
        ("m3", "kl", 1),
        ("MW", "W", 10**6),
        ("km2", "ha", 100),
        ("kg/t", "1", "0.001"),
        ("tCO2/TJ", "kgCO2e/MWh", "3.6"),
        ("MWh*MWh/bags", "TJ*TJ/bags", "0.00001296"),
        ("MJ*MJ*MJ", "GWh*GWh*GWh", Fraction(1, 3_600_000**3)),
    ],
)
def test_units_convert_within_a_kind(source, target, factor):
    assert tonnes(giving("Q", target, ["bags"], Q=("1", source))) == Fraction(factor)


@pytest.mark.parametrize(
    ("source", "target"), [("tCH4", "tCO2e"), ("t", "tCH4"), ("m3", "Nm3"), ("MW", "MWh"), ("bags", "1")]
)
def test_and_never_between_kinds(source, target):
    assert refused_at(giving("Q", target, ["bags"], Q=("1", source))) == [FIRST]


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("M + N", "2.5"),
        ("N - M", "1.5"),
        ("max(M, N)", 2),
        ("if(M > N, M, N)", 2),
        ("N * (1 - M / N)", "1.5"),
        ("N * (M / N - 1)", "-1.5"),
        ("max(0, M, 0.0) - 0", "0.5"),
        ("if(E > 0, 0, N)", 0),
        ("0 * E + N", 2),
    ],
)
def test_every_step_converts_and_zero_fits_any_unit(formula, value):
    assert tonnes(giving(formula, "t", **FIGURES)) == Fraction(value)


def test_a_word_is_a_unit_only_if_it_is_listed():
    assert refused_at(under([], [parameter("Q", "bags")])) == ["methodology.parameters[0].unit"]


def choosing(test, kind="new"):
    choices = [
        parameter("kind", choices=["new", "old"]),
        parameter("was", choices=["gone", "old"], value="old"),
    ]
    return under([term(f"if({test}, T, 0)")], choices, {"kind": kind})


@pytest.mark.parametrize(
    ("test", "kind", "holds"),
    [
        ('kind == "new"', "new", 1),
        ("'new' != kind", "new", 0),
        ("kind == was", "old", 1),
        ("kind == was", "new", 0),
    ],
)
def test_a_choice_is_compared_with_text(test, kind, holds):
    assert tonnes(choosing(test, kind)) == holds


@pytest.mark.parametrize(
    "test",
    [
        'kind == "nwe"',
        'kind == "gone"',
        'kind < "new"',
        "kind == 1",
        '"new" == "new"',
        "kind + 1 > 0",
        "kind",
    ],
)
def test_and_in_no_other_way(test):
    assert refused_at(choosing(test)) == [FIRST]


def assert_written_out(a_case, value):
    result = calculate(a_case)
    assert result.reductions_tco2 == value
    assert audit_workbook(json.loads(json.dumps(result.as_json())))


def test_a_chain_of_500_equations_needs_no_recursion():
    chain = [equation(f"e{number}", f"e{number + 1} + 1") for number in range(498)]
    assert_written_out(under([term("e0 * T"), *chain, equation("e498", "2")]), 500)


@pytest.mark.parametrize(("link", "value"), [("+1", 1000), ("-1", -998), ("*1", 1), ("/1", 1)])
def test_nor_do_2000_characters(link, value):
    assert_written_out(giving("1" + link * 999 + " "), value)


def test_nor_do_20_levels_of_every_kind():
    formula = "1"
    for _ in range(20):
        formula = f"if(1<0 or 1>0 and not 1<1+1*-{formula},1,2)"
    assert_written_out(giving(formula), 1)


def test_squaring_again_and_again_is_refused_at_once():
    squares = [equation(f"e{number}", f"e{number + 1} * e{number + 1}") for number in range(400)]
    (fault,) = faults(under([term("e0 * T"), *squares, equation("e400", "1.1")]))
    assert (fault.path, "1,000 digits" in fault.message) == ("methodology.equations[391].formula", True)


def test_the_terms_may_not_add_up_to_too_many_digits():
    terms = [term(f"T / (1e600 + {number})", symbol=f"X{number}") for number in (1, 3)]
    assert refused_at(under(terms)) == ["methodology.equations[1].formula"]


def test_a_figure_beyond_a_spreadsheet_still_gets_a_workbook():
    assert_written_out(giving("1e500 * 3 / 1e500 + 1 / (1 + 1e-70 - 1) / 1e70"), 4)


def test_the_working_shows_the_test_the_branch_and_the_conversion():
    (step,) = (
        step
        for step in shown(giving("if(Z > 0 and E > 0, absent * N, -(M + M))", "t", **FIGURES))["trace"]
        if step["symbol"] == "Y"
    )
    assert step["working"] == "if(0 > 0 and 1 > 0, not chosen, −(500 + 500) ÷ 1000 kg/t)"


@settings(SEEDED, max_examples=30)
@given(masses())
def test_a_random_formula_has_its_value(formula):
    assert tonnes(case_of([formula])) - tonnes(case_of([])) == formula.value(VALUES)


@settings(SEEDED, max_examples=120)
@given(st.text(max_size=30) | st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join))
def test_any_text_is_read_or_refused(text):
    try_formula(text)


def test_the_tree_keeps_places_and_names():
    text = "a * (b - min(c, 2))"
    bracket = parse(text).operands[1]
    assert (text[bracket.start : bracket.end], symbols_in(bracket)) == ("(b - min(c, 2))", {"b", "c"})
    with pytest.raises(FormulaFault):
        parse(" ")


def test_the_parser_is_not_loaded_until_a_formula_needs_it():
    code = "import sys, calc; sys.exit('lark' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
