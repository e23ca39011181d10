"""Converting a fuel invoice. Each expected figure is worked by hand."""

from fractions import Fraction as F

import pytest

from calc.deliveries import Invoice, Unconvertible, averages, convert, in_words

COAL, DIESEL = "sub_bituminous_coal", "gas_diesel_oil"


def gross(quantity, unit, value, calorific_unit="kcal/kg", **more):
    return Invoice(F(quantity), unit, None, F(value), calorific_unit, is_gross=True, **more)


@pytest.mark.parametrize(
    ("invoice", "fuel", "unit", "quantity", "energy"),
    [
        (gross(100, "t", 4000), COAL, "t", 100, F("1674.72") / F("1.036")),
        (gross(100, "t", 4000, is_imported=True), COAL, "t", 100, F("1674.72") / F("1.05")),
        (gross(5000, "kg", 2800), "lignite", "t", 5, F("58.6152") / F("1.036")),
        (gross(12_000, "l", 10_800), DIESEL, "kl", 12, F("9.96") * F("45.21744") / F("1.05")),
        (gross(12, "kl", 9000, "kcal/l"), DIESEL, "t", F("9.96"), 12 * F("37.6812") / F("1.05")),
        (gross(1000, "m3", 9350, "kcal/m3"), "natural_gas", "m3", 1000, F("39.14658") / F("1.1")),
        (Invoice(F("8.4"), "t", F(840), F(43), "GJ/t"), DIESEL, "l", 10_000, F("361.2")),
    ],
)
def test_an_invoice_becomes_the_plants_unit_and_net_energy(invoice, fuel, unit, quantity, energy):
    converted = convert(invoice, fuel, unit)
    assert (converted.quantity, converted.energy) == (quantity, energy)


def test_each_conversion_is_shown():
    assert list(map(in_words, convert(gross(12_000, "l", 10_800), DIESEL, "kl").steps)) == [
        "12000 l = 12 kl",
        "12000 l at 830 kg/m³, CEA's figure for diesel, = 9.96 t",
        "GCV 10800 kcal/kg × 4.1868 kJ/kcal = 45.21744 GJ/t",
        "NCV = GCV 45.21744 ÷ 1.05 (oils) = 43.064229 GJ/t",
        "9.96 t × 43.064229 GJ/t = 428.919717 GJ",
    ]


@pytest.mark.parametrize(
    ("invoice", "fuel", "field"),
    [
        (Invoice(F(10), "kl"), "residual_fuel_oil", "density"),
        (gross(10, "t", 8000), "petroleum_coke", "basis"),
        (gross(10, "t", 4000, "GJ/t"), COAL, "calorific_value"),
        (gross(10, "t", "16.7"), COAL, "calorific_value"),
    ],
)
def test_what_cannot_be_converted_names_its_field(invoice, fuel, field):
    with pytest.raises(Unconvertible) as refusal:
        convert(invoice, fuel, "t")
    assert refusal.value.field == field


def test_ncv_is_averaged_by_quantity_and_the_factor_by_energy():
    def net(tonnes, ncv, ef=None):
        return convert(Invoice(F(tonnes), "t", None, F(ncv), "GJ/t", ef=ef and F(ef)), COAL, "t")

    both = averages([net(100, 20, "0.09"), net(300, 12, "0.1")])
    assert (both["ncv"], both["ef"]) == (14, F(540, 5600))
    assert averages([net(100, 20, "0.09"), net(300, 12)])["ef"] is None
    assert averages([net(100, 20), convert(Invoice(F(1), "t"), COAL, "t")])["ncv"] is None
    assert (net(1, 20).is_outside_ipcc_range, net(1, 11).is_outside_ipcc_range) == (False, True)


@pytest.mark.parametrize(
    ("amount", "unit"), [("8.3", "t"), ("8300", "kg"), ("10", "kl"), ("10", "m3"), ("10000", "l")]
)
def test_the_same_diesel_in_any_unit_becomes_the_same_in_any_other(amount, unit):
    invoice = Invoice(F(amount), unit, None, F(10_000), "kcal/kg")
    converted = {wanted: convert(invoice, DIESEL, wanted) for wanted in ("t", "kg", "kl", "m3", "l")}
    assert [delivery.quantity for delivery in converted.values()] == [F("8.3"), 8300, 10, 10, 10_000]
    assert {delivery.energy for delivery in converted.values()} == {F("8.3") * F("41.868")}


def test_only_real_conversions_are_shown():
    assert list(map(in_words, convert(Invoice(F(10), "m3", F(840), F(43), "GJ/t"), DIESEL, "m3").steps)) == [
        "10 m³ at 840 kg/m³ = 8.4 t",
        "8.4 t × 43 GJ/t = 361.2 GJ",
    ]
    assert in_words(convert(Invoice(F(1), "t", None, F(4000), "kcal/kg"), COAL, "t").steps[0]).startswith(
        "NCV 4000"
    )


@pytest.mark.parametrize(
    ("ncv", "is_outside"), [("11.5", False), ("26", False), ("26.1", True), ("78", True)]
)
def test_ipccs_range_includes_its_ends(ncv, is_outside):
    assert convert(Invoice(F(1), "t", None, F(ncv), "GJ/t"), COAL, "t").is_outside_ipcc_range is is_outside


@pytest.mark.parametrize(("value", "unit"), [("40", "GJ/t"), ("32", "GJ/kl"), ("32", "GJ/m3")])
def test_a_calorific_value_in_gj_is_taken_as_it_stands(value, unit):
    assert convert(Invoice(F(8), "t", F(800), F(value), unit), DIESEL, "t").energy == 320


def test_a_delivery_with_no_calorific_value_is_not_outside_ipccs_range():
    assert not convert(Invoice(F(1), "t"), COAL, "t").is_outside_ipcc_range
