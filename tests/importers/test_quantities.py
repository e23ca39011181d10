"""Files of gas, fuel, steam and product, and of levels such as a methane fraction."""

from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from importers.meters import quantity_in, survey
from tests.importers.files import as_file, days_of, problem, readings, table, warned

FLARE = """Landfill gas log,,,,
Date,LFG flow (Nm³),CH4 (%),Temp (°C),Remarks
13/04/2025,"12,400",52.5,38,
14/04/2025,"11,950",49,37,Blower tripped
15/04/2025,"12,210",51,39,
Total,"36,560",,,
Average,"12,187",50.8,38,
"""
LEVEL = {"quantity": "1", "intensive": True, "lowest": Decimal(0), "highest": Decimal(1)}


def days(heading, *cells):
    rows = (f"2025-04-{13 + number},{cell}" for number, cell in enumerate(cells or ("700", "200", "300")))
    return table(f"Date,{heading}", rows)


def hours(header, row):
    return table(f"Date,Time,{header}", (f"2025-04-13,{hour:02}:00,{row(hour)}" for hour in range(24)))


@pytest.mark.parametrize(
    ("unit", "heading", "total"),
    [
        *(("Nm3", f"Gas ({each})", "1200") for each in ("Nm³", "NM3", "Nm^3", "N.Cu.M", "NCM", "normal m3")),
        *(("t", f"Steam {each}", "1200") for each in ("(MT)", "in tonnes", "(M.T.)", "(T)", "Tons", "TPD")),
        ("t", "Coal_kg", "1.2"),
        ("t", "Husk (quintals)", "120"),
        ("t", "10 TPH boiler steam (kgs)", "1.2"),
        ("t", "Boiler 2 (t)", "1200"),
        ("t", "Steam per day (t)", "1200"),
        ("kg", "Qty (MT)", "1200000"),
        ("kl", "HSD (litres)", "1.2"),
        ("kl", "HSD Ltrs.", "1.2"),
        ("l", "FO (kL)", "1200000"),
        ("m3", "Water (KL)", "1200"),
        ("m3", "Water (cu.m)", "1200"),
        ("GJ", "Heat (MJ)", "1.2"),
        ("GJ", "Heat (kWh)", "4.32"),
        ("MWh", "Heat (GJ)", "333.333333333333"),
        ("tH2", "Hydrogen (kg)", "1.2"),
        ("tH2", "Supplied (kgH₂)", "1.2"),
        ("bags", "No. of bags", "1200"),
        ("SCM", "Gas (Sm3)", "1200"),
        ("t*km", "Freight (t-km)", "1200"),
        ("hours", "Running hrs", "1200"),
        ("1", "Stoves sold (nos)", "1200"),
    ],
)
def test_a_unit_is_read_in_its_usual_spellings_and_converted_within_its_kind(unit, heading, total):
    assert readings(days(heading), quantity=unit).net_mwh == Decimal(total)


@pytest.mark.parametrize(
    ("unit", "heading"),
    [
        *(("Nm3", f"Gas ({each})") for each in ("m3", "m³", "SCM", "Sm3", "SCMD", "m3/h", "kg", "kWh", "%")),
        ("m3", "Gas (Nm3)"),
        ("m3", "Gas (std m3)"),
        ("t", "Diesel (kL)"),
        ("t", "Coal (kg/kWh)"),
        ("t", "Pressure (kg/cm2)"),
        ("GJ", "Heat (kcal)"),
        ("tCH4", "Avoided (tCO2e)"),
    ],
)
def test_a_unit_of_another_kind_is_refused_whatever_is_answered(unit, heading):
    for answers in ({}, {"column": heading}, {"column": heading, "unit": unit}):
        assert "cannot be turned into" in problem(days(heading), quantity=unit, **answers).message


@pytest.mark.parametrize(
    "content",
    [
        days("Gas", "700 SCM", "200 SCM", "300 SCM"),
        days("Gas (Nm3)", "700", "200 m3", "300"),
        days("Gas,Unit", "700,Nm3", "200,SCM", "300,Nm3"),
        "All figures in SCM\n" + days("Gas"),
        days("Gas (Nm3)") + "Date,Gas (m3)\n2025-04-16,5\n",
        days("Gas (Nm3)") + ",m3\n2025-04-16,5\n",
    ],
)
def test_so_is_one_in_a_cell_a_title_or_a_later_header(content):
    assert problem(content, quantity="Nm3", unit="Nm3").option in (None, "column", "skip_row")


@pytest.mark.parametrize(
    "content",
    [
        days("Gas", "700 Nm3", "200 Nm³", "300 NM3"),
        days("Gas,UOM", "700,Nm3", "200,Nm3", "300,Nm3"),
        "All figures in Nm3\n" + days("Gas"),
        days("Gas\n,Nm3"),
    ],
)
def test_the_unit_may_stand_elsewhere_than_in_the_heading(content):
    assert readings(content, quantity="Nm3").net_mwh == 1200


