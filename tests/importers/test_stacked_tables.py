"""Tables set one under another."""

import pytest

from tests.importers.files import problem, readings


def stacked(first, second):
    return f"{first}\nDate,MWh\n2025-04-13,5\n2025-04-14,3\nTotal,8\n\n{second}\nDate,MWh\n2025-04-15,4\n"


@pytest.mark.parametrize(("first", "second"), [("Meter A", "Meter B"), ("Feeder 1", "Feeder 2")])
def test_other_titles_are_asked_about(first, second):
    asked = problem(stacked(first, second))
    assert (asked.row, asked.option) == (7, "keep_row")
    assert f'"{first}"' in asked.message and f'"{second}"' in asked.message
    assert readings(stacked(first, second), keep_row=[7]).net_mwh == 12


def test_a_signature_between_pages_is_no_title():
    assert readings(stacked("Meter A", "Checked by the shift engineer\nMeter A")).warnings == []


@pytest.mark.parametrize(
    "titles",
    [("Meter A", "Meter A"), ("Log, page 1 of 2", "Log, page 2 of 2"), ("Log 13 Apr 2025", "Log 15/04/2025")],
)
def test_pages_of_one_table_are_joined_quietly(titles):
    assert readings(stacked(*(f'"{title}"' for title in titles))).warnings == []


def test_import_is_not_added_to_export():
    assert problem(stacked("Energy exported", "Energy imported")).row == 7
    assert problem("Export\nDate,MWh\n2025-04-13,5\nImport\n2025-04-14,3\n").row == 4
