"""The calculation against LibreOffice, and how its time grows."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from benchmarks import cases
from benchmarks.libreoffice import LibreOffice
from benchmarks.timing import medians
from calc import calculate, load_case
from calc.formulas.reading import parsed
from documents.workbook import audit_workbook

CASES = 100
ROUNDS = 5
LEAST_SPEED_UP = 20
MOST_GROWTH = 12

_SATYAPAN = Path(sys.executable).with_name("satyapan")


def measure(folder: Path) -> list[bool]:
    return [
        _against_libreoffice(folder),
        _growth("1,000 to 10,000 sources", *(cases.with_sources(count) for count in (1_000, 10_000))),
        _growth(
            "3,650 to 36,500 readings", *(cases.with_readings(units=units, days=365) for units in (10, 100))
        ),
        _growth("50 to 500 equations", *(cases.with_equations(count) for count in (50, 500))),
        _growth(
            "730 to 7,300 readings in a methodology's sums", *(cases.with_series(pairs) for pairs in (1, 10))
        ),
    ]


def _against_libreoffice(folder: Path) -> bool:
    worked = dict(list(cases.worked().items())[:CASES])
    every = worked | cases.generated(CASES - len(worked))
    command = [str(_SATYAPAN), "calculate", "--json", *map(str, _save(every, folder))]
    # The first run compiles the bytecode that an installed copy has, whatever the environment says.
    compiled = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    run = partial(subprocess.run, command, check=True, capture_output=True, env=os.environ | compiled)
    results = dict(zip(every, map(json.loads, run().stdout.splitlines()), strict=True))

    office = LibreOffice(folder)
    workbooks = office.prepare({name: audit_workbook(result) for name, result in results.items()})
    office.recompute(workbooks[:1])  # its first start builds the profile, which is not to count against it
    ours, theirs = medians([run, partial(office.recompute, workbooks)], ROUNDS)
    for name, result in results.items():
        _require_credits(name, office.first_sheet(name), result["credits"])

    print(f"{len(every)} cases, {len(worked)} of them worked; median of {ROUNDS} rounds")
    print(f"  satyapan calculate: {ours}\n  LibreOffice: {theirs}")
    print(f"  Ratio: {theirs.ratio_to(ours)} (target: at least {LEAST_SPEED_UP})")
    return theirs.cpu >= LEAST_SPEED_UP * ours.cpu


def _save(every: Mapping[str, cases.Json], folder: Path) -> list[Path]:
    paths = [folder / f"{name}.json" for name in every]
    for path, case in zip(paths, every.values(), strict=True):
        path.write_text(json.dumps(case))
    return paths


def _require_credits(name: str, summary: Sequence[Sequence[str]], credits: int) -> None:
    if ["Credits", str(credits)] not in (list(row[:2]) for row in summary):
        raise SystemExit(f"LibreOffice did not arrive at {credits} credits for {name}.")


def _growth(title: str, small_case: cases.Json, large_case: cases.Json) -> bool:
    """Within one process, since the time to start would flatter the ratio."""
    jobs = [partial(_text_to_text, json.dumps(case)) for case in (small_case, large_case)]
    small, large = medians(jobs, ROUNDS)
    print(f"{title}\n  Small: {small}\n  Large: {large}")
    print(f"  Ratio: {large.ratio_to(small)} (target: at most {MOST_GROWTH})")
    return large.cpu <= MOST_GROWTH * small.cpu


def _text_to_text(case: str) -> str:
    parsed.cache_clear()  # or the rounds after the first would not read them
    return json.dumps(calculate(load_case(case)).as_json())
