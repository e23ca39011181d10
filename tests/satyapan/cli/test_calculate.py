import json
import subprocess
import sys

import openpyxl
import pytest

from satyapan.cli import main
from tests.calc.builders import at, case, exporter, grid_site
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


def test_nothing_is_imported_that_is_not_needed():
    script = (
        "import sys; from satyapan.cli import main; main(['calculate', sys.argv[1], '--json']); "
        "print(sorted({'django', 'celery', 'xlsxwriter', 'calc.caution'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", script, str(CASES / "bm-solar-week.json")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.endswith("\n[]\n")


def credits_in(path):
    book = openpyxl.load_workbook(path, data_only=True)
    ((sheet, address),) = book.defined_names["credits"].destinations
    return book[sheet][address].value


def test_one_case_writes_its_workbook_to_the_file_named(capsys, tmp_path):
    status, out, _ = run(capsys, CASES / "bm-solar-week.json", "--json", "--xlsx", tmp_path / "audit.xlsx")
    assert (status, json.loads(out)["credits"], credits_in(tmp_path / "audit.xlsx")) == (0, 3852, 3852)


def test_several_cases_fill_a_folder_and_none_overwrites_another(capsys, tmp_path):
    namesake = tmp_path / "bm-solar-week.json"
    namesake.write_bytes((CASES / "bm-grid-saving.json").read_bytes())
    files = [CASES / "bm-solar-week.json", CASES / "bm-refuse-a2.json", namesake]
    status, _, _ = run(capsys, *files, "--xlsx", tmp_path / "new" / "books")
    written = {path.name: credits_in(path) for path in (tmp_path / "new" / "books").iterdir()}
    assert (status, written) == (2, {"bm-solar-week.xlsx": 3852, "bm-solar-week-2.xlsx": 2275})


@pytest.mark.parametrize(
    ("target", "count"), [("missing/audit.xlsx", 1), (".", 1), ("case.json", 1), ("case.json", 2)]
)
def test_a_workbook_that_cannot_be_written_is_a_refusal(capsys, tmp_path, target, count):
    path, text = tmp_path / "case.json", json.dumps(case(generation=[exporter()]))
    path.write_text(text)
    status, out, err = run(capsys, *[path] * count, "--json", "--xlsx", tmp_path / target)
    messages = [json.loads(line)["errors"][0]["message"] for line in out.splitlines()]
    assert (status, err, len(messages), path.read_text()) == (2, "", count, text)
    assert all("Give --xlsx another" in message for message in messages)


def test_caution_is_shown_only_when_asked_for(capsys):
    path = CASES / "bm-grid-saving.json"
    _, out, _ = run(capsys, path, "--caution")
    for words in ["154.643580 tCO2  works: default TDL", "do not add up", "To win it back: A recent"]:
        assert words in out
    assert "caution" not in run(capsys, path)[1]
    (cost,) = json.loads(run(capsys, path, "--caution", "--json")[1])["caution"]
    assert cost["tco2"] == "154.643580"


def test_a_name_cannot_redraw_the_terminal_through_caution(capsys, tmp_path):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(at(grid_site(id="\x1b[2J"), project=100)))
    assert "tCO2  ?[2J: default TDL" in run(capsys, path, "--caution")[1]
