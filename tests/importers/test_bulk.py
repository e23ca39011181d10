"""Reading by whole columns gives what reading row by row gives, wherever a page happens to end."""

from datetime import datetime, timedelta
from random import Random

import pytest

from importers.errors import FileRefused
from importers.meters.reading import figures
from tests.importers.files import readings, table

ODD_ROWS = [
    "",
    ",,",
    "Total,9,",
    "{at},,",
    "{at},7,Total",
    '{at},"1,234.5",',
    '{at},2,"two\nlines"',
    "{at},3",
]


def untidy_file(chance, kind):
    step = timedelta(minutes=chance.choice([30, 60]))
    start = datetime(2025, 4, 13) + chance.choice([0, 1]) * step
    stamp = chance.choice(["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%d %b %Y %I:%M %p"])
    tail = chance.choice(["", "", " kWh", " MWh"])
    form = chance.choice(["", ".2f", ".0f"])
    rows, register = [], 0
    for number in range(144):
        amount = chance.randint(-20, 900)
        register += abs(amount)
        value, at = register if kind == "register" else amount, f"{start + number * step:{stamp}}"
        odd = chance.choice(ODD_ROWS[: 5 if kind == "register" else None]).format(at=at)
        rows += (
            [odd]
            if chance.random() < 0.02
            else [f"{at},{value / 100:{form}}{tail},"] * chance.choice([1] * 99 + [2])
        )
    chance.choice([list.reverse, chance.shuffle, len])(rows)
    return table("Time,kWh,Remarks", rows)


def tidy_file(chance):
    """Long runs of like rows, with a rare fault in the times, the values or the quoting."""
    start, step = datetime(2025, 4, 13), timedelta(hours=1)
    header, form = chance.choice(
        [
            ("Time,kWh,Remarks", "{0:%Y-%m-%dT%H:%M:%S},{2},{3}"),
            ("Time,kWh,Remarks", '"{0:%d/%m/%Y %H:%M}","{2}",{3}'),
            ("From,To,kWh,Remarks", '{0:%Y-%m-%d %H:%M},{1:%Y-%m-%d %H:%M},"{2}",{3}'),
        ]
    )
    remarks = ["ok"] * 150 + ['"a,b"', '"a ""b"""', '5" pipe', '"a\nb"', '""']
    rows = [
        form.format(
            start + number * step,
            start + (number + 1) * step,
            chance.choice([chance.randint(1, 99)] * 40 + ["", "NA"]),
            chance.choice(remarks),
        )
        for number in range(240)
        if chance.random() > 0.01
    ]
    return table(header, rows)


def outcome(content, kind):
    try:
        return readings(content, kind=kind)
    except FileRefused as refusal:
        return refusal.problems


@pytest.mark.parametrize("kind", ["interval", "register"])
@pytest.mark.parametrize("seed", range(24))
def test_the_short_cuts_change_nothing(monkeypatch, seed, kind):
    chance = Random(seed)
    content = tidy_file(chance) if seed >= 12 else untidy_file(chance, kind)
    with monkeypatch.context() as quick:
        quick.setattr("importers.delimited._BATCH", chance.randint(1, 1500))
        quick.setattr("importers.meters.grid._LEAST_ROWS_IN_PAGE", chance.randint(1, 100))
        quick.setattr("importers.meters.grid._CELLS_IN_PAGE", 0)
        quick.setattr("importers.meters.grid._FEWEST_IN_BLOCK", 1)
        quick.setattr("importers.meters.grid._MOST_KEYS", chance.choice([5, 5000]))
        quickly = outcome(content, kind)
    monkeypatch.setattr("importers.delimited._Split.is_even", lambda _: False)
    monkeypatch.setattr(figures, "_MOST_DIGITS", 0)
    assert quickly == outcome(content, kind)
