"""A methodology's file, its trials and its worked examples."""

import json
from copy import deepcopy
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc import CaseRefused
from calc.methodology.published import MAX_BYTES, case_section, check_section, load_document, read_definition
from calc.methodology.trials import depends_on, example_faults, holds, try_values
from tests.calc.builders import case, checks
from tests.calc.methodology.builders import equation, monthly, parameter, term, tonnes
from tests.calc.methodology.test_worked_cases import places
from tests.calc.test_any_input import AWKWARD, SEEDED
from tests.calc.test_schema import VALIDATOR

VALUES = {"flare": "open", "V": monthly(1000, 2000, 3000), "w": "0.5", "hours": "10"}
DOCUMENT = {
    "format": 1,
    "code": "LF",
    "version": "1.0",
    "title": "Landfill gas",
    "summary": "It burns landfill gas.",
    "sector": "03",
    "parameters": [
        parameter("flare", choices=["open", "closed"], given="design", choice_labels={"open": "Open"}),
        parameter("V", "Nm3", given="metered", side="low"),
        parameter("w", given="metered", side="low", intensive=True, max="1"),
        parameter("hours", when='flare == "open"'),
        parameter("EF", "kgCO2e/Nm3", value="20"),
    ],
    "equations": [
        equation("CH4", "sum(V * w)", "Nm3"),
        term("CH4 * EF", symbol="BE"),
        term('if(flare == "open", BE / 3, 0)', "project", "PE"),
    ],
    "conditions": [
        {"id": "lawful", "label": "No law requires it"},
        {"id": "lit", "test": "hours > 5", "when": 'flare == "open"'},
    ],
    "examples": [{"name": "A quarter", "values": VALUES, "expected": {"BE": "60", "PE": "20.00"}}],
}
DEFINITION = read_definition(DOCUMENT)


def changed(changes):
    """Each key is a path, with dots."""
    document = deepcopy(DOCUMENT)
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
        holder = document
        for step in steps:
            holder = holder[step]
        holder[last] = value
    return document


def paths(read, *arguments):
    with pytest.raises(CaseRefused) as refused:
        read(*arguments)
    return [fault.path for fault in refused.value.faults]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"format": 2}, "format"),
        ({"code": "a\nb"}, "code"),
        ({"version": "1" * 21}, "version"),
        ({"title": " "}, "title"),
        ({"summary": None}, "summary"),
        ({"sector": "06"}, "sector"),
        ({"titel": "x"}, "titel"),
        ({"tools": {"rulebook": "cdm-am00xx"}}, "tools.rulebook"),
        ({"tools": {"combustion": ["other"]}}, "tools.combustion[0]"),
        ({"grid_factors": []}, "grid_factors"),
        ({"equations.2.symbol": "P" * 25}, "equations[2].symbol"),
        ({"parameters.4.unit": "kgCO2e*MWh*t/Nm3/MWh/t"}, "parameters[4].unit"),
        ({"parameters.1.side": ""}, "parameters[1].side"),
        ({"parameters.4.given": "metered"}, "parameters[4].given"),
        ({"parameters.0.choice_labels": {"shut": "Shut"}}, "parameters[0].choice_labels"),
        ({"parameters.0.when": "hours > 0", "parameters.3.when": ""}, "parameters[0].when"),
        ({"parameters.3.when": "CH4 > 0"}, "parameters[3].when"),
        ({"parameters.3.when": "days > 1"}, "parameters[3].when"),
        ({"parameters.3.when": "hours > 1"}, "parameters[3].when"),
        ({"parameters.3.when": "1 +"}, "parameters[3].when"),
        ({"parameters.4.when": "1 > 0"}, "parameters[4].when"),
        ({"conditions.1.when": "V > 0"}, "conditions[1].when"),
        ({"conditions.1.test": "hours > 5".ljust(1995)}, "conditions[1].when"),
        ({"conditions.1.id": "c" * 31}, "conditions[1].id"),
        ({"conditions.0.label": ""}, "conditions[0].label"),
        ({"equations.2.formula": "BE * sum(w) * w"}, "equations[2].formula"),
        ({"equations.0.formula": "V * w", "equations.1.formula": "sum(CH4) * EF"}, "equations[0].formula"),
        ({"equations.2.formula": "EG * EF_grid"}, "equations[2].formula"),
        (
            {
                "equations.2.formula": "EG * EF_grid",
                "tools": {"generation": True},
                "grid_factors": ["weighted"],
            },
            "grid_factors",
        ),
        ({"examples.0.expected": {"BE": "sixty"}}, "examples[0].expected.BE"),
        ({"examples.0.values.flare": "a\0"}, "examples[0].values.flare"),
        ({"examples.0.values.\ud800": "1"}, "examples[0].values"),
        ({"examples.0.values.w": json.loads("[" * 500 + "]" * 500)}, "examples[0].values.w" + "[0]" * 9),
        ({"equations": [{}] * 501}, "equations"),
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_a_fault_is_refused_at_its_path(changes, path):
    assert paths(read_definition, changed(changes)) == [path]


