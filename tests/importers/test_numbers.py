"""Values and their units."""

from decimal import Decimal, localcontext

import pytest

from importers.meters import UNITS
from tests.importers.files import THREE_DAYS, days_of, problem, problems, readings, table, warned


def daily(*cells, heading="MWh", separator=","):
    rows = [f'2025-04-{day:02}{separator}"{cell}"' for day, cell in enumerate(cells, start=1)]
    return table(f"Date{separator}{heading}", rows)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("12,34,567.5", "1234567.5"),
        ("1,234,567", "1234567"),
        ("1.234.567,5", "1234567.5"),
        ("1\u00a0234,5", "1234.5"),
        ("0,125", "0.125"),
        ("1,234", "1234"),
        ("1.2E+3", "1200"),
        (".5", "0.5"),
        ("−4", "-4"),
        ("(4.5)", "-4.5"),
        ("4-", "-4"),
        ("४१०", "410"),
        ("410 kWh", "0.41"),
        ("0.30000000000000004", "0.30000000000000004"),
    ],
)
def test_spellings_of_a_number(cell, value):
    assert readings(daily(cell)).net_mwh == Decimal(value)


@pytest.mark.parametrize(
    "cell", ["about 4", "#DIV/0!", "inf", "3.4e38", "1,23,4", "4 kVAh", "4 MW", "1_0", "--4", ".-5"]
)
def test_what_is_not_a_reading_is_refused_with_its_place(cell):
    fault = problem(daily("5.5", cell, "3"))
    assert (fault.row, fault.column, fault.value) == (3, "MWh", cell)


def test_faults_are_listed_together_up_to_a_limit():
    assert [fault.row for fault in problems(daily("1", "x", "2", "y"))] == [3, 5]
    assert len(problems(daily("1", *["x"] * 29))) == 20


def test_one_plain_number_settles_the_decimal_mark_for_the_column():
    assert readings(daily("1,234", "2,5", separator=";")).net_mwh == Decimal("3.734")
    assert problem(daily("1.5", "2,5")).value == "2,5"


def test_other_columns_can_settle_the_decimal_mark():
    assert readings("Date;Hz;MWh\n2025-04-01;49,97;1.234\n").net_mwh == 1234


def test_an_unsettled_mark_is_never_passed_over():
    assert problem(daily("1,234", separator=";")).option == "decimal"
    assert readings(daily("1,234", separator=";"), decimal="comma").net_mwh == Decimal("1.234")
    assert readings(daily("1.234", separator=";"), decimal="comma").net_mwh == 1234


@pytest.mark.parametrize("blank", ["", "-", "N/A", "NaN"])
def test_a_blank_is_missing_and_not_zero(blank):
    result = readings(daily("5", blank, "0"))
    assert days_of(result) == [("04-01", "04-01"), ("04-03", "04-03")]
    assert warned(result, "row 3")
    assert warned(result, "2025-04-02")


@pytest.mark.parametrize(
    ("heading", "mwh"),
    [
        ("Energy (Wh)", "0.000002"),
        ("export_kwh", "0.002"),
        ("ExportKWh", "0.002"),
        ("Energy (k Wh)", "0.002"),
        ("K.W.H.", "0.002"),
        ("Kilo watt hours", "0.002"),
        ("Units consumed", "0.002"),
        ("Units sent (MWh)", "2"),
        ("Solar 50 MW (MWHr)", "2"),
        ("Lakh units", "200"),
        ("kWh in lakhs", "200"),
        ("Generation (MUs)", "2000"),
        ("Mn kWh", "2000"),
        ("GWh", "2000"),
    ],
)
def test_units_in_a_heading(heading, mwh):
    assert readings(daily("2", heading=heading)).net_mwh == Decimal(mwh)


@pytest.mark.parametrize(
    "heading", ["Energy", "Unit 1", "'000 kWh", "Crore units", "kWh or MWh", "Solar 50 MW"]
)
def test_a_doubtful_unit_is_asked(heading):
    assert problem(daily("2", heading=heading)).option == "unit"


@pytest.mark.parametrize("unit", UNITS)
def test_every_unit_on_offer_is_accepted(unit):
    assert readings(daily("2", heading="Energy"), unit=unit).unit == unit


def test_a_unit_that_contradicts_the_file_is_refused():
    assert problem(THREE_DAYS, unit="MWh").option == "unit"


@pytest.mark.parametrize("heading", ["kVAh", "Billed KVAH", "billedkvah", "Units (k VAh)", "kVArh lag"])
def test_apparent_energy_is_never_read(heading):
    assert "kVAh" in problem(daily("2", heading=heading), unit="kWh").message
    assert "kVAh" in problem(daily("2", heading=heading), column=heading, unit="kWh").message


def test_the_multiplier_scales_every_row():
    assert readings(THREE_DAYS, multiplier=Decimal(40)).net_mwh == Decimal("48.28")


def test_a_difference_beside_a_factor_asks_for_the_multiplier():
    assert problem("Date,Difference (kWh),MF\n2025-04-01,12.35,60000\n").option == "multiplier"


@pytest.mark.parametrize(
    "options",
    [
        {"unit": "kVAh"},
        {"kind": "other"},
        {"date_order": "ymd"},
        *({"multiplier": Decimal(text)} for text in ("0", "-1", "NaN", "1e99")),
    ],
)
def test_a_bad_option_is_refused_by_name(options):
    assert [problem(THREE_DAYS, **options).option] == list(options)


def test_totals_are_exact_in_any_decimal_context():
    with localcontext(prec=3):
        result = readings(daily("123456789012.000000000000000001", "-0.5"), keep_row=[2])
        assert result.net_mwh == Decimal("123456789011.500000000000000001")


def test_more_than_any_meter_measures_is_asked_about_and_then_exact():
    content = "Date,MWh\n2025-04-13,9007199254740993\n2025-04-14,0.1\n"
    assert "far more than any meter" in problem(content.replace("0.1", "")).message
    assert str(readings(content, keep_row=[2]).net_mwh) == "9007199254740993.1"
