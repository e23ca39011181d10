import io
from datetime import date, datetime
from decimal import Decimal as D

import openpyxl
import pytest

from importers.deliveries import DeliveryOptions, ParsedDelivery, read
from importers.errors import FileRefused

TEMPLATE = (
    "Date,Invoice number,Supplier,Quantity (kl),Density (kg/m³),"
    "GCV (kcal/kg),NCV (GJ/t),CO₂ factor (tCO₂/GJ)\n"
)


def of(text, **options):
    return read(io.BytesIO(text.encode()), DeliveryOptions(**options))


def amounts(text, **options):
    return [(str(each.quantity), each.unit) for each in of(text, **options).deliveries]


def test_the_template():
    found = of(
        TEMPLATE
        + "15/04/2025,A-1,Depot,12,832.5,10800,,\n"
        + "15/04/2025,A-2,Depot,12,,10800,43,0.0741\n"
        + "02/05/2025,,,6.5,,,,\n"
    )
    day = date(2025, 4, 15)
    assert found.deliveries == [
        ParsedDelivery(2, day, "A-1", "Depot", D(12), "kl", D("832.5"), D(10800), "gcv", "kcal/kg"),
        ParsedDelivery(3, day, "A-2", "Depot", D(12), "kl", None, D(43), "ncv", "GJ/t", D("0.0741")),
        ParsedDelivery(4, date(2025, 5, 2), "", "", D("6.5"), "kl"),
    ]
    assert found.warnings == []
    assert (len(found.columns), found.columns["Quantity (kl)"]) == (8, "quantity")


@pytest.mark.parametrize(
    ("written", "quantity", "unit"),
    [
        *((name, "2", "t") for name in ("t", "MT", "M.T.", "tonnes", "Metric Tons")),
        *((name, "2", "l") for name in ("l", "litres", "Ltr", "Ltrs.")),
        *((name, "2", "m3") for name in ("m³", "Nm3", "cu.m")),
        ("SCM", "1.896", "m3"),
        *((name, "2", "kl") for name in ("KL", "K.L.", "kilo litres")),
        ("Kgs", "2", "kg"),
        ("quintals", "200", "kg"),
    ],
)
def test_units_wherever_they_are_written(written, quantity, unit):
    for text in (
        f"Date,Qty ({written})\n2025-04-15,2",
        f"Date,Qty\n,({written})\n2025-04-15,2",
        f"Date,Qty\n2025-04-15,2 {written}",
        f"Date,Qty,UOM\n2025-04-15,2,{written}",
    ):
        assert amounts(text) == [(quantity, unit)]
        assert ["0 °C" in warning for warning in of(text).warnings] == [True] * (written == "SCM")
    assert amounts("Date,Qty\n2025-04-15,2", unit=written) == [(quantity, unit)]


