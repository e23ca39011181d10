"""Tables set one under another."""

import pytest

from tests.importers.files import problem, readings, warned


def stacked(first, second):
    return f"{first}\nDate,MWh\n2025-04-13,5\n2025-04-14,3\nTotal,8\n\n{second}\nDate,MWh\n2025-04-15,4\n"


@pytest.mark.parametrize(("first", "second"), [("Meter A", "Meter B"), ("Feeder 1", "Feeder 2")])
def test_other_titles_are_named_in_a_warning(first, second):
    result = readings(stacked(first, second))
    assert result.net_mwh == 12
    assert warned(result, f'"{first}"') and warned(result, f'"{second}" (row 7)')


@pytest.mark.parametrize(
    "titles",
    [("Meter A", "Meter A"), ("Log, page 1 of 2", "Log, page 2 of 2"), ("Log 13 Apr 2025", "Log 15/04/2025")],
)
def test_pages_of_one_table_are_joined_quietly(titles):
    assert readings(stacked(*(f'"{title}"' for title in titles))).warnings == []


def test_import_is_not_added_to_export():
    assert problem(stacked("Energy exported", "Energy imported")).row == 7
    assert problem("Export\nDate,MWh\n2025-04-13,5\nImport\n2025-04-14,3\n").row == 4
