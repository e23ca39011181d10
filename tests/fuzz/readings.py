"""Fuzzes the meter file reader. Anything but `FileRefused` or a sound result is a bug.

The first four bytes choose the options, and whether the rest is a file or the typed cells of a sheet.
"""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, nullcontext, suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import atheris

with atheris.instrument_imports(include=["importers"]):
    from importers.errors import FileRefused
    from importers.meters import Options, excerpt, propose, read, survey
    from importers.workbooks import SheetInfo, is_workbook

_BLOCKS = "".join(f"2025-04-13,{block},{block % 7 - 1}.25\n" for block in range(1, 30))
_STAMPS = "".join(f"2025-04-{13 + hour % 2}T{hour:02}:00:00,{hour}.5,A,40\n" for hour in range(24))
SEEDS = [
    "Date,kWh\n13/04/2025,410\n14/04/2025,\n15/04/2025,(4.5)\nTotal,405.5\n",
    "sep=;\nविवरण\nMonth;Billed kVAh;Energy (kWh)\nApr-25;131.204,0;128.450,5\nMay-25;1;2,0\n",
    'From,To,Meter No.,Opening,Closing,M.F.,kWh\n01.04.2025,30.04.2025,X1,999.5,6.7,"6,000","43,200"\n',
    "Time,Reading (kWh),Meter No,MF\n2025-04-28 00:00,9991,A,2\n2025-04-29 00:00,12,A,2\n2025-04-29,0,B,4\n",
    "Date,Meter,Export MWh,Import MWh\n2025-04-13,Main,4,1\n,Check,5,1\n2025-04-14,Main,3,0\n,Check,3,0\n",
    "Start,End,Load\n2025-04-13 23:45,2025-04-14 00:00,4 MW\n2025-04-14 00:00,2025-04-14 00:15,900 kW\n",
    "Date,Export,,Import,\n,Main,Check,Main,Check\n,kWh,kWh,kVAh,kWh\n45760,4,4,1,1\n45761,3,3,1,1\n",
    "Block\tTime\tMW\n95\t23:30-23:45\t4\n96\t23:45-24:00\t5\n",
    "Date,Time,kWh\n2025-04-13,23:00:00,1.5\n2025-04-13,1d,2\n45760.25,0.010417,3\n",
    "<table><tr><th rowspan=2>Date<th colspan=2>kWh<tr><td>A<td>B<tr><td>13-Apr-25<td>1&nbsp;<td>2</table>",
    '<?xml?><Worksheet ss:Name="A"><Table><Row ss:Index="2">'
    '<Cell><Data ss:Type="DateTime">2025-04-13T00:00:00'
    '</Data></Cell><Cell ss:Index="3"><Data ss:Type="Number">1.5</Data></Cell></Row></Table></Worksheet>',
    "Month,Zone,kWh,Remarks\nApr-25,Peak,1,234\n,Normal,-9999,\nMay-25,Peak,4,\n,Normal,5,meter changed\n",
    "Export in MWh\nDate,Energy\n13042025,4\n\nImport\nDate,Energy\n14042025,5\n",
    "FY,Month,Flow,kWh\n2025-26,April,Export,4\n2025-26,Jan,Import,5\n",
    "Date,WTG,kWh,Run hrs\n2025-04-13,T1,4,17.25\n,T2,5,18\n2025-04-14,T1,3,2.5\n,T2,1,4\n",
    "Plant,Apr-25,May-25,Jun-25\nExport (kWh),412,655,901\n",
    "XX-0001-A 10000.0 2000.0 10.0 13-04-25\n00 54 +20.44 53 +18.89 53 -21.44 51 +28.99\n",
    "time,Power (W)\n1744482600,454\n1744486203,593\n1744489800,609\n",
    f"Date,Block,MW\n{_BLOCKS}",
    f"Timestamp,kWh,Meter No,MF\n{_STAMPS}",
]


