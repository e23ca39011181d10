"""Fuzzes the CEA reader with grids of cells: a sound layout, then edits chosen by the fuzzer."""

import sys
from datetime import date, datetime, time, timedelta

import atheris

with atheris.instrument_imports(include=["importers"]):
    from importers.cea.editions import checked_years
    from importers.cea.grids import CellGrid
    from importers.cea.reader import edition_in
    from importers.errors import FileRefused
    from importers.workbooks import Cell

HEIGHT, WIDTH = 24, 14
BLOCK: list[list[Cell]] = [
    ["Emission Factors (tCO2/MWh) (incl. Imports)", "2023-24", "2024-25"],
    ["Simple Operating Margin (1) (2) ", 0.96, 0.95],
    ["Build Margin (not adjusted for imports)", 0.56, 0.51],
    ["Combined Margin (1) (2)", 0.76, 0.73],
]
CELLS: list[Cell] = [
    *(cell for row in BLOCK for cell in row),
    *("", "(excl. Imports)", "Not to publish", "VERSION", "Version 22", "DATE", "Dec 25", "2025-26", "CM"),
    *("2099-00", "Average", "0.73*", True, date.min, datetime.max, time(), timedelta(1)),
]


def cell_from(data: atheris.FuzzedDataProvider) -> Cell:
    match data.ConsumeIntInRange(0, 5):
        case 0:
            return data.ConsumeFloat()
        case 1:
            return data.ConsumeInt(8)
        case 2:
            return f"{data.PickValueInList(CELLS)}{data.ConsumeUnicodeNoSurrogates(12)}"
    return data.PickValueInList(CELLS)


def test_one(raw: bytes) -> None:
    data = atheris.FuzzedDataProvider(raw)
    rows: list[list[Cell]] = [[""] * WIDTH for _ in range(HEIGHT)]
    rows[0][:4] = ["VERSION", "21.0", "DATE", date(2025, 11, 1)]
    for _ in range(data.ConsumeIntInRange(1, 3)):
        top, left = data.ConsumeIntInRange(1, HEIGHT - 4), data.ConsumeIntInRange(0, WIDTH - 3)
        for row, cells in enumerate(BLOCK, start=top):
            rows[row][left : left + 3] = cells
    while data.remaining_bytes():
        rows[data.ConsumeIntInRange(0, HEIGHT - 1)][data.ConsumeIntInRange(0, WIDTH - 1)] = cell_from(data)
    try:
        edition = edition_in(["Results"], lambda name: CellGrid(name, rows))
    except FileRefused:
        return
    try:
        assert checked_years(edition.years) == edition.years
    except FileRefused as refusal:
        raise AssertionError("What was read cannot be published") from refusal


if __name__ == "__main__":
    atheris.Setup(sys.argv, test_one)
    atheris.Fuzz()
