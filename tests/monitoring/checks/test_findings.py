"""The common findings that the data can show: each is raised by a slip, and not by ordinary data."""

import ast
from datetime import date
from pathlib import Path

import pytest

import calc
import monitoring.checks
from monitoring.checks.topics import TOPICS, CheckTopic, topic_of
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from tests.monitoring.snapshots import PERIODS, on_the_data, shifted

EXPORT, IMPORT = "export_mwh", "import_mwh"
ORDINARY = {
    "pumps": {"tdl_not_evidenced"},
    "two vintages": {"tdl_not_evidenced", "days_skipped"},
    "wind_farm": {"calibration_delayed", "meter_out_of_class", "reading_crosses_period"},
    "landfill": {"fuel_not_reconciled", "typed_total"},
    "wheeled_power": {"typed_total"},
    "waste_heat": {"fuel_not_reconciled"},
}


def codes_in_the_source():
    """Each code that is made anywhere, with the expression that gives its severity."""
    for package, maker in ((calc, "Check"), (monitoring.checks, "check")):
        for path in Path(package.__file__).parent.rglob("*.py"):
            if path.parent.name == "rulebooks":  # a check of one rulebook's own is filed as “Other check”
                continue
            for call in ast.walk(ast.parse(path.read_text())):
                is_made = isinstance(call, ast.Call) and getattr(call.func, "id", "") == maker
                if is_made and not isinstance(call.args[0], ast.Attribute):  # that passes on the engine's
                    yield ast.literal_eval(call.args[0]), ast.unparse(call.args[1])


def test_every_code_but_a_notes_has_a_topic():
    assert {code for code, severity in codes_in_the_source() if severity != "Severity.NOTE"} == set(TOPICS)


def test_every_code_of_the_app_is_in_the_manual():
    manual = Path("docs/checks.md").read_text()
    ours = (code for code, severity in codes_in_the_source() if not severity.startswith("Severity."))
    assert [code for code in ours if f"`{code}`" not in manual] == []


def test_a_topic_follows_the_severity():
    def topic(severity):
        return topic_of({"code": "older_cea_data", "severity": severity})

    assert topic("blocking") == CheckTopic(6, "CEA figure or vintage", "CAR", "E.6.2")
    assert (topic("warning").kind, topic("note")) == ("CL", None)


@pytest.mark.parametrize("name", PERIODS)
@pytest.mark.long
def test_ordinary_data_blocks_nothing_and_raises_no_false_alarm(take, name):
    found = [check for check in take(name).checks() if check["severity"] != "note"]
    assert {check["code"] for check in found} - {"methodology_free_text"} == ORDINARY.get(name, set())
    assert {check["code"] for check in on_the_data(found)} <= {"days_skipped"}


def test_1_a_calibration_gap(take):
    solar = take("solar")
    solar.set("interval_months", "4")
    assert "2025-05-01 to 2025-05-31" in solar.raised("calibration_overdue")[0]["message"]
    solar.snapshot["items"] = [
        i for i in solar.snapshot["items"] if i["kind"] not in ("meter", "calibration")
    ]
    solar.only("meter_not_recorded", EXPORT, severity="blocking")


@pytest.mark.parametrize(
    ("error", "meant"), [("-5", "−0.05%"), ("0.003", "0.3%"), ("0", None), ("1.9", None)]
)
def test_2_an_error_typed_a_hundred_times_out(take, error, meant):
    wind = take("wind_farm")
    wind.set("error", error, "BULK-33/2026-04")
    if meant:
        wind.only("test_error_implausible", "error", "10 Apr 2026", meant)
    else:
        assert not wind.raised("test_error_implausible")


def test_2_a_late_test_with_no_result_or_no_certificate(take):
    wind = take("wind_farm")
    wind.snapshot["parameters"].remove(wind.row("error", "BULK-33/2026-04"))
    wind.row("date", "BULK-33/2026-04")["evidence"] = []
    wind.only("test_result_missing", "date", "BULK-33", "10 Apr 2026")
    wind.only("evidence_missing", "date", "Attach the certificate")


def test_3_and_5_an_invoice_or_a_check_meter_that_differs(take):
    solar = take("solar")
    april, may = solar.row(EXPORT)["value"]["comparisons"]
    april |= {"state": "differs", "stated": "9000"}
    may |= {"state": "differs", "series": "check", "per_cent": "-0.600"}
    solar.only("bill_differs", EXPORT, "9,000.000 MWh")
    solar.only("check_meter_differs", EXPORT, "0.600% apart")


