"""Whole files as they come: other people's where they are at hand, and a made-up twin of each."""

from datetime import date

import pytest

from importers.meters import EnergyColumn, survey
from tests.importers import files
from tests.importers.files import as_file, expect, problem, problems, readings, summary
from tests.samples import sample

ACTUAL = {"column": "Actual (MWH)"}
APRIL_FIRST = date(2025, 4, 1)


@pytest.mark.parametrize(
    ("name", "options", "totals"),
    [
        ("solar-week", ACTUAL, ("4586.768", "46.896", "2025-07-28", "2025-08-03")),
        ("captive-week", ACTUAL, ("18405.280", "0.320", "2025-07-28", "2025-08-03")),
        (
            "many-plants-two-days",
            {"column": "Arinsun_RUMS-Injection", "unit": "MWh"},
            ("1514.080", "12.400", "2025-07-28", "2025-07-29"),
        ),
        (
            "blocks-mw-no-date",
            {"column": "GANDHAR-APM(1)", "unit": "MW", "date": APRIL_FIRST},
            ("6755", "0", "2025-04-01", "2025-04-01"),
        ),
    ],
)
def test_real_files_give_their_totals(name, options, totals):
    result = readings(sample(f"meters/{name}.csv").read_bytes(), **options)
    assert summary(result) == expect(*totals)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("content", "options", "totals"),
    [
        (files.settlement_week(), ACTUAL, ("672", "42", "2025-07-21", "2025-07-27")),
        (
            files.many_plants(),
            {"column": "P2-Injection", "unit": "MWh"},
            ("480", "0", "2025-07-28", "2025-07-29"),
        ),
        (
            files.declared_capacity(),
            {"column": "SOUTH(1)", "unit": "MW", "date": APRIL_FIRST},
            ("2412", "0", "2025-04-01", "2025-04-01"),
        ),
        (files.JOINT_READING, {}, ("3789", "0", "2025-04-01", "2025-06-30")),
        (files.MONTHLY_BILLS, {}, ("386.323", "0", "2025-04-01", "2025-06-30")),
        (files.AMBIGUOUS_DATES, {"date_order": "mdy"}, ("1.207", "0", "2025-04-01", "2025-04-03")),
    ],
    ids=["week", "plants", "capacity", "joint", "bills", "ambiguous"],
)
def test_made_up_files_give_their_totals(content, options, totals):
    result = readings(content, **options)
    assert summary(result) == expect(*totals)
    assert result.warnings == []


def test_a_day_keeps_its_signs_apart_and_leads_back_to_its_rows():
    second = readings(files.settlement_week(), **ACTUAL).spans[1]
    assert (second.positive_mwh, second.negative_mwh, second.complete) == (96, 6, True)
    assert (second.first_row, second.last_row) == (98, 193)


def test_several_energy_columns_are_listed_and_a_rate_is_not_among_them():
    asked = problem(files.settlement_week())
    assert asked.option == "column"
    assert '"Actual (MWH)" and "Schedule (MWH)".' in asked.message


def test_questions_are_asked_together_and_name_no_flags():
    asked = problems(files.declared_capacity(), column="SOUTH(1)")
    assert [each.option for each in asked] == ["unit", "date"]
    assert not any("--" in each.message for each in asked)


def test_a_survey_offers_only_what_could_be_energy():
    assert survey(as_file(files.MONTHLY_BILLS)).columns == [
        EnergyColumn("Energy (kWh)", "kWh", ["128.450,5", "138.002,0", "119.870,5"])
    ]
    columns = survey(as_file(files.JOINT_READING)).columns
    assert [(each.name, each.unit) for each in columns] == [
        ("Opening", None),
        ("Closing", None),
        ("Export (kWh)", "kWh"),
    ]


def test_repeated_headings_get_names_that_can_be_chosen():
    content = "Date,kWh,kWh\n2025-04-01,1000,2000\n"
    names = [column.name for column in survey(as_file(content)).columns]
    assert [readings(content, column=name).net_mwh for name in names] == [1, 2]
    assert problem(content, column="kWh").option == "column"
