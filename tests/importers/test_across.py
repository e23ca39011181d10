"""Tables whose times run across, and special energy meters' dumps."""

from datetime import date
from decimal import Decimal

import pytest

from importers.meters import excerpt
from tests.importers.files import as_file, clock, expect, problem, readings, summary, table

DAYS = ",".join(map(str, range(1, 32)))
DUMP = "WEEK FROM 0000 HRS OF 01-04-25\nXX-0001-A  100.0  20.0  1.0  01-04-25\n" + "".join(
    f"{hour:02}  " + "50 *+02.00  49   -00.50  " * 8 + "\n" for hour in range(0, 24, 4)
)
IN_WH = {"unit": "Wh", "multiplier": Decimal(1000000)}


@pytest.mark.parametrize(
    ("content", "options", "total", "days"),
    [
        (f"Generation (MWh), April 2025\nWTG,{DAYS},Total\nT1,{'2,' * 30}0,60\n", {}, 60, ("04-01", "04-30")),
        (f"Month,{DAYS}\nApr-25{',1' * 30},\nMay-25{',1' * 31}\n", {"unit": "MWh"}, 61, ("04-01", "05-31")),
        ("FY,Apr,May,Jun,Q1,Jul\n2025-26,4,5,3,12,2\n", {"unit": "MWh"}, 14, ("04-01", "07-31")),
        ("Item,Apr-25,May-25\nExport (MWh),5,4\n", {}, 9, ("04-01", "05-31")),
        (
            "Inverter,Unit,13-04-2025,14-04-2025,15-04-2025\nA,MWh,3,1,2\nB,MWh,4,1,2\n",
            {"sum": True},
            13,
            ("04-13", "04-15"),
        ),
        (
            table("Block,2025-04-13,2025-04-14,2025-04-15", [f"{n},4,4,4" for n in range(1, 97)]),
            {"unit": "MW"},
            288,
            ("04-13", "04-15"),
        ),
        (
            table("Date," + ",".join(clock(n % 96) for n in range(1, 97)), ["2025-04-13" + ",4" * 96]),
            {"unit": "MW"},
            96,
            ("04-13", "04-13"),
        ),
        (
            table("Plant," + ",".join(map(str, range(1, 97))), ["A" + ",4" * 96]),
            {"unit": "MW", "date": date(2025, 4, 13)},
            96,
            ("04-13", "04-13"),
        ),
    ],
    ids=range(8),
)
def test_what_runs_across_is_read(content, options, total, days):
    result = readings(content, **options)
    assert summary(result) == expect(total, 0, *(f"2025-{day}" for day in days))
    assert all(span.complete for span in result.spans)


def test_export_and_import_rows_are_kept_apart():
    content = "Item,Apr-25,May-25,Jun-25\nExport (MWh),50,40,45\nImport (MWh),5,4,1\n"
    assert problem(content).option == "where"
    result = readings(content, column="Value: Export (MWh)", import_column="Value: Import (MWh)")
    assert (result.net_mwh, result.spans[0].first_row, result.spans[0].last_row) == (125, 2, 3)
    assert excerpt(as_file(content), 0, 0).headings == ["Item", "Apr-25", "May-25", "Jun-25"]


@pytest.mark.parametrize(
    "content",
    [
        "Plant,Apr-25,,May-25,,Jun-25,\nA,5,1,4,1,3,1\n",
        "Plant,Apr-25,May-25,Jnu-25,Jul-25\nA,5,4,3,2\n",
        f"April 2025\nWTG,{DAYS}\nT1{',0' * 31}\nMay 2025\nWTG,{DAYS}\nT1{',1' * 31}\n",
    ],
    ids=range(3),
)
def test_no_column_or_table_is_dropped_or_misdated(content):
    assert problem(content, unit="MWh", sum=True).message.startswith("Row")


def test_a_dump_has_signed_blocks_and_needs_its_ratio():
    assert summary(readings(DUMP, **IN_WH)) == expect(96, 24, "2025-04-01", "2025-04-01")
    assert problem(DUMP, unit="Wh").option == "multiplier"
    assert problem(DUMP.replace("08  50 *+02.00", "08  50 *+02"), **IN_WH).row == 5