def test_4_a_bill_cut_by_days_at_the_periods_edge(take):
    wind = take("wind_farm")
    first, second = (c for c in wind.raised("reading_crosses_period") if c["key"].endswith(EXPORT))
    assert "6,000.000 MWh for 22 Feb 2026 to 21 Mar 2026, with 21 of its 28 days" in first["message"]
    assert "22 Mar" not in first["message"] + second["message"]
    wind.readings(EXPORT)[0]["profile"] = {"day": "2026-03-01", "early_share": "0.2"}
    assert len(wind.raised("reading_crosses_period")) == 3


def test_6_the_lag_changes_between_vintages(take):
    pumps = take("two vintages")
    pumps.only("cea_lag_differs", "grid_data", "Each was the latest", severity="note")
    older = {**pumps.row("grid_data")["value"], "financial_year": "2022-23"}
    pumps.set("grid_data", older)
    pumps.only("older_cea_data", "grid_data", severity="blocking")
    pumps.only("cea_lag_differs", "grid_data", "lag of 1 year", "lag of 3 years", severity="warning")
    pumps.set("grid_data", {**older, "financial_year": "2024-25"})
    assert not pumps.raised("cea_lag_differs")


def test_6_the_lag_changes_between_periods(take):
    earlier, pumps = take("pumps"), take("pumps")
    pumps.follows(earlier)
    assert not pumps.raised("cea_lag_differs")
    earlier.row("grid_data")["value"] = {**earlier.row("grid_data")["value"], "financial_year": "2023-24"}
    pumps.follows(earlier)
    pumps.only("cea_lag_differs", "grid_data", "2023-24", severity="warning")


def test_only_what_the_previous_period_submitted_is_compared(pumps):
    first = projects.pumps_period(pumps)
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31), new="20")
    before = DraftPeriod(second).snapshot
    assert before["previous"] is None
    pumps.submit(first)
    pumps.move(pumps.entity["signatory"], first, "withdraw", "To correct it.")
    pumps.type_monthly(first, "New motors", "20", "20", "20")
    draft = DraftPeriod(second)
    (jump,) = (check for check in draft.checks if check["code"] == "readings_jump")
    assert "about 1/10 of the 6.667 MWh a day for 1 Jun 2025 to 30 Jun 2025" in jump["message"]
    assert draft.snapshot["parameters"] == before["parameters"]


def test_9_readings_from_before_the_meter(take):
    pumps = take("pumps")
    pumps.set("from", "2025-04-01", "DH-NEW")
    assert not pumps.raised("data_before_meter")
    pumps.set("from", "2025-05-01", "DH-NEW")
    pumps.only("data_before_meter", "mwh", "200.000 MWh", "until 1 May 2025")


def test_9_export_from_before_commissioning(take):
    solar = take("solar")
    solar.set("commissioned_on", "2025-04-03", "Block 1")
    assert not solar.raised("data_before_commissioning")
    solar.set("commissioned_on", "2025-04-20", "Block 2")
    solar.only("data_before_commissioning", EXPORT, "3 Apr 2025", "for 2 Apr 2025")
    del solar.readings(EXPORT)[:2]
    solar.add(solar.row(EXPORT), "export_mwh_gap_method", "zero", kind="choice")
    assert not solar.raised("data_before_commissioning")
    solar.set("export_mwh_gap_method", "lowest_daily")
    solar.only("data_before_commissioning", EXPORT, "a gap filled for 1 Apr 2025 to 2 Apr 2025")


def test_10_output_above_the_capacity_or_the_estimate(take):
    solar = take("solar")
    solar.snapshot["project"]["estimates"][0]["tco2"] = "54750"
    solar.only("above_estimate", EXPORT, "9,150.0 tCO₂ for 61 days")
    solar.scale(EXPORT, {0: 7})
    assert solar.raised("output_exceeds_capacity")


@pytest.mark.parametrize(
    ("factor", "words"), [("10", "10 times"), ("0.01", "1/101 of"), ("1000", "992 times")]
)
def test_11_a_month_in_the_wrong_unit(take, factor, words):
    factory = take("factory")
    factory.scale("mwh", {2: factor}, "Old ring frames")
    factory.readings("mwh", "Old ring frames")[1]["mwh"] = "1000"
    factory.only("readings_jump", "mwh", f"1 Jun 2025 to 30 Jun 2025 is about {words}")


