"""Readings, and quantities derived from them."""

from fractions import Fraction

import pytest

from calc import calculate
from tests.calc.builders import case, checks, exporter, faults, refused_at, rulings, shown
from tests.calc.metered import APRIL, CONSUMPTION, EXPORT, meter, mwh, reading, series, used_as

WHOLE = reading("04-01", "04-30")


def test_readings_are_summed_in_any_order():
    metered = series(reading("04-11", "04-30", "20.5"), reading("04-01", "04-10", "9.5"))
    assert mwh("export", metered) == 30
    assert [step["path"] for step in shown(used_as("export", metered))["trace"] if step["reading"]] == [
        f"{EXPORT}.readings[1].mwh",
        f"{EXPORT}.readings[0].mwh",
    ]


@pytest.mark.parametrize(
    ("readings", "path", "words"),
    [
        ([], "", "at least one"),
        ([reading("04-01", "04-15"), reading("04-15", "04-30")], "[1]", "overlaps"),
        ([WHOLE, reading("04-05", "04-06")], "[1]", "overlaps"),
        ([WHOLE, reading("05-01", "05-31")], "[1]", "outside"),
        ([reading("04-30", "04-01")], "[0].to", "on or after"),
        ([WHOLE | {"mwh": -1}], "[0].mwh", "negative"),
        ([WHOLE | {"invoiced_mwh": -1}], "[0].invoiced_mwh", "negative"),
        ([WHOLE | {"share": {"own": 3, "all": 2}}], "[0].share.own", "more than the total"),
        ([WHOLE | {"share": {"own": 0, "all": 0}}], "[0].share.all", "above 0"),
        ([reading("03-31", "04-30")], "[0].inside_share", "Enter the share"),
        ([reading("04-01", "05-01", inside_share=74)], "[0].inside_share", "between 0 and 1"),
    ],
)
def test_faulty_readings_are_refused(readings, path, words):
    (fault,) = faults(used_as("export", series(*readings, apportion="profile")))
    assert fault.path == f"{EXPORT}.readings{path}"
    assert words in fault.message
    assert fault.clause in ("", "BM-T-003 data table 12")


def test_faults_in_readings_meter_and_gaps_are_listed_together():
    metered = series(reading("04-01", "04-10", -1), meter=meter(interval_months=0))
    assert refused_at(used_as("export", metered)) == [
        f"{EXPORT}.{name}" for name in ("gap_method", "meter.interval_months", "readings[0].mwh")
    ]


@pytest.mark.parametrize(
    ("use", "expected"), [("project", 25), ("leakage", 25), ("import", 25), ("baseline", 24), ("export", 24)]
)
def test_the_owners_share_is_held_against_the_invoice(use, expected):
    assert mwh(use, series(WHOLE | {"share": {"own": 1, "all": 4}, "invoiced_mwh": 24})) == expected


def test_the_invoice_is_compared_before_the_cut():
    assert mwh("project", series(reading("03-22", "04-30", invoiced_mwh=120), apportion="days")) == 90


@pytest.mark.parametrize(("method", "expected"), [("days", 60), ("profile", 70)])
def test_a_reading_across_both_edges_is_cut(method, expected):
    metered = series(reading("03-22", "05-10", inside_share="0.7"), apportion=method)
    assert mwh("export", metered) == expected
    assert checks(used_as("export", metered)) == {"apportioned"}
    assert "apportioning" in rulings(used_as("export", metered))


@pytest.mark.parametrize("crossing", [reading("03-31", "04-30"), WHOLE | {"to": "9999-12-31"}])
def test_a_reading_is_never_cut_unasked(crossing):
    assert refused_at(used_as("export", series(crossing))) == [f"{EXPORT}.apportion"]


def test_options_for_gaps_and_edges_are_ignored_when_there_are_none():
    whole = series(WHOLE | {"inside_share": "0.5"}, apportion="profile", gap_method="rated", earlier_gap=1)
    assert mwh("export", whole) == 100
    assert checks(used_as("export", whole)) == set()


