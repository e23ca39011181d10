import json
import subprocess
import sys

import pytest

from satyapan.cli import main
from tests.importers.files import AMBIGUOUS_DATES, REGISTER, declared_capacity


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *arguments):
        path = tmp_path / "meter.csv"
        path.write_text(content, encoding="utf-8")
        status = main(["readings", str(path), *arguments])
        return status, capsys.readouterr()

    return run


def test_json_has_exact_totals_as_text(run):
    options = ["--column", "SOUTH(1)", "--unit", "mw", "--date", "2025-04-01", "--multiplier", "1,000"]
    status, output = run(declared_capacity(), *options, "--json")
    assert status == 0
    result = json.loads(output.out)
    assert "Every figure is multiplied by 1,000." in result.pop("how_read")
    assert result.pop("mapping")["time_column"] == "Time Desc"
    assert "The unit was given as mw." in result.pop("answers")
    assert result == {
        "positive_mwh": "2412000",
        "negative_mwh": "0",
        "net_mwh": "2412000",
        "first_day": "2025-04-01",
        "last_day": "2025-04-01",
        "warnings": [],
    }


def test_people_see_totals_and_warnings(run):
    status, output = run(REGISTER, "--kind", "register")
    assert status == 0
    assert "1.4695 MWh" in output.out
    assert "Warning: The register rolled over" in output.out


def test_a_question_names_the_flag_that_answers_it(run):
    status, output = run(AMBIGUOUS_DATES, "--json")
    (error,) = json.loads(output.out)["errors"]
    assert (status, error["row"], error["column"], error["value"]) == (2, 2, "Date", "04/01/2025")
    assert "--date-order dmy" in error["message"]
    assert run(AMBIGUOUS_DATES, "--date-order", "mdy")[0] == 0


@pytest.mark.parametrize("option", [("--multiplier", "x"), ("--multiplier", "0"), ("--date", "1/4/25")])
def test_a_bad_option_is_refused(run, option):
    status, output = run(REGISTER, *option, "--json")
    assert status == 2
    assert option[0] in json.loads(output.out)["errors"][0]["message"]


def test_a_missing_file_is_refused(tmp_path, capsys):
    assert main(["readings", str(tmp_path / "absent.csv")]) == 2
    assert "absent.csv" in capsys.readouterr().err


def test_it_starts_without_the_web_stack(tmp_path):
    path = tmp_path / "meter.csv"
    path.write_text(REGISTER)
    command = [sys.executable, "-X", "importtime", "-m", "satyapan", "readings", path, "--kind", "register"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not [name for name in ("django", "celery", "pyhanko") if f" {name}" in imports]


def test_another_quantity_is_never_reported_as_mwh(run):
    log = "Date,Steam (kg),Dryness (%)\n2025-04-13,4100,98\n2025-04-14,3950,95\n"
    steam = json.loads(run(log, "--quantity", "t", "--json")[1].out)
    assert (steam["net"], steam["unit"]) == ("8.05", "t") and not any("mwh" in name for name in steam)
    assert "Mean      0.965\nLowest    0.95\n" in run(log, "--quantity", "1", "--intensive")[1].out
    for unusable in (["--quantity", "Nm3"], ["--quantity", "t*" * 40], ["--intensive"]):
        assert run(log, *unusable)[0] == 2