def test_11_one_day_in_the_wrong_unit_but_not_a_monsoon_or_a_shutdown(take):
    solar = take("solar")
    solar.scale(EXPORT, {31: "0.1", 32: "0.01", 33: "0.001", 34: "0"} | dict.fromkeys(range(36, 61), "0.3"))
    solar.scale(IMPORT, {33: "10"})
    assert not solar.raised("readings_jump") + solar.raised("export_import_swapped")
    solar.scale(EXPORT, {4: "12"})
    solar.only("readings_jump", EXPORT, "on 5 Apr 2025")


@pytest.mark.parametrize(
    ("mwh", "is_raised"), [("3600000", True), ("360", True), ("900", False), ("0", False)]
)
def test_11_a_typed_figure_against_the_previous_period(take, mwh, is_raised):
    factory = take("factory")
    factory.follows(take("factory"))
    factory.set("generated_mwh", mwh)
    assert ["the 3,600 MWh" in c["message"] for c in factory.raised("figure_jumps")] == [True] * is_raised


def test_11_a_gross_calorific_value_taken_as_net(take):
    factory = take("factory")
    factory.set("ncv", "48.1", origin="invoice")
    assert not factory.raised("gcv_as_ncv")
    factory.set("ncv", "52.8")
    factory.only("gcv_as_ncv", "ncv", "52.8 GJ/t", "would be 48")
    del factory.row("quantity")["working"]
    factory.only("gcv_as_ncv", "ncv", "inside IPCC's range")


@pytest.mark.parametrize(
    ("unit", "ncv", "is_raised"),
    [
        ("kl", "43", True),
        ("kl", "35.7", False),
        ("t", "35.7", True),
        ("t", "43", False),
        ("l", "0.043", True),
    ],
)
def test_11_a_calorific_value_per_tonne_on_kilolitres(take, unit, ncv, is_raised):
    landfill = take("landfill")
    landfill.set("unit", unit)
    landfill.set("ncv", ncv, origin="invoice")
    assert len(landfill.raised("volume_as_mass")) == is_raised


@pytest.mark.parametrize(("used", "is_raised"), [("2.905", True), ("3.5", False), ("2", False)])
def test_11_kilolitres_burnt_as_tonnes(take, used, is_raised):
    landfill = take("landfill")
    landfill.set("unit", "t")
    stock = {"opening": "0", "closing": "0", "last_closing": None, "deliveries": []}
    landfill.row("quantity")["working"] = {"used": used, "bought": used, **stock}
    assert len(landfill.raised("volume_as_mass")) == is_raised


def test_12_export_and_import_swapped_or_the_same(take):
    solar = take("solar")
    export, imported = solar.row(EXPORT), solar.row(IMPORT)
    export["value"], imported["value"] = imported["value"], export["value"]
    solar.only("export_import_swapped", EXPORT, "out for 1 Apr 2025 to 30 Apr 2025")
    export["value"] = imported["value"]
    solar.only("export_equals_import", IMPORT, "MWh for 1 Apr 2025")


def test_12_a_month_at_a_standstill_is_no_swap(take):
    solar = take("solar")
    solar.scale(EXPORT, dict.fromkeys(range(30), "0"))
    assert not solar.raised("export_import_swapped") + solar.raised("readings_jump")


def test_13_shares_of_a_pooled_meter(take):
    wind = take("wind_farm")
    wind.twin("Pooling substation")
    assert not wind.raised("shares_exceed_meter")
    wind.readings(EXPORT)[0]["share"] = {"own": "8", "all": "8"}
    wind.only("shares_exceed_meter", EXPORT, "112.5% of meter BULK-33, from 1 Mar 2026")
    wind.only("share_unusual", EXPORT, "100.0% for 22 Feb 2026")
    del wind.row(EXPORT)["value"]["comparisons"][0]
    wind.only("share_not_invoiced", EXPORT, "1 Mar 2026 to 21 Mar 2026", severity="blocking")


def test_14_readings_too_far_apart_and_a_gap(take):
    pumps = take("pumps")
    readings = pumps.readings("mwh", "Old motors")
    readings[0]["to"] = shifted(readings.pop(1)["to"], -1)
    pumps.add(pumps.row("mwh", "Old motors"), "mwh_gap_method", "zero", kind="choice")
    pumps.only("readings_not_monthly", "mwh", "60 days")
    assert "2025-05-31" in pumps.raised("gap_filled")[0]["message"]
