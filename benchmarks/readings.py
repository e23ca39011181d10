"""`satyapan readings` against pandas and Polars, each as a whole process."""

import json
import math
import os
import subprocess
import sys
from decimal import Decimal
from functools import partial
from pathlib import Path

from benchmarks.meter_files import FILE_FORMATS, ROWS, FileFormat, write
from benchmarks.timing import medians

ROUNDS = 5
MOST_MEGABYTES = 150
MOST_GROWTH = 4.8  # for four times the rows

_SATYAPAN = Path(sys.executable).with_name("satyapan")


def measure(folder: Path) -> list[bool]:
    print(f"{ROWS:,} one-minute rows; median of {ROUNDS} rounds")
    return [
        *(_against_libraries(title, file_format, folder) for title, file_format in FILE_FORMATS.items()),
        _growth(folder),
    ]


def _against_libraries(title: str, file_format: FileFormat, folder: Path) -> bool:
    path = folder / "readings.csv"
    expected = write(path, file_format, ROWS)
    arguments = [str(path), f"{file_format.date_format} %H:%M", file_format.kind]
    commands = {"satyapan": _ours(path, file_format)} | {
        name: [sys.executable, "-m", "benchmarks.pandas_and_polars", name, *arguments]
        for name in ("pandas", "polars")
    }
    peaks = {name: _checked_peak(name, command, expected, folder) for name, command in commands.items()}
    times = medians([partial(_run, command, folder) for command in commands.values()], ROUNDS)
    ours, pandas, _ = times
    print(title)
    for name, seconds in zip(commands, times, strict=True):
        ratios = (
            f"{seconds.wall / pandas.wall:.2f} of pandas by wall time, {seconds.cpu / pandas.cpu:.2f} by CPU"
        )
        print(f"  {name}: {seconds}, {peaks[name]} MB; {ratios}", flush=True)
    return ours.cpu < pandas.cpu and peaks["satyapan"] < MOST_MEGABYTES


def _growth(folder: Path) -> bool:
    jobs = []
    for rows in (ROWS, 4 * ROWS):
        path = folder / f"{rows}.csv"
        expected = write(path, FileFormat(), rows)
        _checked_peak("satyapan", _ours(path, FileFormat()), expected, folder)
        jobs.append(partial(_run, _ours(path, FileFormat()), folder))
    small, large = medians(jobs, ROUNDS)
    print(f"Four times the rows\n  Small: {small}\n  Large: {large}")
    print(f"  Ratio: {large.ratio_to(small)} (target: at most {MOST_GROWTH})")
    return large.cpu <= MOST_GROWTH * small.cpu


def _ours(path: Path, file_format: FileFormat) -> list[str]:
    kind = ["--kind", "register"] if file_format.kind == "register" else []
    return [str(_SATYAPAN), "readings", str(path), "--json", *kind]


def _checked_peak(name: str, command: list[str], expected: Decimal, folder: Path) -> int:
    output, peak = _run([sys.executable, "-m", "benchmarks.peak", *command], folder).splitlines()
    if name == "satyapan":
        is_right = Decimal(json.loads(output)["net_mwh"]) == expected
    else:
        is_right = math.isclose(float(output), expected)
    if not is_right:
        raise SystemExit(f"{name} gave {output}, and not {expected} MWh.")
    return int(peak)


def _run(command: list[str], folder: Path) -> str:
    # The first run compiles the bytecode that an installed copy has, whatever the environment says.
    compiled = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    return subprocess.run(
        command, check=True, capture_output=True, text=True, env=os.environ | compiled
    ).stdout
