import pytest

from tests.calc.builders import faults, shown
from tests.calc.worked import ACCEPTED, CASES, EXPECTED, REFUSED, load

TOTALS = ["baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2", "credits", "deficit_tco2"]


def test_every_case_has_an_expectation():
    assert {path.stem for path in CASES.glob("bm-*.json")} == set(EXPECTED)


@pytest.mark.parametrize("name", ACCEPTED)
def test_totals_and_checks(name):
    result, expected = shown(load(name)), EXPECTED[name]
    assert {key: result[key] for key in TOTALS} == {key: expected[key] for key in TOTALS}
    assert set(expected["checks"]) <= {check["code"] for check in result["checks"]}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    (fault,) = faults(load(name))
    assert fault.path.startswith(EXPECTED[name]["refused_at"])
    assert fault.clause.startswith("BM-T-003 ")
