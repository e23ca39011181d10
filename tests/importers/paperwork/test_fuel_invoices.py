import pytest

from calc.deliveries import CALORIFIC_UNITS
from calc.questions.fuels import UNITS
from importers.paperwork import choices, propose
from tests.importers.paperwork.typed_pages import typed, values

HEAD = """
Example Fuels Ltd
Invoice No: EF/1042        Date: 05/06/2025
PO No: 4500123             Date: 28/05/2025

"""
DIESEL = """
Goods       HSN          Quantity      Unit      Rate          Amount
Diesel      27101944     12.500        KL        80,000.00     10,00,000.00
"""


def read(body, **options):
    return values("fuel", HEAD + body, **options)


def test_an_invoice_gives_every_field_in_the_delivery_forms_units():
    fields = read(DIESEL + "\nDensity at 15 °C: 0.8325 kg/l\nGCV: 45.5 MJ/kg")
    assert fields == {
        "number": "EF/1042",
        "date": "2025-06-05",
        "supplier": "Example Fuels Ltd",
        "quantity": "12.5 kl",
        "density": "832.5 kg/m3",
        "calorific_value": "45.5 GJ/t",
        "calorific_basis": "gcv",
    }
    assert fields["quantity"].split()[1] in UNITS
    assert fields["calorific_value"].split()[1] in CALORIFIC_UNITS


@pytest.mark.parametrize(
    ("body", "quantity"),
    [
        ("Gross weight: 38.20 MT\nTare weight: 11.05 MT\nNet weight: 27.15 MT", "27.15 t"),
        ("Gross weight: 38.20 MT\nTare weight: 11.05 MT", None),
        ("Ordered quantity: 30 MT\nQuantity supplied: 27.15 MT", "27.15 t"),
        ("Ordered quantity: 30 MT", None),
        ("Quantity: 27.15", None),
        ("Quantity (Qtl): 164.6", "16460 kg"),
        ("Quantity: 1,000 SCM", "948 m3"),
        ("Quantity ('000 litres): 12", None),
        ("Quantity: 2,400 MMBTU", None),
        ("Quantity: 27.15MT", "27.15 t"),
        ("Quantity: 27.15 MT\nQuantity received: 26.90 MT", None),
        ("Quantity: 27.15\nRate per tonne: 5,000.00\nAmount: 1,35,750.00", "27.15 t"),
        ("Rate per tonne: 5,000.00\nAmount: 1,35,750.00", None),
        ("Quantity: 20 drums of 210 litres", None),
        ("Quantity: 20 x 47.5 kg", None),
        ("Quantity: 20 x 47.5 kg\nRate per kg: 80.00\nAmount: 76,000.00", None),
        ("Quantity: -2.5 MT", None),
        ("Quantity: 12 KL\nQuantity at 15 °C: 11.85 KL", None),
        (DIESEL + "Petrol      27101241     4.000         KL        90,000.00     3,60,000.00", None),
        (DIESEL + "Diesel      27101944     12.500        KL        80,000.00     10,00,000.00", None),
        (
            DIESEL + "Petrol      27101241     4.000         KL        90,000.00     3,60,000.00\n"
            "Total                    16.500        KL                      13,60,000.00",
            None,
        ),
        (
            DIESEL + "Diesel      27101944     4.000         KL        80,000.00     3,20,000.00\n"
            "Total                    16.500        KL                      13,20,000.00",
            "16.5 kl",
        ),
        (DIESEL + "Freight     996511       12.500        KL        900.00        11,250.00", "12.5 kl"),
        (DIESEL + "\nNet weight: 10,400 kg", "12.5 kl"),
    ],
)
def test_the_quantity_is_what_was_delivered_or_blank(body, quantity):
    assert read(body).get("quantity") == quantity


@pytest.mark.parametrize(
    ("printed", "quantity"),
    [("12.500", "12.5 kl"), ("72.500~12.500", "12.5 kl"), ("12,500", "12.5 kl"), ("72.500", None)],
)
def test_a_scanned_quantity_must_agree_with_the_amount(printed, quantity):
    body = DIESEL.replace("12.500       ", f"{printed:13}")
    assert read(body, is_scanned=True).get("quantity") == quantity


