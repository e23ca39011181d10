"""One meter earns once, in any case that gives serial numbers."""

import pytest

from calc import calculate
from calc.meter_serials import is_same_serial
from tests.calc.builders import case, exporter, grid_site
from tests.calc.metered import APRIL, meter, reading, series


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("15079647", "015079647"),
        ("15079647", "15079647.0"),
        ("15079647", " 1507-9647."),
        ("X0012345", "x 12345"),
        ("15079647", "१५०७९६४७"),
        ("AB12", "ＡＢ１２"),
        ("00AB12", "AB12"),
        ("0", "000"),
    ],
)
def test_two_typists_give_one_serial(one, other):
    assert is_same_serial(one, other)


@pytest.mark.parametrize(("one", "other"), [("1507", "157"), ("150", "15"), ("A1", "B1"), ("-", "?")])
def test_other_serials_differ(one, other):
    assert not is_same_serial(one, other)


def read_by(serial, mwh=100, days=("04-01", "04-30"), **more):
    served = {"serial": serial, "from": f"2025-{days[0]}", "to": f"2025-{days[1]}"}
    meters = [meter(("2025-01-01", "0"), **served)]
    return series(reading(*days, mwh, **more), meters=meters, gap_method="zero")


def source(role, quantity):
    return "sources", {"role": role, "site": "works", "mwh": quantity}


def point(exported, imported=0):
    return "generation", exporter(export_mwh=exported, import_mwh=imported)


def less(whole, *parts):
    return {"add": [whole], "subtract": list(parts)}


def share(own):
    return {"share": {"own": own, "all": 10}}


def blocking(*entries):
    lists = {"sources": [], "generation": []}
    for number, (name, entry) in enumerate(entries):
        lists[name].append(entry | {"id": f"Item {number}"})
    checks = calculate(case(sites=[grid_site()], **lists, **APRIL)).as_json()["checks"]
    return [check["code"] for check in checks if check["severity"] == "blocking"]


ONE, AGAIN = read_by("15079647"), read_by("015079647")
EARLY, LATE = read_by("7", days=("04-01", "04-15")), read_by("07", days=("04-16", "04-30"))


@pytest.mark.parametrize(
    ("code", "entries"),
    [
        ("counted_twice", [source("baseline", ONE), source("baseline", AGAIN)]),
        ("counted_twice", [source("baseline", ONE), point(AGAIN)]),
        ("counted_twice", [source("baseline", {"add": [ONE, AGAIN]})]),
        ("counted_twice", [source("project", less(ONE, AGAIN))]),
        ("counted_twice", [source("project", less(500, ONE)), source("leakage", less(500, AGAIN))]),
        (
            "counted_twice",
            [source("baseline", EARLY), source("baseline", read_by("7", days=("04-15", "04-30")))],
        ),
        ("shares_exceed_meter", [point(ONE), point(AGAIN)]),
        ("shares_exceed_meter", [point(read_by("7", **share(6))), point(read_by("07", **share(5)))]),
        ("meter_in_two_places", [source("baseline", ONE), source("project", read_by("15079647", 0))]),
        ("meter_in_two_places", [source("project", ONE), source("leakage", AGAIN)]),
        ("meter_in_two_places", [source("project", ONE), point(5, AGAIN)]),
    ],
)
def test_one_meter_taken_twice_is_blocking(code, entries):
    assert blocking(*entries) == [code]


@pytest.mark.parametrize(
    "entries",
    [
        [point(ONE, AGAIN)],
        [point(read_by("7", **share(6))), point(read_by("07", **share(4)))],
        [source("baseline", EARLY), source("baseline", LATE)],
        [source("project", less(500, ONE)), source("project", AGAIN)],
        [source("project", less(500, ONE)), source("baseline", AGAIN)],
        [source("baseline", less(500, ONE)), source("baseline", AGAIN)],
        [source("baseline", ONE), source("baseline", read_by("15079647", 0))],
        [source("baseline", read_by("")), source("baseline", read_by(""))],
    ],
)
def test_a_meter_may_be_shared_where_nothing_counts_twice(entries):
    assert blocking(*entries) == []
