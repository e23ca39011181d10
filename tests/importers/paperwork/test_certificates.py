import pytest

from calc.questions.meters import CLASSES
from importers.paperwork import choices, propose
from tests.importers.paperwork.typed_pages import typed, values

HEAD = """
Example Calibration Laboratory
NABL certificate no. CC-0001
Certificate No: ECL/77            Date of issue: 09/06/2025
Date of calibration: 05/06/2025   Calibration due date: 04/06/2026
Reference standard used
Serial No: 805662                 Class: 0.1
Date of calibration: 11/01/2025   Certificate No: NL/5
Meter under test
Serial No: X0012345               Class: 0.2S

"""


def results(*errors, heading="Error (%)"):
    rows = (f"{load:<10}UPF       {error}" for load, error in zip((120, 100, 50, 10), errors, strict=False))
    return "\n".join([f"Load      PF        {heading}", *rows]) + "\n"


def error_in(body, **options):
    return values("certificate", HEAD + body, **options).get("error")


def test_a_certificate_gives_the_meters_own_entries():
    fields = values("certificate", HEAD + results("0.05", "-0.17", "0.11"))
    assert fields == {
        "number": "ECL/77",
        "date": "2025-06-05",
        "serial_number": "X0012345",
        "accuracy_class": "0.2 %",
        "error": "-0.17 %",
        "laboratory": "Example Calibration Laboratory, CC-0001",
    }
    assert fields["accuracy_class"].split()[0] in [choice.value for choice in CLASSES]


def test_the_standards_entries_never_stand_in_for_the_meters():
    page = HEAD.replace("Date of calibration: 05/06/2025", "").replace("Serial No: X0012345", "")
    fields = values("certificate", page.replace("Class: 0.2S", ""))
    assert not {"date", "serial_number", "accuracy_class"} & fields.keys()


def test_a_certificate_for_two_meters_gives_no_serial_number_and_no_error():
    page = "Main meter No: X0012345\n" + results("0.05", "-0.07") + "Check meter No: X0012346\n"
    fields = values("certificate", page + results("0.15", "-0.02"))
    assert not {"serial_number", "error"} & fields.keys()


@pytest.mark.parametrize(
    ("body", "error"),
    [
        (results("0.05", "+0.17", "-0.11"), "0.17 %"),
        (results("0.05", "−0.17"), "-0.17 %"),
        (results("0.05", "(-) 0.17"), "-0.17 %"),
        (results("0.05", "- 0.17"), "-0.17 %"),
        (results("0.05", "-    0.17"), None),
        (results("0.05", "(0.17)"), None),
        (results("-.05", ".03"), "-0.05 %"),
        (results("0.05%", "-0.17%"), "-0.17 %"),
        (results("0.17", "-0.17"), None),
        (results("0.05", "-0.17", heading="Error (Wh)"), None),
        (results("0.20", "0.30", heading="Limit of error (%)"), None),
        ("As found\n" + results("0.61", "0.4") + "As left\n" + results("0.02", "-0.7"), "0.61 %"),
        ("After adjustment\n" + results("0.02", "-0.07"), None),
        ("Active\n" + results("0.11", "0.04") + "Reactive\n" + results("0.02", "-0.4"), "0.11 %"),
        ("Error found: 0.3% slow", "-0.3 %"),
        ("Error found: 0.3% (fast)", "0.3 %"),
        ("Error found: ±0.3%", None),
        ("Error found - 0.3%", None),
        ("Error found:-0.3%", None),
        ("Error found: < 0.2%", None),
        ("The error is less than 0.2%", None),
        ("The error is within 0.2%", None),
        ("Permissible error: 0.2%", None),
        ("Error before adjustment: 0.8%\nError after adjustment: 0.1%", "0.8 %"),
    ],
)
def test_the_error_is_the_largest_before_adjustment_with_its_sign(body, error):
    assert error_in(body) == error


@pytest.mark.parametrize(
    ("errors", "error"),
    [
        (("0.05", "-0.17", "0.11"), "-0.17 %"),
        (("-0.05", "0.17", "0.11"), "0.17 %"),
        (("0.05", "0.17", "0.11"), None),
        (("+0.05", "0.17", "-0.11"), None),
        (("0.05", "-0.17~0.17", "0.11"), None),
        (("0.05~0.06", "-0.17", "0.11"), "-0.17 %"),
        (("0.05~0.85", "-0.17", "0.11"), None),
        (("0.05", "-0.17", "O.l9"), None),
        (("0.05", "", "-0.11"), None),
    ],
)
def test_a_scanned_error_needs_its_sign_and_its_whole_column(errors, error):
    assert error_in(results(*errors), is_scanned=True) == error


@pytest.mark.parametrize(
    ("printed", "value"), [("0.25", "0.2 %"), ("0.5S~0.55", "0.5 %"), ("0.2S~0.5S", None)]
)
def test_the_s_of_a_scanned_class_may_be_read_as_a_five(printed, value):
    fields = values("certificate", f"Energy meter\nClass: {printed}", is_scanned=True)
    assert fields.get("accuracy_class") == value


def test_a_column_that_was_pointed_at_gives_the_next_certificates_largest():
    first = typed(HEAD + results("0.05", "-0.17", "0.11", heading="Result"))
    proposal = propose(first, "certificate")[0]
    assert "error" not in proposal.fields
    pointed = next(found for found in choices(first, "certificate", "error", 1, 1) if found.value == "-0.17")
    labels = {proposal.supplier: {"error": pointed.label}}
    assert error_in(results("0.05", "-0.02", "0.19", heading="Result"), labels=labels) == "0.19 %"


@pytest.mark.parametrize("number", ["E/S086", "LO051728"])
def test_a_scanned_letter_among_digits_may_be_a_digit(number):
    assert values("certificate", f"Certificate No: {number}") == {"number": number}
    assert values("certificate", f"Certificate No: {number}", is_scanned=True) == {}
