import json
from pathlib import Path

import pytest

from calc import CaseRefused, calculate, load_case

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
REFUSED = [name for name, expected in EXPECTED.items() if "refused_at" in expected]
TOTALS = ["baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2", "credits", "deficit_tco2"]


def load(name):
    return load_case((CASES / f"{name}.json").read_bytes())


def test_every_case_has_an_expectation():
    assert {path.stem for path in CASES.glob("bm-*.json")} == set(EXPECTED)


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in REFUSED])
def test_totals_and_checks(name):
    result, expected = calculate(load(name)).as_json(), EXPECTED[name]
    assert {key: result[key] for key in TOTALS} == {key: expected[key] for key in TOTALS}
    assert set(expected["checks"]) <= {check["code"] for check in result["checks"]}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    with pytest.raises(CaseRefused) as refused:
        calculate(load(name))
    (fault,) = refused.value.faults
    assert fault.path.startswith(EXPECTED[name]["refused_at"])
    assert fault.clause.startswith("BM-T-003 ")
