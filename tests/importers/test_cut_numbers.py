"""An unquoted 1,234 in a file with a column to spare."""

import pytest

from importers import deliveries
from importers.errors import FileRefused
from tests.importers.files import as_file, daily, problem, readings


@pytest.mark.parametrize(
    "content",
    [
        daily("MWh,Remarks", "1,234", "2,345"),
        daily("MWh,", "1,234.5", "2,345.0"),
        daily("MWh,Remarks", "1,234", "987,rain"),
        daily("MWh,Remarks,Checked", "1,23,456", "2,34,567"),
        daily("MWh,Spare", "1,234", "2,045"),
        daily("MWh,Voltage,Remarks", "1,234,11", "2,345,11"),
        daily("MWh,Remarks", "12,5", "14,25"),
    ],
)
def test_a_number_cut_in_two_is_refused(content):
    found = problem(content)
    assert (found.row, found.column) == (2, "MWh")
    assert "quotes" in found.message


@pytest.mark.parametrize(
    "content",
    [
        daily("MWh,Voltage", "14,230", "12,231"),
        daily("MWh,Import (MWh)", "14,100", "12,200"),
        daily("MWh,Bill No", "14,001", "12,002"),
        daily("MWh,Spare", "14,230", "12,31"),
        daily("MWh,Site", "14,101", "12,101"),
        daily("MWh;Remarks", "14;230", "12;231").replace(",", ";"),
    ],
)
def test_three_digits_of_their_own_are_left_alone(content):
    result = readings(content, column="MWh")
    assert (result.net_mwh, result.warnings) == (26, [])


def test_three_digits_under_a_strange_heading_are_asked_about():
    content = daily("MWh,Spare", "14,230", "12,231")
    assert (problem(content).row, problem(content).option) == (2, "keep_row")
    assert readings(content, keep_row=[2]).net_mwh == 26


@pytest.mark.parametrize("last", ["Supplier", "Remarks"])
def test_a_delivery_cut_in_two_is_refused(last):
    with pytest.raises(FileRefused, match=r"Row 3.*1,250"):
        deliveries.read(
            as_file(daily(f"Quantity (l),{last}", "900,Depot", "1,250")), deliveries.DeliveryOptions()
        )
