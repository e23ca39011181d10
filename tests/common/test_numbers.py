from decimal import Decimal

import pytest
from django.forms import ValidationError

from common import formats
from common.forms import NumberField
from common.templatetags.figures import readable, symbol


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1,250.5", "1250.5"),
        ("12,15,000", "1215000"),
        (" .5 ", "0.5"),
        ("−3", "-3"),
        ("4.2 %", "4.2"),
        ("0", "0"),
    ],
)
def test_numbers_are_read_as_people_type_them(typed, value):
    assert NumberField(unit="%").clean(typed) == Decimal(value)


@pytest.mark.parametrize(
    "typed", ["1,5", "0,500", "1.250,5", "1e9", "NaN", "-", "%", "१२", "4 kWh", "1" * 25]
)
def test_a_doubtful_number_is_asked_about(typed):
    with pytest.raises(ValidationError):
        NumberField(unit="%").clean(typed)


@pytest.mark.parametrize(
    ("value", "places", "shown"),
    [
        ("1234567.8905", 3, "1,234,567.891"),
        ("-0.0004", 3, "0.000"),
        ("-12.50", None, "−12.5"),
        ("1000", None, "1,000"),
    ],
)
def test_numbers_are_shown_exactly_or_rounded_half_up(value, places, shown):
    assert formats.number(value, places) == shown


def test_a_symbol_gets_its_subscript_and_text_stays_text():
    assert symbol("EF_CO2 <b>") == "EF<sub>CO₂</sub> &lt;b&gt;"


def test_the_engines_dates_are_shown_day_first():
    assert readable("CO2 on 2025-04-01, meter 2025-99-01") == "CO₂ on 1 Apr 2025, meter 2025-99-01"
