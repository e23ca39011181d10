"""Files that are not tables, are too large, or are damaged."""

import random
import tracemalloc
from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from importers import delimited
from importers.errors import FileRefused
from importers.meters import Options, read, survey
from tests.importers import files
from tests.importers.files import THREE_DAYS, as_file, problem, table


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"PK\x03\x04\x14\x00", "workbook"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "workbook"),
        (b"<html><table><tr><td>1", "middle of a table"),
        (b"<svg><text>1</text></svg>", "save it as CSV"),
        (b"%PDF-1.7\n", "a PDF"),
        (random.Random(1).randbytes(2000), "binary"),
        (b"", "empty"),
        (b"Date,kWh\n", "No readings"),
        (b"Name,kWh\nNorth,4\n", "No column holds dates"),
        (b"1," * 6000, "columns"),
        (b"1," * 600_000, "too long"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_a_meter_file_is_refused_for_what_it_is(content, words):
    assert words in problem(content).message


@pytest.mark.parametrize(
    ("limit", "words"), [("MOST_BYTES", "larger than"), ("MOST_ROWS", "more than 2 rows")]
)
def test_limits(monkeypatch, limit, words):
    monkeypatch.setattr(delimited, limit, 2)
    assert words in problem(THREE_DAYS).message


def test_an_unclosed_quote_does_not_swallow_the_rows_below():
    assert problem('Date,kWh,Remarks\n2025-04-13,4,\n2025-04-14,3,"tripped\n2025-04-15,5,\n').row == 3


def test_the_file_is_read_from_its_start_and_left_open_and_rewound():
    file = as_file(THREE_DAYS)
    file.read()
    assert survey(file).columns
    assert file.tell() == 0
    with pytest.raises(FileRefused):
        read(file, Options(column="Other"))
    assert read(file, Options()).net_mwh == Decimal("1.207")
    assert file.tell() == 0


def test_a_long_file_is_exact_and_is_not_held_as_rows(monkeypatch):
    monkeypatch.setattr("importers.meters.grid._CELLS_IN_PAGE", 1000)
    count, start = 15 * 1440, datetime(2025, 4, 1)
    rows = [f"{start + timedelta(minutes=n)},0.{n % 2}01" for n in range(count)]
    file = as_file(table("Time,MWh", rows))
    tracemalloc.start()
    try:
        result = read(file, Options(kind="interval"))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert result.net_mwh == count * Decimal("0.051")
    assert peak < 200 * count


@pytest.mark.parametrize("content", [files.JOINT_READING, files.MONTHLY_BILLS, files.REGISTER], ids=len)
@pytest.mark.parametrize("kind", [None, "register"])
def test_damage_gives_ordered_spans_or_a_refusal_and_never_a_crash(content, kind):
    chance = random.Random(2)
    for _ in range(100):
        damaged = bytearray(content.encode())
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(damaged))
            damaged[at : at + chance.randint(0, 3)] = bytes([chance.choice(b'0129,;.:-/ "\n\0\x1f\xffe')])
        try:
            spans = read(as_file(bytes(damaged)), Options(kind=kind)).spans
        except FileRefused as refusal:
            assert refusal.problems
        else:
            assert [span.first_day for span in spans] == sorted({span.first_day for span in spans})