@pytest.mark.parametrize(
    ("heading", "cell", "expected"),
    [
        ("Density (kg/l)", "0.8325", {"density": D("832.5")}),
        ("Density @15°C g/cc", "0.83", {"density": D(830)}),
        ("Density", "0.83", {"density": D(830)}),
        ("Density", "830 kg/m3", {"density": D(830)}),
        ("NCV (MJ/kg)", "43", {"calorific_value": D(43), "calorific_unit": "GJ/t", "basis": "ncv"}),
        ("Net calorific value kJ/kg", "43100", {"calorific_value": D("43.1"), "calorific_unit": "GJ/t"}),
        ("LHV (TJ/Gg)", "43", {"calorific_value": D(43), "calorific_unit": "GJ/t"}),
        ("NCV (MJ/litre)", "36", {"calorific_value": D(36), "calorific_unit": "GJ/kl"}),
        ("GCV (MJ/Nm³)", "39", {"calorific_value": D("0.039"), "calorific_unit": "GJ/m3", "basis": "gcv"}),
        ("G.C.V. (K.Cal per SCM)", "9480", {"calorific_value": D(10000), "calorific_unit": "kcal/m3"}),
        ("GCV", "9000 kcal/ltr", {"calorific_value": D(9000), "calorific_unit": "kcal/l"}),
        ("Calorific value (kcal/kg)", "4200 GCV", {"calorific_unit": "kcal/kg", "basis": "gcv"}),
        ("Emission factor (kg CO2/TJ)", "74100", {"ef": D("0.0741")}),
        ("EF (tCO2e/TJ)", "74.1", {"ef": D("0.0741")}),
        ("NCV (GJ/t)", "-", {"calorific_value": None, "basis": None}),
    ],
)
def test_properties_are_converted_exactly(heading, cell, expected):
    (delivery,) = of(f"Date,Qty (KL),{heading}\n2025-04-15,2,{cell}").deliveries
    assert {name: getattr(delivery, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("unit", "per", "expected"),
    [
        ("SCM", "SCM", ("948", "10000", "1")),
        ("SCM", "m3", ("948", "10000", "1")),
        ("SCM", "Nm3", ("948", "9480", "0.948")),
        ("Nm3", "SCM", ("1000", "10000", "1")),
        ("Nm3", "m3", ("1000", "9480", "0.948")),
    ],
)
def test_gas_is_brought_to_0_degrees(unit, per, expected):
    [gas] = of(
        f"Date,Qty ({unit}),GCV (kcal/{per}),Density (kg/{per})\n2025-04-15,1000,9480,0.948"
    ).deliveries
    assert (gas.quantity, gas.calorific_value, gas.density) == tuple(map(D, expected))


def test_the_heading_says_which_cubic_metre_and_may_not_contradict_the_row():
    assert amounts("Date,Qty (SCM)\n2025-04-15,1000 m3") == [("948", "m3")]
    with pytest.raises(FileRefused, match="one unit in its row"):
        of("Date,Qty (SCM)\n2025-04-15,1000 Nm3")


WEIGHBRIDGE = """\
कोयला प्राप्ति रजिस्टर
Printed on,01/06/2025

S.No,Date,Tax Invoice No.,Party Name,Truck No,Weight (MT),,,Rate (Rs/MT),Net Amount,GST @5%,GCV
,,,,,Gross,Tare,Net,,,,(kcal/kg)
1,2,3,4,5,6,7,8,9,10,11,12
1,03.04.2025,11,Total Coal,T1,40.5,12.25,28.250,"5,000","1,41,250",7062.5,"4,200"
2,23.04.2025 14:05,12,Total Coal,T2,41,12,29,"5,000","1,45,000",7250,
,April total,,,,81.5,24.25,57.25,,,,

3,03.05.2025,13,Max Fuels,T1,42,12,30,"5,000","1,50,000",7500,4100
,,,Grand Total,,123.5,36.25,87.25,,,,
,Prepared by,,Checked by,,,,Stores officer,,,,
"""


def test_a_weighbridge_register_with_titles_decoys_and_totals():
    found = of(WEIGHBRIDGE)
    assert [
        (d.row, d.day.isoformat(), d.number, d.quantity, d.calorific_value) for d in found.deliveries
    ] == [
        (7, "2025-04-03", "11", D("28.25"), 4200),
        (8, "2025-04-23", "12", 29, None),
        (11, "2025-05-03", "13", 30, 4100),
    ]
    assert found.warnings == []
    assert of(WEIGHBRIDGE.replace("87.25", "87.3")).warnings == []


@pytest.mark.parametrize(
    ("text", "row", "words", "count"),
    [
        (WEIGHBRIDGE.replace("87.25", "117.25"), 12, "add up to 87.25", 3),
        ("Date,Qty (t)\n" + "2025-04-15,5\n" * 3, 3, "alike", 3),
        ("Date,Quantity (l),Rate\n2025-04-13,900\n2025-04-14,1,250\n", 3, "cut in two", 2),
    ],
    ids=["total", "alike", "cut"],
)
def test_a_doubtful_table_counts_only_once_its_row_is_kept(text, row, words, count):
    with pytest.raises(FileRefused, match=words) as refusal:
        of(text)
    assert [(each.row, each.option) for each in refusal.value.problems] == [(row, "keep_row")]
    found = of(text, keep_row=[row])
    assert len(found.deliveries) == count
    assert [words in each and "confirmed" in each for each in found.warnings] == [True]


def test_a_calorific_value_of_dried_fuel_is_not_used():
    with pytest.raises(FileRefused, match="as received"):
        of("Date,Qty (t),GCV ADB (kcal/kg)\n2025-04-15,5,4600\n")
    both = "Date,Qty (t),GCV ADB (kcal/kg),GCV ARB (kcal/kg)\n2025-04-15,5,4600,4200\n"
    assert of(both).deliveries[0].calorific_value == 4200


def test_a_workbook_with_a_cover_sheet_and_typed_cells():
    book = openpyxl.Workbook()
    book.active.append(["Fuel purchases", "2025-26"])
    sheet = book.create_sheet("HSD")
    sheet.append([None, "Invoice date", "Received on", "Bill no", "HSD (litres)"])
    sheet.append([None, date(2025, 3, 31), datetime(2025, 4, 1, 9, 30), 1001, 1.125])
    sheet.append([None, date(2025, 4, 2), date(2025, 4, 3), 1002, "2,5"])
    book.save(file := io.BytesIO())
    found = read(file, DeliveryOptions())
    assert [(d.day, d.number, d.quantity) for d in found.deliveries] == [
        (date(2025, 4, 1), "1001", D("1.125")),
        (date(2025, 4, 3), "1002", D("2.5")),
    ]
    assert 'taken from "Received on"' in found.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Opening (KL),Receipt (KL),Issued (KL)\n2025-04-15,5,12,3\n2025-04-16,14,-,3",
        "Date,Qty (KL),Remarks\n2025-04-15,12,\n2025-04-15,12,Day total",
        "Invoice,,Quantity\nNo.,Date,KL\n1,2025-04-15,12",
        "Register,Quantity received\nDate,Invoice,Qty (KL)\n2025-04-15,1,12",
        "Date;Qty (KL);Density\n2025-04-15;12,000;0,83",
    ],
)
def test_other_layouts(text):
    assert amounts(text) == [("12", "kl")]


HEAD = "Date,Invoice,Supplier,Qty (t)\n"


