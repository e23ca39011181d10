import pytest

from calc import calculate
from tests.calc.builders import case, checks, exporter, faults, refused_at, shown

PATH = "generation[0].export_mwh"


def reading(first, last, mwh=10, **more):
    return {"from": f"2025-{first}", "to": f"2025-{last}", "mwh": mwh, **more}


def april(*readings, **more):
    metered = {"readings": list(readings), **more}
    return case(end="2025-04-30", generation=[exporter(export_mwh=metered, baseline_ef=1)])


def test_readings_are_summed_in_any_order():
    metered = april(reading("04-11", "04-30", "20.5"), reading("04-01", "04-10", "9.5"))
    assert calculate(metered).baseline_tco2 == 30
    assert [step["path"] for step in shown(metered)["trace"] if step["reading"]] == [
        f"{PATH}.readings[1].mwh",
        f"{PATH}.readings[0].mwh",
    ]


def test_every_gap_is_named():
    messages = [
        fault.message for fault in faults(april(reading("04-02", "04-10"), reading("04-14", "04-29")))
    ]
    assert [message.partition(". ")[0] for message in messages] == [
        "There is no reading for 2025-04-01",
        "There is no reading for 2025-04-11 to 2025-04-13",
        "There is no reading for 2025-04-30",
    ]


@pytest.mark.parametrize(
    ("readings", "path", "words"),
    [
        ([], "", "at least one"),
        ([reading("04-01", "04-15"), reading("04-15", "04-30")], "[1]", "overlaps"),
        ([reading("04-01", "04-30"), reading("04-05", "04-06")], "[1]", "overlaps"),
        ([reading("03-31", "04-30")], "[0]", "crosses"),
        ([reading("04-01", "05-01")], "[0]", "crosses"),
        ([reading("04-01", "04-30") | {"to": "9999-12-31"}], "[0]", "crosses"),
        ([reading("04-01", "04-30"), reading("05-01", "05-31")], "[1]", "outside"),
        ([reading("04-30", "04-01")], "[0].to", "on or after"),
        ([reading("04-01", "04-30", -1)], "[0].mwh", "negative"),
        ([reading("04-01", "04-30", share={"own": 1, "all": 2})], "[0].share", "cannot"),
        ([reading("04-01", "04-30", invoiced_mwh=9)], "[0].invoiced_mwh", "cannot"),
        ([reading("04-01", "04-30", estimate="fuel_input")], "[0].estimate", "cannot"),
    ],
)
def test_faulty_readings_are_refused(readings, path, words):
    (fault,) = faults(april(*readings, apportion="days"))
    assert fault.path == f"{PATH}.readings{path}"
    assert words in fault.message


@pytest.mark.parametrize("name", ["meter", "meters", "add", "subtract", "mwh_per_unit", "units", "max_units"])
def test_what_would_change_the_figure_is_never_ignored(name):
    assert refused_at(april(reading("04-01", "04-30"), **{name: []})) == [f"{PATH}.{name}"]


def test_options_for_gaps_and_edges_are_ignored_when_there_are_none():
    whole = april(reading("04-01", "04-30", inside_share="0.5"), apportion="profile", gap_method="zero")
    assert calculate(whole).baseline_tco2 == 10


@pytest.mark.parametrize(("mwh", "raised"), [(240, set()), (241, {"output_exceeds_capacity"})])
def test_each_reading_is_held_against_capacity_over_its_own_days(mwh, raised):
    assert checks(april(reading("04-01", "04-10", mwh), reading("04-11", "04-30"), rated_mw=1)) == raised
