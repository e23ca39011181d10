import csv
import io
import json
import subprocess
import sys
from datetime import date

import openpyxl
import pytest

from importers.cea import read
from importers.errors import FileRefused
from tests.importers.cea.made_up import (
    EXCLUDING,
    INCLUDING,
    READ,
    STALE,
    YEARS,
    block,
    captive,
    excluding,
    placed,
    title_cells,
    workbook,
)
from tests.samples import sample

USUAL = title_cells() | excluding(10, 2) | block(10, 8)


def figures(content):
    return [tuple(year.as_json().values()) for year in read(io.BytesIO(content)).years]


def published(version):
    with sample("../reference/cea_editions.csv").open() as file:
        return [tuple(row[2:]) for row in csv.reader(file) if row[0] == f"{version}.0"]


@pytest.mark.parametrize(("version", "month"), [(19, date(2023, 11, 1)), (21, date(2025, 11, 1))])
def test_real_editions(version, month):
    content = sample(f"cea/cea-v{version}.xlsx").read_bytes()
    edition = read(io.BytesIO(content))
    assert (edition.version, edition.published) == (f"{version}.0", month)
    assert figures(content) == published(version)
    with sample("../reference/cea_captive.csv").open() as file:
        expected = [tuple(row[1:]) for row in csv.reader(file) if row[0] == edition.version]
    assert captive_figures(content) == expected


def captive_figures(content):
    return [tuple(year.as_json().values()) for year in read(io.BytesIO(content)).captive]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (captive(30, 3), [("2024-25", "0.937500", "1.000000"), ("2025-26", "0.900000", "1.000000")]),
        (captive(30, 3, None), [("2024-25", "0.937500", "0.937500"), ("2025-26", "0.900000", "0.900000")]),
        (captive(30, 3, [0, "-", 18_000]), [("2025-26", "0.900000", "1.000000")]),
        ({}, []),
    ],
)
def test_captive_figures_are_worked_out_from_their_terms(cells, expected):
    assert captive_figures(workbook(USUAL | cells)) == expected


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (captive(30, 3, unit="MWh"), "must be from 0.3 to 1.5"),
        (captive(30, 3, unit="BU"), "is not known"),
        (captive(30, 3, [0, 17_000, 18_000]), "with the lower first"),
        (captive(30, 3) | captive(40, 3, [0, 15_500, 18_000]), "given twice, and differs"),
    ],
)
def test_doubtful_captive_figures_are_refused(cells, words):
    with pytest.raises(FileRefused, match=words):
        captive_figures(workbook(USUAL | cells))


def move_everything(sheet):
    sheet.move_range("A1:T68", rows=3, cols=5)


def swap_blocks(sheet):
    sheet.move_range("C12:J23", cols=18)


def stack_blocks(sheet):
    sheet.move_range("L12:Q23", rows=60, cols=-9)


def stagger_blocks(sheet):
    sheet.move_range("C12:J23", rows=-2, cols=17)


def reword_and_unhide(sheet):
    sheet.title = "Summary"
    for row in sheet.iter_rows():
        sheet.row_dimensions[row[0].row].hidden = False
        for cell in row:
            if isinstance(cell.value, str):
                cell.value = f" {cell.value.upper().replace('(1)', '¹')}\u00a0* "


@pytest.mark.parametrize(
    "alter", [move_everything, swap_blocks, stack_blocks, stagger_blocks, reword_and_unhide]
)
def test_altered_copies_of_a_real_edition(alter):
    book = openpyxl.load_workbook(sample("cea/cea-v21.xlsx"), data_only=True)
    del book["Data"]
    alter(book["Results"])
    book.save(file := io.BytesIO())
    assert figures(file.getvalue()) == published(21)


def years_below_heading(left, basis, values):
    rows = [[f"Emission factors {basis}"], [None, *YEARS]]
    return placed(rows + [[name, *v] for name, v in zip(("OM", "BM", "CM"), values, strict=True)], 10, left)


NOT_TO_PUBLISH = {(20, 2): "Not to publish: for user examples"}
LAYOUTS = {
    "side by side": USUAL,
    "other order": title_cells() | block(10, 2) | excluding(10, 7),
    "stacked": title_cells() | excluding(10, 2) | block(15, 2),
    "stacked, other order": title_cells() | block(10, 2) | excluding(15, 2),
    "stacked under one row of years": title_cells() | excluding(10, 2) | block(15, 2, years=[None] * 3),
    "alone": title_cells() | block(36, 1),
    "years below the heading": title_cells()
    | years_below_heading(1, "including imports", INCLUDING)
    | years_below_heading(5, "not including imports", EXCLUDING),
    "beside another table": title_cells()
    | block(10, 2)
    | placed([["GENERATION", *YEARS], *[["Net (GWh)", 1e6, 1e6, 1e6]] * 4], 10, 8),
    "newest first": title_cells() | block(10, 2, [v[::-1] for v in INCLUDING], years=YEARS[::-1]),
    "rows in another order": title_cells() | block(10, 2, INCLUDING[::-1], labels=("CM", "BM", "Simple OM")),
    "marked years": title_cells() | block(10, 2, years=["FY 2023–24", "2024-2025 (3)", "2025-26²"]),
    "figures as text": title_cells() | block(10, 2, [[f"{x} " for x in v] for v in INCLUDING]),
    "an average column": USUAL | placed([["Average"], [0.7], [0.9], [0.5], [0.7]], 10, 13),
    "stale block below": USUAL | NOT_TO_PUBLISH | block(22, 2, STALE),
    "stale block above": title_cells() | NOT_TO_PUBLISH | block(22, 2, STALE) | block(40, 2),
    "stale rows above": title_cells() | NOT_TO_PUBLISH | block(22, 2, STALE, "rounded") | block(40, 2),
    "stale rows just below": title_cells()
    | block(14, 2)
    | NOT_TO_PUBLISH
    | placed([["Combined Margin", None, 0.8, 0.8, 0.8]], 21, 2),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name):
    assert figures(workbook(LAYOUTS[name], name="Factors")) == READ


