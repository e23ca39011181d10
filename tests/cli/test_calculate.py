import json
import subprocess
import sys

from satyapan.cli import main
from tests.calc.builders import case, exporter
from tests.calc.worked import CASES


def run(capsys, *words):
    status = main(["calculate", *map(str, words)])
    return status, *capsys.readouterr()


def test_json_is_one_line_for_each_case_in_order(capsys):
    status, out, err = run(capsys, CASES / "bm-solar-week.json", CASES / "bm-grid-saving.json", "--json")
    assert (status, err) == (0, "")
    assert [json.loads(line)["credits"] for line in out.splitlines()] == [3852, 2275]


def test_a_refusal_exits_2_and_does_not_stop_later_cases(capsys, tmp_path):
    files = [CASES / "bm-refuse-a2.json", tmp_path / "missing.json", tmp_path, CASES / "bm-solar-week.json"]
    status, out, err = run(capsys, *files, "--json")
    refused, missing, folder, solar = map(json.loads, out.splitlines())
    assert (status, err, solar["credits"]) == (2, "", 3852)
    assert [(error["path"], error["clause"]) for error in refused["errors"]] == [
        ("sites[0].grid_option", "BM-T-003 para 15")
    ]
    assert "missing.json" in missing["errors"][0]["message"]
    assert "Cannot read" in folder["errors"][0]["message"]


def test_the_summary_shows_totals_sources_losers_and_checks(capsys):
    status, out, _ = run(capsys, CASES / "bm-c2-doubted.json")
    assert status == 0
    for words in ["-1051.479000 tCO2", "works-project", "Not used: Grid factor", "Warning: case_defaulted"]:
        assert words in out
    assert "Working" not in out


def test_trace_prints_the_working(capsys):
    _, out, _ = run(capsys, CASES / "bm-solar-week.json", "--trace")
    assert "EG = export − import = 4586.768 − 46.896 = 4539.872 MWh" in out


def test_a_refusal_for_people_goes_to_standard_error(capsys):
    status, out, err = run(capsys, CASES / "bm-refuse-missing-mwh.json")
    assert (status, out) == (2, "")
    assert "sources[0].mwh: Enter the electricity consumed, in MWh." in err


def test_any_name_can_be_printed(capsys, tmp_path):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(case(generation=[exporter(id="सौर \x1b[2J \ud800")])))
    status, out, _ = run(capsys, path)
    assert status == 0
    assert "सौर ?[2J \\ud800" in out


def test_neither_django_nor_celery_is_imported():
    script = (
        "import sys; from satyapan.cli import main; main(['calculate', sys.argv[1], '--json']); "
        "print(sorted({'django', 'celery'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, str(CASES / "bm-solar-week.json")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.endswith("\n[]\n")
