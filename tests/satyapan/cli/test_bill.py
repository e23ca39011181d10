import json
from pathlib import Path

import pypdfium2

from satyapan.cli import main

SAMPLES = Path(__file__).parents[2] / "importers" / "paperwork" / "samples"


def test_one_bill_gives_one_object(capsys):
    assert main(["bill", str(SAMPLES / "time-of-day.pdf"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "number": "HT5658690",
        "first_day": "2025-05-01",
        "last_day": "2025-05-31",
        "export_mwh": None,
        "import_mwh": "158.6",
        "warnings": [],
    }


def test_each_bill_and_each_refusal_gives_a_line(capsys, tmp_path):
    both = pypdfium2.PdfDocument(SAMPLES / "time-of-day.pdf")
    both.import_pages(pypdfium2.PdfDocument(SAMPLES / "stale-total.pdf"))
    both.save(tmp_path / "both.pdf")
    files = (tmp_path / "absent.pdf", tmp_path / "both.pdf", SAMPLES / "expected.json")
    assert main(["bill", *map(str, files), "--json"]) == 2
    absent, first, second, other = map(json.loads, capsys.readouterr().out.splitlines())
    assert (first["number"], second["number"]) == ("HT5658690", "HT3701125")
    assert "absent.pdf" in absent["errors"][0]["message"] and "not a PDF" in other["errors"][0]["message"]


def test_people_are_shown_the_working_and_the_warnings(capsys):
    assert main(["bill", str(SAMPLES / "stale-total.pdf")]) == 0
    out = capsys.readouterr().out
    assert "Import      1.568 MWh. (45,397 − 43,829) × 1 = 1,568 kWh." in out
    assert "Export      Not read" in out and "Warning: The bill states 1249 kWh" in out