def test_what_is_hidden_is_not_read():
    stale_year = placed([["2026-27"], [0.7], [0.9], [0.5], [0.7]], 10, 13)
    content = workbook(
        USUAL | block(20, 2, STALE) | stale_year,
        hidden_rows=range(20, 25),
        hidden_columns="M",
        others={"Results hidden": title_cells("20.0") | block(10, 2, STALE)},
    )
    assert figures(content) == READ


@pytest.mark.parametrize(
    ("cells", "version", "month"),
    [
        (title_cells(22, "Dec 26"), "22.0", date(2026, 12, 1)),
        (title_cells("v22.1", "Oct'26"), "22.1", date(2026, 10, 1)),
        ({(1, 1): "Version: 22", (2, 1): "Date: September 2026"}, "22.0", date(2026, 9, 1)),
        (title_cells(published=None), "22.0", None),
        (title_cells(published="01/11/2027"), "22.0", None),
        (title_cells(published="Dec 19"), "22.0", None),
    ],
)
def test_version_and_month(cells, version, month):
    edition = read(io.BytesIO(workbook(cells | block(10, 2))))
    assert (edition.version, edition.published) == (version, month)


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        (title_cells() | excluding(10, 2), "No margins including imports"),
        (title_cells() | block(10, 2, basis="all India"), "No margins including imports"),
        (title_cells() | block(10, 2, basis="incl. RES, excl. imports"), "No margins including imports"),
        (title_cells() | NOT_TO_PUBLISH | excluding(22, 2) | block(28, 2), "No margins including imports"),
        (USUAL | block(20, 2, STALE), "Two blocks include imports"),
        (USUAL | {(14, 12): 0.75}, "mean of the operating and build margins is 0.705000. See cell L14"),
        (USUAL | {(14, 11): 0.726334}, "mean of the operating"),
        (USUAL | {(13, 12): None}, "build margin for 2025-26 is missing"),
        (USUAL | {(13, 12): "#REF!"}, "build margin for 2025-26 is missing"),
        (USUAL | {(12, 12): 940, (13, 12): 470, (14, 12): 705}, "must be from 0.3 to 1.5"),
        (USUAL | {(13, 8): "Net Generation in Build Margin (GWh)"}, "no row for the build margin"),
        (USUAL | {(10, 12): "2026-27"}, "skip from 2024-25 to 2026-27"),
        (USUAL | {(10, 12): "2024-25"}, "given twice"),
        (USUAL | {(10, 12): "2025-26 (provisional)"}, "not headed by a financial year"),
        (USUAL | {(10, 12): None}, "not headed by a financial year"),
        (USUAL | placed([["Combined Margin", None, 0.8, 0.8, 0.8]], 15, 8), "and differently at cell H15"),
        (USUAL | title_cells(None), "gives no version"),
        (USUAL | {(6, 2): "Version 21"}, "versions 21.0 and 22.0"),
    ],
)
def test_what_cannot_be_read_with_certainty_is_refused(cells, reason):
    with pytest.raises(FileRefused) as refusal:
        read(io.BytesIO(workbook(cells)))
    assert reason in str(refusal.value)


def command(*words):
    script = (
        "import sys; from satyapan.cli import main; status = main();"
        "assert not {'django', 'celery'} & set(sys.modules); sys.exit(status)"
    )
    return subprocess.run([sys.executable, "-c", script, "cea", *words], capture_output=True, text=True)


def test_the_command(tmp_path):
    (path := tmp_path / "edition.bin").write_bytes(workbook())
    keys = ("financial_year", "operating_margin", "build_margin", "combined_margin")
    done = command(path, "--json")
    years = [dict(zip(keys, year, strict=True)) for year in READ]
    assert (done.returncode, json.loads(done.stdout)) == (0, {"version": "22.0", "years": years})
    assert "Edition 22.0, published August 2026" in command(path).stdout
    path.write_bytes(workbook(title_cells()))
    for refused in (command(path, "--json"), command(tmp_path / "absent", "--json")):
        assert (refused.returncode, list(json.loads(refused.stdout)), refused.stderr) == (2, ["errors"], "")