def test_faults_of_form_and_of_formulas_come_together():
    with pytest.raises(CaseRefused) as refused:
        read_definition(changed({"title": "", "equations.1.formula": "CH4 * EF + V"}))
    assert [(fault.path, fault.place) for fault in refused.value.faults] == [
        ("title", None),
        ("equations[1].formula", (11, 12)),
    ]


def test_tools_and_conditions_alone_need_no_example():
    bare = changed({"equations": [], "examples": [], "tools": {"generation": True}})
    assert example_faults(read_definition(bare)) == []


def test_a_file_is_loaded_as_json_that_can_be_stored():
    assert load_document(b'{"a": [0.10, 1e2, 3]}') == {"a": ["0.10", "100", 3]}
    for data in (b" " * MAX_BYTES + b"{}", b"[]", b"\xff", b"[" * 100_000):
        assert paths(load_document, data) == [""]
    assert paths(load_document, rb'{"a": "\u0000"}') == ["a"]


@settings(SEEDED, max_examples=70)
@given(data=st.data())
def test_any_changed_file_is_read_or_refused(data):
    document = deepcopy(DOCUMENT)
    everywhere = list(places(document))
    others = st.sampled_from([holder[key] for holder, key in everywhere])
    for holder, key in data.draw(st.lists(st.sampled_from(everywhere), min_size=1, max_size=2)):
        holder[key] = deepcopy(data.draw(st.sampled_from(AWKWARD) | others))
    try:
        definition = read_definition(document)
    except CaseRefused as refused:
        assert all(fault.message for fault in refused.faults)
    else:
        assert all(fault.message for fault in example_faults(definition))
        check_section(case_section(definition))


def test_its_section_gives_a_case_the_same_figures():
    a_case = case(end="2025-06-30", methodology=case_section(DEFINITION), values=VALUES)
    assert VALIDATOR.is_valid(a_case)
    assert tonnes(a_case) == try_values(DEFINITION, VALUES).reductions == 40
    assert checks(a_case | {"values": VALUES | {"hours": 1}}) == {"condition_failed"}
    assert checks(a_case | {"values": VALUES | {"hours": None, "flare": "closed"}}) == set()


def test_a_section_is_checked_without_values():
    section = {"code": "Own", "equations": [term("Q")], "parameters": [parameter("Q", "t", sied="low")]}
    assert paths(check_section, section) == [
        "methodology.parameters[0].sied",
        "methodology.equations[0].formula",
    ]


def test_a_trial_says_what_each_equation_lacks():
    trial = try_values(DEFINITION, {"V": "100", "w": "0.5", "hours": "-1"})
    assert (trial.equations["BE"].value, trial.equations["PE"].lacks) == (1, ("flare",))
    assert (trial.totals["baseline"], trial.totals["project"], trial.reductions) == (1, None, None)
    assert (trial.lacks, [fault.path for fault in trial.faults]) == (("flare",), ["values.hours"])
    assert {name: each.holds for name, each in trial.conditions.items()} == {"lit": None}


def test_a_trial_gives_each_equation_its_one_value():
    def tried(formula):
        equations = [equation("Tot", "V", "Nm3"), term(formula, symbol="BE")]
        definition = read_definition(changed({"equations": equations}))
        return try_values(definition, VALUES | {"w": monthly("0.6", "0.3", "0.2")}).equations

    weighted = tried("sum(V * w / Tot) * Tot * EF")
    assert (weighted["Tot"].value, weighted["BE"].value) == (6000, 36)
    assert [fault.path for fault in tried("sum(Tot * w) * EF")["BE"].faults] == ["equations[1].formula"]


