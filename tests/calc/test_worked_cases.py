from fractions import Fraction

import pytest

from tests.calc.builders import cites_a_clause, faults, shown
from tests.calc.worked import ACCEPTED, CASES, EXPECTED, REFUSED, load

TOTALS = ["baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2", "credits", "deficit_tco2"]
TOLERANCE = {"am00xx-steam": Fraction("0.01")}  # it was worked with enthalpies of seven digits


def test_every_case_has_an_expectation():
    assert {path.stem for path in CASES.glob("*.json") if not path.stem.startswith("expected")} == set(
        EXPECTED
    )


@pytest.mark.parametrize("name", ACCEPTED)
def test_totals_and_checks(name):
    result, expected = shown(load(name)), EXPECTED[name]
    tolerance = TOLERANCE.get(name, 0)
    assert all(abs(Fraction(result[key]) - Fraction(expected[key])) <= tolerance for key in TOTALS)
    assert set(expected["checks"]) <= {check["code"] for check in result["checks"]}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    (fault,) = faults(load(name))
    assert fault.path.startswith(EXPECTED[name]["refused_at"])
    assert cites_a_clause(fault.clause, load(name)["rulebook"])