@pytest.mark.parametrize(
    ("rows", "kept", "warning"),
    [
        ("2025-04-15,7,A,5\n15 Apr 2025,007,M/s A Ltd,5.0", [2], "counts once: 007 (rows 2 and 3)"),
        ("2025-04-15,7,A,5\n2025-04-16,7,B,6", [2, 3], None),
        ("2025-03-15,7,A,5\n2025-04-16,7,A,6", [2, 3], None),
        ("2025-04-15,7,A,5\n2025-04-16,8,A,6\n,,,11", [2, 3], "taken for the total"),
        ("2025-04-15,7,A,5\n2025-04-15,,Day total,5", [2], None),
        ("2025-04-01,,Opening stock,50\n2025-04-15,7,A,5", [3], "Stocks and balances"),
        ("2025-04-14,,,\n2025-04-15,7,A,5", [3], "no quantity"),
        ("2025-04-15,7,A,5\nTotal,1,,5\n2. Source: stores,register,,", [2], None),
        ("2025-04-14,,,Nil\n2025-04-15,7,A,5", [3], "no quantity"),
        ("2025-04-14,,,0\n2025-04-15,7,A,5", [3], "quantity of 0"),
        (f"2025-04-14,6,A,1\n{HEAD}2025-04-15,7,A,5", [2, 4], None),
    ],
)
def test_which_rows_count(rows, kept, warning):
    found = of(HEAD + rows)
    assert [delivery.row for delivery in found.deliveries] == kept
    assert [warning in each for each in found.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "option", "answer", "quantity"),
    [
        ("Date,Qty\n2025-04-15,5", "unit", "t", "5"),
        ("Date,Qty (t)\n04/05/2025,5", "date_order", "dmy", "5"),
        ("Date;Qty (t)\n2025-04-15;12,500", "decimal", "comma", "12.5"),
        ('Date,Qty (t),Amount\n2025-04-15,12.500,"5,00"', "decimal", "point", "12.5"),
        ("Date,Billed qty (t),Received qty (t)\n2025-04-15,5,4", "column", "received qty (t)", "4"),
        ("Date,Gross wt (t),Tare wt (t)\n2025-04-15,5,4", "column", "Gross wt (t)", "5"),
        ("Date,Qty (t),GCV\n2025-04-15,5,4200", "calorific_unit", "kcal/kg", "5"),
    ],
)
def test_what_is_ambiguous_is_asked(text, option, answer, quantity):
    with pytest.raises(FileRefused) as refusal:
        of(text)
    assert [problem.option for problem in refusal.value.problems] == [option]
    assert amounts(text, **{option: answer}) == [(quantity, "t")]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (HEAD + "2025-04-15,7,A,5\n2025-04-15,7,A,6", "Rows 2 and 3 both give invoice"),
        (HEAD + "2025-04-15,7,IOCL,5\n2025-04-15,7,Indian Oil,5", "Rows 2 and 3"),
        ("Date,Invoice,Truck,Qty (t)\n2025-04-15,7,T1,5\n2025-04-15,7,T2,5", "several loads"),
        (HEAD + "2025-04-15,7,A,", 'Row 2, column "Qty (t)": the empty cell needs'),
        (HEAD + "2025-04-15,7,A,five", '"five" is not a number'),
        (HEAD + "2025-04-15,7,A,-5", "below 0"),
        (HEAD + "2025-04-15,7,A,1,250", "more cells than the header"),
        (HEAD + "2025-04-15,7,A,5 kg", "one unit in its row and another"),
        (HEAD + "2025-04-15,7,A,5\n,,Total Oil,6", "is not a date"),
        (HEAD + "31/04/2025,7,A,5", "is not a date"),
        (HEAD + "Apr-25,7,A,5", "more than one day"),
        (HEAD + "25-04-15,7,A,5\n25-04-16,8,A,5", "four digits"),
        ("Date,Qty (t),Remarks\n2025-04-15,5,\n,7,max load", "is not a date"),
        (HEAD, "no deliveries"),
        ("a,b\n1,2", "No deliveries were found"),
        ("Date,Qty ('000 litres)\n2025-04-15,5", "unit is not known"),
        ("Date,Qty,Unit\n2025-04-15,5,MMBtu", "not in a known unit"),
        ("Date,Qty (t),Calorific value (kcal/kg)\n2025-04-15,5,4200", 'Head the column "GCV" or "NCV"'),
        ("Date,Qty (t),GCV (Btu/lb)\n2025-04-15,5,9000", "unit that is not known"),
        ("Date,Qty (t),NCV (GJ/t)\n2025-04-15,5,0", "leave it blank"),
        ("Date,Qty (kl),Density (kg/m³)\n2025-04-15,5,0.83", "would be 0.83 kg/m3"),
        ("Date,Fuel,Qty (kl)\n2025-04-15,HSD,5\n2025-04-16,FO,5", "Keep one fuel in a file"),
        ("Date,Qty (kl),Status\n2025-04-15,5,Cancelled", "not delivered"),
    ],
)
def test_refusals(text, reason):
    with pytest.raises(FileRefused) as refusal:
        of(text)
    assert reason in str(refusal.value)
