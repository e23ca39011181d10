"""Several bills in one file, what a user can point at, and the labels that are remembered."""

import json
from dataclasses import asdict

import pytest

from importers.paperwork import choices, propose, proposing
from tests.importers.paperwork.typed_bills import bill, values
from tests.importers.paperwork.typed_pages import typed


def head(number, month):
    period = f"Period: 01-{month}-2025 to 28-{month}-2025"
    return f"Example Distribution Ltd\nElectricity bill\nBill No: {number}\n{period}\n"


def pages_of(*pages):
    return [(each.first_page, each.last_page) for each in propose(typed(*pages), "bill")]


def test_each_bill_of_a_file_takes_the_pages_that_follow_it():
    text = typed(head("A1", "01"), "Units consumed: 100", head("A2", "02") + "Units consumed: 200", "Terms")
    bills = propose(text, "bill")
    assert [(each.first_page, each.last_page) for each in bills] == [(1, 2), (3, 4)]
    assert [(values(each)["number"], values(each)["import_mwh"]) for each in bills] == [
        ("A1", "0.1"),
        ("A2", "0.2"),
    ]
    assert bills[0].fields["import_mwh"].place.page == 2


def test_a_copy_or_an_annex_is_no_new_bill():
    annex = "JMR No: 77\nPeriod: 01-01-2025 to 28-01-2025"
    assert pages_of(head("A1", "01"), head("A1", "01"), annex) == [(1, 3)]


def test_bills_with_no_number_are_told_apart_by_their_days():
    assert pages_of(head("", "01"), head("", "02")) == [(1, 1), (2, 2)]


def test_a_blank_page_gives_a_proposal_that_says_so():
    (proposal,) = propose(typed(""), "bill")
    assert not proposal.fields and "No words" in proposal.warnings[0]


@pytest.mark.parametrize(
    ("letterhead", "supplier"),
    [
        ("TAX INVOICE\nM/s. Example Power Pvt. Ltd.", "example power"),
        ("EXAMPLE POWER LIMITED: bill for May 2025", "example power"),
        ("Joint meter reading\nTo\nSample Grid Ltd", ""),
    ],
)
def test_the_supplier_comes_from_the_letterhead(letterhead, supplier):
    assert bill(letterhead).supplier == supplier


def pointed_at(page, field, value):
    found = next(found for found in choices(typed(page), "bill", field, 1, 1) if found.value == value)
    return {"example distribution": {field: found.label}}


def test_a_label_that_was_pointed_at_fills_the_suppliers_next_bill():
    labels = pointed_at(head("A1", "01") + "Khapat for Jan 2025    4,100\nOther    77", "import_mwh", "4.1")
    later = head("A2", "02") + "Other    78\nKhapat for Feb 2025    3,900"
    assert "import_mwh" not in bill(later).fields
    proposal = bill(later, labels=labels)
    assert (values(proposal)["import_mwh"], proposal.warnings) == ("3.9", [])
    assert json.loads(json.dumps(asdict(proposal)))["fields"]["import_mwh"]["unit"] == "MWh"
    assert "import_mwh" not in bill(later.replace("Example", "Sample"), labels=labels).fields
    assert "import_mwh" not in bill(later + "~3,800", labels=labels, is_scanned=True).fields


def test_a_remembered_label_is_warned_of_where_the_arithmetic_disagrees():
    page = head("A1", "01") + "\nPast   Present   MF   kWh\n100    200       10   1000\n\nKhapat    1030"
    proposal = bill(page, labels=pointed_at(page, "import_mwh", "1.03"))
    assert values(proposal)["import_mwh"] == "1.03"
    assert "(200 − 100) × 10 = 1,000 kWh" in proposal.warnings[0]


def test_choices_are_in_the_fields_terms_and_each_has_a_label_of_its_own():
    text = typed("Other page: 9", head("A1", "01") + "Export: 2.5 MU\nOdd    700\nOdd    800")
    energies = choices(text, "bill", "export_mwh", 2, 2)
    assert [found.value for found in energies][:1] == ["2500"]
    assert len({found.label for found in energies}) == len(energies) == 3
    assert [found.value for found in choices(text, "bill", "last_day", 2, 2)] == ["2025-01-01", "2025-01-28"]
    assert "A1" in [found.value for found in choices(text, "bill", "number", 2, 2)]


def test_a_reading_that_was_pointed_at_is_never_taken_bare():
    page = head("A1", "01") + "\nPast reading      100\nPresent reading   200\n"
    labels = pointed_at(page + "MF                10", "import_mwh", "1")
    assert "import_mwh" not in bill(page, labels=labels).fields


def test_a_long_annex_is_not_searched_and_that_is_said(monkeypatch):
    monkeypatch.setattr(proposing, "MOST_NUMBERS", 3)
    (proposal,) = propose(typed(head("A1", "01") + "Units consumed: 100", "11    22    33"), "bill")
    assert (proposal.last_page, values(proposal)["import_mwh"]) == (2, "0.1")
    assert "over 3 numbers" in proposal.warnings[0]


@pytest.mark.parametrize("numbers", [("A1~A7", "A2"), ("A1", "S086"), ("A1~A7", "A2~A3"), ("A1", "")])
@pytest.mark.parametrize(
    "bodies",
    [("Peak units: 100\nDay units: 300", "Night units: 200"), ("Export: 100 kWh", "Import: 200 kWh")],
)
def test_two_bills_of_a_month_that_cannot_be_told_apart_give_nothing(numbers, bodies):
    pages = [head(number, "01") + body for number, body in zip(numbers, bodies, strict=True)]
    (proposal,) = propose(typed(*pages, is_scanned=True), "bill")
    assert not proposal.fields and "more than one bill" in proposal.warnings[0]


def test_a_scanned_bill_may_repeat_its_head_on_each_page():
    pages = head("A10", "01"), head("A1O~A16", "01") + "Units consumed: 100", "Terms"
    (proposal,) = propose(typed(*pages, is_scanned=True), "bill")
    assert (values(proposal)["number"], values(proposal)["import_mwh"]) == ("A10", "0.1")


@pytest.mark.parametrize(("printed", "taken"), [("5086", "5086"), ("S086", None)])
def test_a_remembered_reference_is_not_taken_if_a_letter_may_be_a_digit(printed, taken):
    labels = pointed_at(head("", "01") + "Kramank: 4012", "number", "4012")
    later = bill(head("", "02") + f"Kramank: {printed}", labels=labels, is_scanned=True)
    assert values(later).get("number") == taken


@pytest.mark.parametrize(("kind", "field"), [("fuel", "supplier"), ("certificate", "laboratory")])
def test_a_remembered_name_is_taken(kind, field):
    text = typed("Example Group Ltd\nUnit: Sample Works")
    (name,) = (found for found in choices(text, kind, field, 1, 1) if found.value == "Sample Works")
    (proposal,) = propose(text, kind, {"example group": {field: name.label}})
    assert proposal.fields[field].value == "Sample Works"


def test_a_warning_writes_a_remembered_day_as_the_pages_do():
    page = head("A1", "01") + "Aarambh: 02-01-2025"
    warning = bill(page, labels=pointed_at(page, "first_day", "2025-01-02")).warnings[0]
    assert warning.startswith("2 Jan 2025 stands") and "give 1 Jan 2025." in warning
