from datetime import date
from decimal import Decimal

from reference.selectors import cea_years, expected_cea_year
from reference.vintages import Vintage, crediting_years, vintages


def test_each_shipped_combined_margin_is_the_mean_of_its_margins(db):
    years = cea_years()
    assert len(years) == 20
    for year in years.values():
        mean = (Decimal(year["operating_margin"]) + Decimal(year["build_margin"])) / 2
        assert abs(mean - Decimal(year["combined_margin"])) <= Decimal("0.000001")


def test_the_expected_year_is_the_latest_editions_newest_that_is_not_after_the_vintage(db):
    assert expected_cea_year(cea_years(), "2025-26") == "22.0/2025-26"
    assert expected_cea_year(cea_years(), "2023-24") == "22.0/2023-24"


def test_a_period_is_cut_where_the_vintage_year_turns():
    start, end = date(2026, 3, 31), date(2027, 1, 1)
    assert vintages(start, end, 4) == [
        Vintage("2025-26", start, start),
        Vintage("2026-27", date(2026, 4, 1), end),
    ]
    assert [vintage.label for vintage in vintages(start, end, 1)] == ["2026", "2027"]


def test_crediting_years_from_a_leap_day_leave_no_day_out():
    assert crediting_years(date(2028, 2, 29), date(2029, 6, 1)) == [
        (date(2028, 2, 29), date(2029, 2, 27)),
        (date(2029, 2, 28), date(2029, 6, 1)),
    ]