@pytest.mark.parametrize(
    ("heading", "option"),
    [
        ("Gas", "unit"),
        ("Gas (m3 at NTP)", "unit"),
        ("Gas (Nm3/month)", "unit"),
        ("Gas (Nm3/h)", "unit"),
        ("Gas ('000 Nm3)", "multiplier"),
        ("Gas (lakh Nm3)", "multiplier"),
        ("Gas (kNm3)", "multiplier"),
        ("Totaliser (Nm3)", "kind"),
    ],
)
def test_what_is_not_clear_is_asked(heading, option):
    assert problem(days(heading), quantity="Nm3").option == option


def test_no_column_is_preferred_for_having_a_unit():
    content = days("CH4,O2 (%)", "52,1.5", "49,2", "51,1.8")
    assert problem(content, **LEVEL).option == "column"
    assert problem(content, column="CH4", **LEVEL).option == "unit"


def test_a_rate_is_multiplied_by_its_time_and_a_totaliser_gives_its_advance():
    assert readings(hours("Flow (Nm3/hr)", lambda hour: 500 + hour % 2), quantity="Nm3").net_mwh == 12012
    assert readings(hours("Steam (TPH)", lambda hour: 2), quantity="kg").net_mwh == 48000
    dial = days("Totaliser (kg)", "91000", "93500", "95000")
    assert readings(dial, quantity="t", kind="register").net_mwh == 4


def test_one_file_serves_a_volume_and_its_fraction_on_the_same_dates():
    gas, methane = readings(FLARE, quantity="Nm3"), readings(FLARE, **LEVEL)
    assert (gas.column, gas.net_mwh) == ("LFG flow (Nm3)", 36560)
    assert methane.levels == [Decimal("0.525"), Decimal("0.49"), Decimal("0.51")]
    assert days_of(gas) == days_of(methane)
    assert [column.name for column in survey(as_file(FLARE), None, "1", True).columns] == ["CH4 (%)"]


def test_a_fraction_in_per_cent_converts_and_one_beyond_its_limits_is_refused():
    assert readings(days("CH4", "52%", "49 %"), **LEVEL).levels == [Decimal("0.52"), Decimal("0.49")]
    mislabelled = days("Methane fraction", "52", "49")
    assert "choose % as its unit" in problem(mislabelled, **LEVEL).message
    assert readings(mislabelled, unit="%", **LEVEL).mean == Decimal("0.505")
    slip = problem(days("CH4 (%)", "52", "490"), **LEVEL)
    assert (slip.row, slip.option) == (3, "skip_row") and "100 %" in slip.message


def test_a_spreadsheets_percentages_are_not_divided_twice():
    book, file = openpyxl.Workbook(), BytesIO()
    for row in (["Date", "CH4 %"], ["2025-04-13", 0.52], ["2025-04-14", 0.49]):
        book.active.append(row)
    book.save(file)
    assert problem(file.getvalue(), **LEVEL).option == "unit"
    assert readings(file.getvalue(), unit="fraction", **LEVEL).mean == Decimal("0.505")


def test_a_days_rows_are_averaged_by_their_flow_and_never_added():
    log = hours("Flow (m3/h),CH4 (%)", lambda hour: "300,40" if hour % 2 else "100,60")
    assert problem(log, **LEVEL).option == "weight_column"
    # (300 × 0.4 + 100 × 0.6) ÷ 400
    assert readings(log, weight_column="Flow", **LEVEL).levels == [Decimal("0.45")]
    over_time = readings(log, weight_column="none", **LEVEL)
    assert over_time.levels == [Decimal("0.5")] and warned(over_time, "not weighted")


def test_a_running_total_weights_nothing():
    log = hours("Totaliser (Nm3),CH4 (%)", lambda hour: f"{90000 + 500 * hour},50")
    assert "running total" in problem(log, weight_column="Totaliser", **LEVEL).message


def test_a_level_is_no_register_has_no_zones_to_add_and_may_be_negative():
    assert readings(days("CH4 (%)", *map(str, range(45, 55))), **LEVEL).mean == Decimal("0.495")
    shifts = table("Date,Shift,CH4 (%)", (f"2025-04-{day},{each},50" for day in (13, 14) for each in "ABC"))
    assert problem(shifts, **LEVEL).option == "where"
    cold = readings(days("Temperature (°C)", "-4", "2"), quantity="degC", intensive=True)
    assert cold.levels == [-4, 2]


@pytest.mark.parametrize(
    "unit", ["Nm3", "t", "kgCH4", "kl", "GJ", "MWh", "1", "bags", "GJ/t", "t*km", "ha", "%"]
)
@pytest.mark.parametrize("intensive", [False, True])
def test_every_unit_that_is_offered_can_be_read(unit, intensive):
    sought = quantity_in(unit, intensive)
    assert all(map(sought.unit_named, sought.unit_names))
    assert (
        readings(days(f"Value ({sought.unit_names[0]})"), quantity=unit, intensive=intensive).levels[0] == 700
    )