@pytest.mark.parametrize(
    ("body", "value", "basis"),
    [
        ("GCV (ADB): 4,400 kcal/kg\nGCV (ARB): 4,026 kcal/kg", "4026 kcal/kg", "gcv"),
        ("GCV: 4,400 kcal/kg (ADB)", None, None),
        ("GCV: 4,400 kcal/kg, air dried basis", None, None),
        ("Analysis on dry basis\nGCV: 4,400 kcal/kg", None, None),
        ("Equilibrated GCV: 4,400 kcal/kg", None, None),
        ("GAD: 4,400 kcal/kg", None, None),
        ("GCV: 4,026 kcal/kg\nNCV: 3,800 kcal/kg", "3800 kcal/kg", "ncv"),
        ("GCV: 4,026 kcal/kg    NCV: 3,800 kcal/kg", "3800 kcal/kg", "ncv"),
        ("Calorific value: 4,026 kcal/kg", "4026 kcal/kg", None),
        ("GCV: 4001-4300 kcal/kg", None, None),
        ("GCV: 4001 to 4300 kcal/kg", None, None),
        ("Guaranteed GCV: 4,000 kcal/kg", None, None),
        ("GCV: 4,026", None, None),
        ("GCV: 9,480 kcal/SCM", "10000 kcal/m3", "gcv"),
    ],
)
def test_the_calorific_value_is_for_the_fuel_as_received(body, value, basis):
    fields = read(body)
    assert (fields.get("calorific_value"), fields.get("calorific_basis")) == (value, basis)


@pytest.mark.parametrize(
    ("line", "density"),
    [
        ("Density: 0.832", "832 kg/m3"),
        ("Density: 0.832 kg/m3", None),
        ("Density: 820 - 845 kg/m3", None),
        ("Observed density: 821.0\nDensity at 15 °C: 832.5", None),
    ],
)
def test_the_density_is_one_plain_figure(line, density):
    assert read(f"{DIESEL}\n{line}").get("density") == density


def test_the_day_of_delivery_comes_before_the_invoices():
    assert read("Delivered on: 07/06/2025")["date"] == "2025-06-07"
    assert read("Expected delivery date: 07/06/2025")["date"] == "2025-06-05"
    assert "date" not in read("Delivered on: O7/O6/2O25", is_scanned=True)


@pytest.mark.parametrize(
    ("page", "supplier"),
    [
        ("Tax Invoice\nBill to\nSpecimen Mills Ltd", None),
        ("Tax Invoice\nTo,\nM/s Specimen Mills Ltd\n\n\n\n\nFor Example Fuels", "Example Fuels"),
        ("Buyer: Specimen Mills Ltd\nSeller: Example Fuels Ltd, Sample Road", "Example Fuels Ltd"),
        ("Examplia\nSpecimen Mills Ltd", None),
        ("Example Coal and\nCoke Pvt Ltd", "Example Coal and Coke Pvt Ltd"),
    ],
)
def test_the_buyer_is_never_the_supplier(page, supplier):
    assert values("fuel", page).get("supplier") == supplier


def test_a_label_that_was_pointed_at_is_read_on_the_next_invoice():
    first = typed(HEAD + "Lifted: 27.15 MT\nMoisture: 11.2")
    proposal = propose(first, "fuel")[0]
    assert "quantity" not in proposal.fields
    pointed = next(found for found in choices(first, "fuel", "quantity", 1, 1) if found.value == "27.15")
    labels = {proposal.supplier: {"quantity": pointed.label}}
    assert read("Lifted: 31.4 MT\nMoisture: 9.8", labels=labels)["quantity"] == "31.4 t"


def test_no_calorific_value_is_offered_that_is_dried_or_of_the_other_basis():
    text = typed("GCV (ARB): 4,026 kcal/kg\nNCV (ADB): 4,200 kcal/kg\nNCV (ARB): 3,800 kcal/kg")
    assert [found.value for found in choices(text, "fuel", "calorific_value", 1, 1)] == ["3800"]


def test_a_file_of_two_invoices_gives_two_proposals():
    text = typed(HEAD + DIESEL, HEAD.replace("1042", "1043") + "Quantity: 4 KL")
    assert [proposal.fields["quantity"].value for proposal in propose(text, "fuel")] == ["12.5", "4"]