class TypedSheet:
    """Stands in for a workbook, whose own formats are calamine's to parse."""

    sheets = (SheetInfo("Data", is_visible=True),)
    is_1904 = False

    def __init__(self, content: bytes) -> None:
        rows = [line.split(",") for line in content.decode(errors="replace").split("\n")]
        width = max(map(len, rows))
        self._rows = [[*map(typed, row), *[""] * (width - len(row))] for row in rows]

    def height(self, name: str) -> int:
        return len(self._rows)

    def cell_notes(self, name: str) -> list[object]:
        return []

    def rows(self, name: str) -> Iterator[list[object]]:
        return iter(self._rows)


# Half of the inputs are read as electricity.
QUANTITIES = [*[(None, False)] * 4, ("Nm3", False), ("t", False), ("GJ", False), ("1", True)]


def typed(text: str) -> object:
    with suppress(ValueError, OverflowError):
        if text.endswith("d"):
            return timedelta(days=float(text[:-1]))
    for parse in (float, date.fromisoformat, time.fromisoformat, datetime.fromisoformat):
        with suppress(ValueError):
            cell = parse(text)
            return cell.replace(tzinfo=None) if isinstance(cell, time | datetime) else cell
    return {"T": True, "F": False}.get(text, text)


def options_of(choices: bytes, columns: list[str]) -> Options:
    first, second, third, fourth = choices
    names = [None, *columns]
    quantity, intensive = QUANTITIES[second >> 5]
    units = (None, "kWh", "MW", "lakh units") if quantity is None else (None, quantity, f"{quantity}/h", "%")
    return Options(
        kind=(None, "register", "interval", "daily-register")[first >> 1 & 3],
        date_order=(None, "dmy", "mdy", None)[first >> 3 & 3],
        decimal=(None, "point", "comma", None)[first >> 5 & 3],
        unit=units[second & 3],
        multiplier=(None, Decimal(1), Decimal("0.3"), None)[second >> 2 & 3],
        date=date(2025, 4, 13) if second & 16 else None,
        column=names[third % len(names)],
        import_column=None if quantity else names[fourth % len(names)],
        sum=bool(first & 128) and not intensive,
        quantity=quantity,
        intensive=intensive,
        weight_column=(names[fourth % len(names)] or "none") if intensive else None,
    )


def exercise(file: BytesIO, choices: bytes) -> None:
    columns = []
    with suppress(FileRefused):
        if choices[2] or choices[3]:
            columns = [column.name for column in survey(file, None, *QUANTITIES[choices[1] >> 5]).columns]
    with suppress(FileRefused):
        proposal = propose(file, options_of(choices, columns))
        assert bool(proposal.questions) != bool(proposal.readings)
    with suppress(FileRefused):
        spans = read(file, options_of(choices, columns)).spans
        assert all(earlier.last_day < later.first_day for earlier, later in pairwise(spans))
        for span in spans:
            assert span.first_day <= span.last_day and 0 < span.first_row <= span.last_row
            assert span.positive_mwh >= 0 <= span.negative_mwh
            assert span.missing >= 0 and not (span.complete and span.missing)
        quantity, intensive = QUANTITIES[choices[1] >> 5]
        assert excerpt(
            file, spans[0].first_row, spans[0].last_row, quantity=quantity, intensive=intensive
        ).rows


def fuzz_one(data: bytes) -> None:
    choices, content = data[:4].ljust(4, b"\0"), data[4:]
    with ExitStack() as stack:
        if choices[0] & 1:
            stack.enter_context(patch("importers.tables.is_workbook", lambda _: True))
            sheet = nullcontext(TypedSheet(content))
            stack.enter_context(patch("importers.tables.open_workbook", lambda _: sheet))
        elif is_workbook(content):
            return
        exercise(BytesIO(content), choices)


def main() -> None:
    with TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS):
            for first in range(4):
                Path(corpus, f"{number}-{first}").write_bytes(
                    bytes([first, 16, first // 2, 0]) + seed.encode()
                )
        # Files named on the command line are findings to run again.
        inputs = [] if any(not word.startswith("-") for word in sys.argv[1:]) else [corpus]
        atheris.Setup([sys.argv[0], "-max_len=2000", "-timeout=20", *sys.argv[1:], *inputs], fuzz_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
