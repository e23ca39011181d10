"""A bill's own number and days, among all its other numbers and dates."""

import pytest

from tests.importers.paperwork.typed_bills import bill, values


@pytest.mark.parametrize(
    ("page", "number"),
    [
        ("Consumer No: 5512345     Bill No: HT/25-26/41     Meter No: X123", "HT/25-26/41"),
        ("Bill No.-AB/7731, Dt. 05.09.2025", "AB/7731"),
        ("Invoice # 1042 dated 03.09.2025", "1042"),
        ("Invoice No. & date    1042 / 05-09-2025", "1042"),
        ("Account ID    Bill number    Bill date\n1953364437    1091369931     16-07-2025", "1091369931"),
        ("Previous bill no: 6610\nBill no: 7731", "7731"),
        ("Invoice No: 77\nJMR No: 12", "77"),
        ("Invoice No: SE/AUG-25/001", "SE/AUG-25/001"),
        ("Invoice No: 08/2025", "08/2025"),
        ("Invoice No: INV 1042", "INV 1042"),
        ("Invoice No: WB/GEN/\n            2025/14", None),
        ("Tax invoice ESP/094", "ESP/094"),
        ("Ref: SSP/41", "SSP/41"),
        ("No. EHL/COM/118", "EHL/COM/118"),
        ("No. JR7001234", "JR7001234"),
        ("No: 130164080349", None),
        ("PPA Ref. No: SSP/41", None),
        ("Test report No: 881\nConsumer No: 5512345\nMeter No: X123", None),
        ("Bill date: 05-09-2025\nBill amount: 4500", None),
        ("Amount of this bill    4500\nBill    4500.00", None),
        ("Bill No: 1\nBill No: 2", None),
        ("Bill No:          Consumer No: 5512345", None),
    ],
)
def test_the_number(page, number):
    assert values(bill(page)).get("number") == number


@pytest.mark.parametrize(
    ("page", "first", "last"),
    [
        ("Bill date: 04-09-2025\nPeriod: 01-08-2025 to 31-08-2025\nDue: 20-09-2025", "08-01", "08-31"),
        ("Period: 01.08.25–31.08.25", "08-01", "08-31"),
        ("Period: 1-31 August 2025", "08-01", "08-31"),
        ("Period: 5 Aug to 4 Sep 2025", "08-05", "09-04"),
        ("Period: Aug 1 - Aug 31, 2025", "08-01", "08-31"),
        ("Period: August 1-31, 2025", "08-01", "08-31"),
        ("Period: 01Aug2025-31Aug2025", "08-01", "08-31"),
        ("Service from Aug 1, 2025 through Aug 31, 2025", "08-01", "08-31"),
        ("Period: 08/01/2025 - 08/31/2025", "08-01", "08-31"),
        ("From 00:00 hrs of 01-Aug-25 to 24:00 hrs of 31-Aug-25", "08-01", "08-31"),
        ("From 01.08.2025 00:00 to 01.09.2025 00:00", "08-01", "08-31"),
        ("From         To           Units\n2025-08-01   2025-08-31   500", "08-01", "08-31"),
        ("PPA valid from 01.04.2025 to 31.03.2026\nSupply from 01.08.2025 to 31.08.2025", "08-01", "08-31"),
        ("Previous period: 01.07.2025 to 31.07.2025\nPeriod: 01.08.2025 to 31.08.2025", "08-01", "08-31"),
        ("Old meter: 01.08.2025 to 12.08.2025\nNew meter: 12.08.2025 to 31.08.2025", "08-01", "08-31"),
        ("Previous reading date: 01-08-2025\nPresent reading date: 01-09-2025", "08-01", "08-31"),
        ("Previous reading date: 31-07-2025\nPresent reading date: 31-08-2025", "08-01", "08-31"),
        ("Previous reading date: 01-08-2025\nPresent reading date: 31-08-2025", "08-01", "08-31"),
        ("Previous reading date: 14-07-2025\nPresent reading date: 13-08-2025", "07-14", "08-12"),
        ("Period: 15-07-2025 to 15-08-2025 (32 days)", "07-15", "08-15"),
        ("Bill for the month of August 2025\nBill date: 04-09-2025", "08-01", "08-31"),
        ("Bill month: 08/2025", "08-01", "08-31"),
        ("Bill month: Aug-2025\nBill date: 12-08-2025", None, None),
        ("Bill date: 04-09-2025\nDue date: 20-09-2025", None, None),
        ("Bill date: 04-09-2025\nLast date: 20-09-2025\nPrevious bill date: 04-08-2025", None, None),
        ("Period       01/08/2025 to\nPayable by   17/09/2025", None, None),
        ("Month    08/2025    07/2025    06/2025", None, None),
        ("Pay between 05-09-2025 and 20-09-2025", None, None),
        ("Period: 31-08-2025 to 01-08-2025", None, None),
        ("Period: 06/01/2025 to 07/01/2025", None, None),
        ("Period: 01-08-2025 @/ to 31-08-2025", "08-01", "08-31"),
        ("Period: 01-07-2025 to 31-07-2025\nPeriod: 01-09-2025 to 30-09-2025", None, None),
        ("Meter replaced, and no supply from 10-08-2025 to 12-08-2025\nBill for August 2025", None, None),
    ],
)
def test_the_days(page, first, last):
    found = values(bill(page))
    assert (found.get("first_day"), found.get("last_day")) == (
        first and f"2025-{first}",
        last and f"2025-{last}",
    )


def test_a_day_that_goes_to_the_next_bill_is_explained():
    warnings = bill("Period: 01-08-2025 to 01-09-2025").warnings
    assert any("1 Sep 2025" in warning and "31 Aug 2025" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("page", "fields"),
    [
        ("Bill No: HT123~HT128", set()),
        ("Bill No: S086", set()),
        ("Bill No: LO051728", set()),
        ("Bill No: HT123~HT128\nBill No: HT123", {"number"}),
        ("Period: 03-08-2025~08-08-2025 to 02-09-2025", set()),
        ("Period: 03-08-2025~O3-08-2025 to 02-09-2025", {"first_day", "last_day"}),
        ("Period: 01-08-2025~07-08-2025 to 31-08-2025", {"first_day", "last_day"}),
    ],
)
def test_a_scanned_number_or_date_must_be_read_alike_or_be_borne_out(page, fields):
    assert set(bill(page, is_scanned=True).fields) == fields