@pytest.mark.parametrize(("pooled", "exceeds"), [(960, False), (961, True)])
def test_capacity_is_tested_on_the_share_inside_the_case_before_calibration(pooled, exceeds):
    first = reading("03-22", "04-10", pooled, share={"own": 1, "all": 2})
    metered = series(first, reading("04-11", "04-30"), apportion="days", rated_mw=1, meter=meter())
    assert ("output_exceeds_capacity" in checks(used_as("project", metered))) is exceeds


def test_every_step_of_one_reading_is_marked_as_such():
    pooled = reading("03-22", "04-30", share={"own": 1, "all": 2}, invoiced_mwh=40, inside_share="0.5")
    trace = shown(used_as("export", series(pooled, apportion="profile", meter=meter())))["trace"]
    assert [step["formula"] for step in trace if step["reading"] and step["inputs"]] == [
        "reading × own ÷ all",
        "min(reading, invoice)",
        "reading × share",
        "reading × (1 − e)",
    ]
    assert all(step["reading"] is (".readings[" in step["path"]) for step in trace if step["path"])


@pytest.mark.parametrize(("use", "expected"), [("project", "211"), ("export", "209")])
def test_a_subtracted_meter_takes_the_opposite_side(use, expected):
    overdue = series(WHOLE, meter=meter())
    assert mwh(use, {"add": [overdue, 215], "subtract": [overdue, 5]}) == Fraction(expected)


def test_only_leakage_may_come_out_below_zero():
    short = {"add": [1], "subtract": [series(WHOLE)]}
    assert refused_at(used_as("project", short)) == [CONSUMPTION]
    assert calculate(used_as("leakage", short)).leakage_tco2 == 0
    assert checks(used_as("leakage", short)) == {"negative_leakage"}


@pytest.mark.parametrize(("cap", "expected"), [({}, 20), ({"max_units": 8}, 16), ({"max_units": 12}, 20)])
def test_a_baseline_from_production_is_capped(cap, expected):
    assert mwh("baseline", {"mwh_per_unit": 2, "units": 10, "unit_name": "t", **cap}) == expected


@pytest.mark.parametrize(
    ("use", "quantity", "path"),
    [
        ("project", {"mwh_per_unit": 2, "units": 10}, ""),
        ("baseline", {"mwh_per_unit": 2}, ".units"),
        ("project", {"subtract": [1]}, ".add"),
        ("leakage", {"add": [-1]}, ".add[0]"),
        ("project", series(WHOLE, add=[1]), ""),
        ("project", {"add": [series(WHOLE)], "meter": meter()}, ".meter"),
        ("project", {"add": [series(WHOLE, subtract=[1])]}, ".add[0].subtract"),
    ],
)
def test_faulty_derived_quantities_are_refused(use, quantity, path):
    assert refused_at(used_as(use, quantity)) == [CONSUMPTION + path]


def test_meters_that_cancel_out_give_zero():
    assert mwh("project", {"add": [5], "subtract": [5]}) == 0


@pytest.mark.parametrize("other", [{"add": [5]}, {"readings": [reading("04-01", "04-30")]}])
def test_production_cannot_be_given_beside_another_form(other):
    assert refused_at(used_as("baseline", {"mwh_per_unit": 1, "units": 5, **other})) == ["sources[0].mwh"]


def test_an_owners_share_can_be_all_of_a_pooled_meter_and_no_more():
    assert mwh("export", series(reading("04-01", "04-30", share={"own": 7, "all": 7}))) == 100
    crossing = series(reading("03-22", "04-30", inside_share="1.01"), apportion="profile")
    assert refused_at(used_as("export", crossing)) == [f"{EXPORT}.readings[0].inside_share"]


def test_a_ruling_is_listed_once_beside_the_others():
    cut = series(reading("03-22", "04-30"), apportion="days", meter=meter())
    both = case(generation=[exporter(export_mwh=cut, import_mwh=cut)], **APRIL)
    codes = [ruling["code"] for ruling in shown(both)["rulings"]]
    assert len(codes) == len(set(codes)) == 3
