"""The example in docs/rulebooks.md, which the engine has never heard of."""

import json

import pytest
from jsonschema import Draft202012Validator

from calc.output.case_schema import case_schema
from calc.rulebooks import RULEBOOKS, discover
from satyapan.cli import main
from tests.calc import example
from tests.calc.builders import case, exporter, refused_at, shown

PUMPS = [{"id": "North field", "mwh": "100", "diesel_use": "400"}]
FARM = case(rulebook="solar-pumps", pumps=PUMPS)


@pytest.fixture(autouse=True)
def installed(monkeypatch):
    for name, rulebook in discover(example.__name__, example.__path__).items():
        monkeypatch.setitem(RULEBOOKS, name, rulebook)


def test_the_command_calculates_it_under_its_own_clauses_and_writes_a_workbook(capsys, tmp_path):
    (tmp_path / "farm.json").write_text(json.dumps(FARM))
    assert main(["calculate", str(tmp_path / "farm.json"), "--json", "--xlsx", str(tmp_path / "a.xlsx")]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["credits"] == 104  # 100 MWh × 400 l/MWh × 0.0026 tCO2/l
    assert {"Solar pumps table 1", "Solar pumps para 8"} <= {step["clause"] for step in result["trace"]}
    assert (tmp_path / "a.xlsx").read_bytes().startswith(b"PK")


def test_a_case_has_only_its_own_rulebooks_sections():
    schema = Draft202012Validator(case_schema())
    assert schema.is_valid(FARM) and schema.is_valid(case(generation=[exporter()]))
    assert shown(FARM | {"generation": [exporter()]})["credits"] == 104 + 70
    for path, stray in {
        "other": FARM | {"other": [{"id": "methane", "role": "project", "tco2": 5}]},
        "pumps": case(generation=[exporter()], pumps=PUMPS),
        "pumps[0].diesel": FARM | {"pumps": [PUMPS[0] | {"diesel": 1}]},
    }.items():
        assert refused_at(stray) == [path] and not schema.is_valid(stray)


def test_two_rulebooks_cannot_share_an_id(tmp_path, monkeypatch):
    for name in ("one", "copy"):
        (tmp_path / f"{name}.py").write_text("from tests.calc.example.solar_pumps import RULEBOOK")
    monkeypatch.setattr(example, "__path__", [str(tmp_path)])
    with pytest.raises(ImportError, match="same id"):
        discover(example.__name__, example.__path__)
