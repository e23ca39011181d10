"""Export and import in columns of their own."""

from importers.meters import Options, read, survey
from tests.importers.files import as_file, problem, readings, table

BOTH = {"column": "Export MWh", "import_column": "Import MWh"}


def days(*cells):
    return table(
        "Date,Export MWh,Import MWh", [f"2025-04-{day},{each}" for day, each in enumerate(cells, 13)]
    )


def flows(result):
    return [(span.positive_mwh, span.negative_mwh, span.complete) for span in result.spans]


def test_a_day_is_complete_only_with_both():
    assert flows(readings(days("9,2", "8,", ",1"), **BOTH)) == [(9, 2, True), (8, 0, False), (0, 1, False)]


def test_import_may_be_written_with_a_minus_but_not_with_both_signs():
    assert flows(readings(days("9,-2"), **BOTH)) == [(9, 2, True)]
    assert problem(days("9,-2", "8,1"), **BOTH).option == "import_column"


def test_the_columns_are_asked_for_and_must_differ():
    assert problem(days("9,2")).option == "column"
    assert problem(days("9,2"), column="Import MWh", import_column="import mwh").option == "import_column"
    assert [column.direction for column in survey(as_file(days("9,2"))).columns] == ["export", "import"]


def test_registers_with_different_holes_share_their_spans():
    result = readings(days("100,10", "110,", "125,13", "130,14"), kind="register", **BOTH)
    assert flows(result) == [(25, 3, True), (5, 1, True)]


def test_progress_only_grows_and_ends_at_one():
    shares = []
    read(as_file(days("9,2", "8,1")), Options(**BOTH), shares.append)
    assert shares == sorted(set(shares))
    assert shares[-1] == 1
