"""The scheme's warming potentials and its rule on laboratories raise checks."""

import pytest

import calc
from monitoring.checks import scheme_terms
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.cases import Computed, compute


@pytest.mark.parametrize(
    ("unit", "value", "differs"),
    [
        ("tCO2e/tCH4", "29.80", ""),
        (
            "tCO2e/tCH4",
            "28",
            "X is 28 tCO₂e/tCH₄, but this registry's settings give methane a warming potential of 29.8",
        ),
        ("kgCO2e/tCH4", "29800", ""),
        ("tCO2/kgCH4", "29.8", "X is 29800 tCO₂e/tCH₄"),
        ("tCO2/tCH4", "2.75", ""),
        ("tCO2e/tN2O", "273", ""),
        ("tCO2e/tN2O", "2.75", "nitrous oxide a warming potential of 273"),
        ("tCO2e/bags", "11", ""),
    ],
)
@pytest.mark.parametrize("is_constant", [True, False])
def test_a_warming_potential_is_held_to_the_schemes(take, unit, value, differs, is_constant):
    snapshot = take("pumps").snapshot
    [plain] = compute(snapshot, [], {})
    parameter = {"symbol": "X", "unit": unit} | ({"value": value} if is_constant else {})
    section = {"code": "M", "version": "1", "units": ["bags"], "parameters": [parameter]}
    section["equations"] = [{"symbol": "Y", "formula": "X", "unit": unit, "clause": "eq. 1"}]
    case = plain.case | {"methodology": section, "values": {} if is_constant else {"X": value}}
    computed = [Computed(plain.vintage, case, {}, {}, [], calc.calculate(case))] * 2

    def raised():
        return [
            (c["severity"], differs in c["message"])
            for c in scheme_terms.checks(CheckContext(snapshot, computed))
        ]

    assert raised() == ([("blocking", True)] if differs else [])
    del snapshot["scheme"]["warming_potentials"]  # as in a snapshot that is older than the setting
    assert raised() == []


def test_laboratories_are_held_to_nabl_only_where_the_settings_ask(take):
    factory = take("factory")
    assert factory.raised("laboratory_not_nabl") == factory.raised("laboratory_number_missing") == []
    factory.set("laboratory", "similar", "Natural gas")
    certificates = [row for row in factory.snapshot["parameters"] if "CC-0000" in str(row["value"])]
    for row in certificates:
        row["value"] = "Our own workshop"
    factory.only("laboratory_not_nabl", "laboratory", severity="warning")
    assert len(certificates) > 1 and factory.only(
        "laboratory_number_missing", "laboratory", "Our own workshop"
    )
    factory.snapshot["scheme"]["laboratories_need_nabl"] = False
    assert factory.raised("laboratory_not_nabl") == factory.raised("laboratory_number_missing") == []