def test_a_trial_takes_the_engines_symbols():
    using = read_definition(
        changed({"equations.2.formula": "EG * EF_grid / days", "tools": {"generation": True}})
    )
    assert try_values(using, VALUES).lacks == ("EG", "EF_grid", "days")
    trial = try_values(using, VALUES | {"EG": "10", "EF_grid": "0.7", "days": 2})
    assert (trial.totals["project"], trial.faults) == (Fraction("3.5"), ())


@pytest.mark.parametrize(
    ("test", "values", "outcome"),
    [
        ("", {}, True),
        ("hours > 5", {"hours": "6", "other": "x"}, True),
        ("hours > 5", {"hours": "5"}, False),
        ("hours > 5", {}, None),
        ("hours > 5", {"hours": "x"}, None),
        ('flare == "open" or hours > 5', {"flare": "open"}, True),
        ("BE > 0", VALUES, True),
        ("hours >", {"hours": "6"}, None),
    ],
)
def test_holds(test, values, outcome):
    assert holds(DEFINITION, test, values) is outcome


def test_what_a_formula_depends_on():
    assert depends_on(DEFINITION, "PE * days") == {"flare", "V", "w", "EF", "days"}


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({}, []),
        ({"examples.0.values.w": "0.501", "examples.0.expected.PE": "20.04"}, []),
        ({"examples.0.values.w": "0.501"}, ["examples[0].expected.PE"]),
        ({"examples": []}, ["examples"]),
        ({"examples.0.expected": {"BE": "60"}}, ["examples"]),
        ({"examples.0.expected.V": "6000"}, ["examples[0].expected.V"]),
        ({"examples.0.values.w": None}, ["examples[0].values.w"]),
        ({"examples.0.values.EF": "1"}, ["examples[0].values.EF"]),
        ({"examples.0.values.hours": "1"}, ["examples[0].fails"]),
        ({"examples.0.values.hours": "1", "examples.0.fails": ["lit"]}, []),
        ({"examples.0.fails": ["lit"]}, ["examples[0].fails"]),
        ({"examples.0.fails": ["lawful"]}, ["examples[0].fails"]),
        ({"parameters.2.side": "high"}, ["examples[0]"]),
    ],
)
def test_worked_examples(changes, found):
    assert [fault.path for fault in example_faults(read_definition(changed(changes)))] == found


@pytest.mark.parametrize(
    ("more", "tools", "words"),
    [
        ({"unit": "t"}, {"generation": True}, "Only an amount of energy"),
        ({"given": "design"}, {"generation": True}, "Only a total for each vintage"),
        ({}, {"consumption": ["project"]}, "needs the tool's generation"),
        ({"held_against": "project_consumption"}, {"generation": True}, "needs the project's electricity"),
        ({"held_against": "export"}, {"generation": True}, "what it is held against"),
        ({}, {"generation": True}, "would never be compared"),
    ],
)
def test_a_figure_is_held_only_against_what_it_can_be_compared_with(more, tools, words):
    held = {"symbol": "EC", "unit": "GJ", "held_against": "import"} | more
    with pytest.raises(CaseRefused) as refused:
        read_definition(DOCUMENT | {"tools": tools, "parameters": [*DOCUMENT["parameters"], held]})
    [fault] = refused.value.faults
    assert fault.path == "parameters[5].held_against" and words in fault.message


def test_a_cap_needs_a_baseline_and_neither_it_nor_a_comparison_enters_a_case():
    with pytest.raises(CaseRefused) as refused:
        read_definition(DOCUMENT | {"tools": {"consumption": ["project"], "capped_baseline": True}})
    assert [fault.path for fault in refused.value.faults] == ["tools.capped_baseline"]
    held = {
        "tools": {"generation": True, "consumption": ["baseline"], "capped_baseline": True},
        "parameters": [parameter("EC", "GJ", held_against="import")],
        "equations": [equation("twice", "2 * EC", "kWh") | {"held_against": "import"}],
        "conditions": [{"id": "some", "test": "twice > 0"}],
    }
    check_section(case_section(read_definition(DOCUMENT | held)))
