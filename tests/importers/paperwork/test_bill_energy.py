"""Which figures are a bill's export and import, and when they are left blank."""

import pytest

from tests.importers.paperwork.typed_bills import bill, values

CONSUMER = "Example Distribution Ltd\nElectricity bill     Consumer No: 5512345"
SALE = "Specimen Solar Ltd\nInvoice for sale of power"

# Each is the head of the bill, its body, its export and its import.
READ = {
    "readings across, kVAh first": (CONSUMER, """
        Register   Previous   Present   MF    Consumption
        kVAh       1300.0     1336.5    2000  73,000
        kWh        1200.0     1234.5    2000  69,000
        """, None, "69"),
    "readings under labels that we do not know": (CONSUMER, """
        Pichhli   Vartaman   MF     Units
        1200.0    1234.5     2000   69000
        """, None, "69"),
    "readings with no product": (SALE, """
        Meter constant: 2000
                           Export     Import
        Closing reading    4281.30    33.02
        Opening reading    4174.82    31.94
        """, "212.96", "2.16"),
    "readings known by their dates": (SALE, """
        Date of reading   Export kWh   Import kWh
        01.09.2025        7745.20      31.44
        01.08.2025        7700.00      31.20
        MF                5000         5000
        Energy            226000       1200
        """, "226", "1.2"),
    "readings in kWh and energy in MWh": (SALE, """
        Register      Initial   Final    MF      Energy (MWh)
        Export kWh    100.10    120.35   60000   1215.000
        """, "1215", None),
    "two factors": (CONSUMER, """
        Previous reading   Present reading   CT ratio   PT ratio   kWh
        100                110               20         100        20000
        """, None, "20"),
    "a blank corner, and a blank cell": (CONSUMER, """
                          Active   Reactive
        Present reading   200
        Past reading      100      0
        MF                10
        """, None, "1"),
    "a rollover": (CONSUMER, """
        Previous reading   Present reading   Multiplier   Units consumed
        99,120             00,874            10           17,540
        """, None, "17.54"),
    "the check meter first": (SALE, """
        Check meter
        Register   Initial   Final   MF     kWh
        Export     200.5     230.8   1000   30300

        Main meter
        Register   Initial   Final   MF     kWh
        Export     100.5     130.7   1000   30200
        """, "30.2", None),
    "a meter named once for two rows": (SALE, """
        Meter     Register   Initial   Final   MF     kWh
        Main      Export     100.5     130.7   1000   30200
                  Import     5.1       5.4     1000   300
        Standby   Export     200.5     230.8   1000   30300
                  Import     6.1       6.5     1000   400
        """, "30.2", "0.3"),
    "meters over repeated headings": (SALE, """
                     Check meter         Main meter
        Energy       Export   Import     Export   Import
        kWh          30300    400        30200    300
        """, "30.2", "0.3"),
    "both meters listed above the table": (SALE, """
        Main meter No: X1234567
        Check meter No: X7654321
        Register   Initial   Final   MF     kWh
        Export     100.5     130.7   1000   30200
        """, "30.2", None),
    "zones with no total": (CONSUMER, """
        Zone     Initial   Final   MF    kWh
        Peak     10        20      100   1000
        Normal   30        55      100   2500
        Night    40        45      100   500
        """, None, "4"),
    "zones named by letters": (CONSUMER, """
        Zone    Units    Rate   Amount
        A       12,000   5.00   60,000
        B       8,500    6.00   51,000
        Total   20,500          1,11,000
        """, None, "20.5"),
    "a change of meter": (CONSUMER, """
        Meter       Initial   Final    MF    kWh
        Old meter   4510.2    4620.7   100   11,050
        New meter   0.0       182.3    100   18,230
        """, None, "29.28"),
    "an old meter with no readings": (CONSUMER, """
        Previous reading   Present reading   MF    kWh
        0                  182               100   18200

        Old meter units: 1800
        Total consumption: 20000
        """, None, "20"),
    "net metering": (CONSUMER, """
        Register           Present   Previous   MF   Units
        Import             9540      9100       10   4400
        Export             3310      3150       10   1600
        Solar generation   7720      7400       10   3200

        Net units billed: 2800
        """, "1.6", "4.4"),
    "history": (CONSUMER, """
        Units consumed: 6200

        Month    Units
        Jul-25   6000
        Jun-25   5600
        May-25   6400
        """, None, "6.2"),
    "earlier bills alongside": (CONSUMER, """
                           This bill   Previous bill   Last year
        Units consumed     6,200       5,900           6,450
        Amount (Rs)        43,400      41,300          45,150
        """, None, "6.2"),
    "the utility's side": (SALE, """
        Energy received from the generator    8,45,000 kWh
        Energy supplied to the generator      2,300 kWh
        """, "845", "2.3"),
    "the utility's import": (SALE, """
        Import by the DISCOM: 8,45,000 kWh
        Export by the DISCOM: 2,300 kWh
        """, "845", "2.3"),
    "a sentence": (SALE, """
        We certify that during the month our plant exported 1.2453 MU to
        the grid and imported 4,120 kWh from the grid, so that the net
        energy of 12,41,180 kWh is payable at Rs 3.10 per kWh.
        """, "1245.3", "4.12"),
    "a written sum": (SALE, "Export: (5,432.10 − 5,400.00) × 40,000 = 12,84,000 kWh", "1284", None),
    "lakh": (SALE, "Energy exported: 12.45 lakh units\nTariff: Rs 3.10", "1245", None),
    "a unit in the title": (SALE, """
        All figures are in MWh

        Export    1245.3
        Import    4.12
        """, "1245.3", "4.12"),
    "a line of an invoice": (SALE, """
        Sl   Item                  HSN        Qty       UOM   Rate       Amount
        1    Solar electricity     27160000   452.318   MWh   3,100.00   14,02,185.80
        """, "452.318", None),
    "nothing imported": (SALE, "Export (kWh)    50,500\nImport (kWh)    0", "50.5", "0"),
    "an import in brackets": (SALE, """
        Energy exported (kWh)    50,500
        Less import (kWh)        (500)
        """, "50.5", "0.5"),
    "an import with a minus": (SALE, """
        Energy exported (kWh)    50,500
        Less import (kWh)        -500
        """, "50.5", "0.5"),
    "a demand beside the energy": (CONSUMER, """
        Maximum demand   480 kVA      Units consumed   92,480
        """, None, "92.48"),
    "a loss added": (CONSUMER, """
        Previous reading   Present reading   MF    kWh
        100                200               100   10000

        Transformer loss units: 300
        Total billed units: 10300
        """, None, "10"),
    "a gross export and one after losses": (SALE, """
        Gross energy exported            6,54,120 kWh
        Line loss                        19,624 kWh
        Energy exported after losses     6,34,496 kWh
        """, "654.12", None),
    "a factor in the product's label": (CONSUMER, """
        Current reading       9540
        Previous reading      9100
        Consumption (MF 10)   4400
        """, None, "4.4"),
    "this month among others": (SALE, """
        Period: 01-08-2025 to 31-08-2025

        Month    Export (kWh)
        Jun-25   7,00,000
        Jul-25   9,00,000
        Aug-25   8,45,000
        Total    24,45,000
        """, "845", None),
    "an arrear in the total": (SALE, """
        Description      Qty (kWh)   Amount
        Energy charges   8,45,000    26,19,500
        Arrears          12,000      37,200
        Total            8,57,000    26,56,700
        """, "845", None),
    "sold to you": (SALE, "Units bought from you: 8,45,000\nUnits sold to you: 2,300", "845", "2.3"),
    "a net figure called billed": (SALE, """
        Export          1,000 kWh
        Import          20 kWh
        Energy billed   980 kWh
        """, "1", "0.02"),
    "a utility's letterhead": ("Model Electricity Board", "Units: 4320", None, "4.32"),
    "a plant's letterhead": ("Sample Wind Ltd", "Units: 4320", "4.32", None),
    "addressed to a utility": ("Example Ltd\nTo: Sample Distribution Ltd", "Units: 4320", "4.32", None),
    "units sold": ("Example Ltd", "Units sold: 4320", "4.32", None),
    "a bill with readings": ("Example Ltd\nBill No: 7", """
        Past reading   Present reading   MF
        100            200               10
        """, None, "1"),
    "energy in MWh, and readings with no unit": (SALE, """
        Register   Initial   Final      MF      Energy (MWh)
        Export     40936     40954.53   60000   1111.80
        """, "1111.8", None),
    "initial and final, with no product": (SALE, """
        MF: 1000

        Register          Initial   Final
        Energy exported   100.5     130.7
        """, "30.2", None),
    "readings from and to": (SALE, """
        Reading   From    To      MF
        Export    100.5   130.7   1000
        """, "30.2", None),
    "a factor that only the arithmetic gives": (CONSUMER, """
        Present reading   57139
        Past reading      53174
        Consumption       1,58,600
        """, None, "158.6"),
    "a factor for each meter": (SALE, """
        Main meter (MF 1000)
        Register   Initial   Final
        Export     100.5     130.7

        Check meter (MF 500)
        Register   Initial   Final
        Export     200.0     260.6
        """, "30.2", None),
    "a much smaller stale total": (CONSUMER, """
        Past reading   Present reading   MF   Total consumption
        43829          45397             1    410
        """, None, "1.568"),
    "captions under figures": (SALE, """
        11,11,800      6,600
        Export (kWh)   Import (kWh)
        11,05,200      33,15,600
        Net (kWh)      Amount (Rs)
        """, "1111.8", "6.6"),
    "captions under figures, in a list": (SALE, """
        11,11,800 kWh
        Energy exported
        6,600 kWh
        Energy imported
        """, "1111.8", "6.6"),
    "thousands": (SALE, "Item      '000 kWh\nExport    1,112", "1112", None),
    "a rate under the energy": (SALE, "Item      kWh\nEnergy    8,42,500\nRate      2.44", "842.5", None),
    "start-up power": (SALE, "Start-up power drawn: 5,100 kWh", None, "5.1"),
}  # fmt: skip

BLANK = {
    "kVAh alone": (CONSUMER, """
        Previous reading (kVAh)   Present reading (kVAh)   MF    Billed units
        1000                      1250                     100   25000
        """),
    "kVAh in the title": (CONSUMER, """
        Readings in kVAh
        Previous   Present   MF    Consumption
        1000       1250      100   25000
        """),
    "kVAh in a note": (CONSUMER, """
        Previous   Present   MF    Consumption
        1000       1250      100   25000

        Billing unit: kVAh
        """),
    "the check meter alone": (SALE, "Check meter\nExport    30,300 kWh"),
    "a net figure": (SALE, "Net energy exported: 9,19,570 kWh"),
    "export less import": (SALE, "Energy (export less import): 9,19,570 kWh"),
    "a quantity that is net": (SALE, "Units billed: 9,19,570\nThe units are net of import."),
    "an amount": (CONSUMER, "Energy charges    6820.80\nEnergy    144,643.20\nAmount payable: Rs 12,68,800"),
    "the previous bill": (CONSUMER, "Previous bill: 41134 units"),
    "banked units": (CONSUMER, "Banked units    2257"),
    "two figures": (SALE, "Energy exported: 1,000 kWh\nEnergy exported: 1,200 kWh"),
    "readings with no factor": (CONSUMER, "Present reading    5710\nPrevious reading   5400"),
    "one reading": (CONSUMER, "Meter reading (kWh)    45397"),
    "a factor that does not give the total": (CONSUMER, """
        Previous reading   Present reading   MF   Consumption
        100                200               1    4000
        """),
    "two meters with no names": (SALE, """
        Meter      Initial   Final   MF     Export kWh
        X1234567   100.5     130.7   1000   30200
        X7654321   200.5     230.8   1000   30300
        """),
    "two numbered meters that agree": (SALE, """
        Meter      Initial   Final   MF     Export kWh
        Meter 1    100.5     130.7   1000   30200
        Meter 2    200.5     230.8   1000   30300
        """),
    "one zone": (CONSUMER, "Peak units    1000"),
    "some of the zones": (CONSUMER, "Peak units     1000\nNight units    500"),
    "zones that miss their total": (CONSUMER, """
        Zone     Initial   Final   MF    kWh
        Peak     10        20      100   1000
        Normal   30        55      100   2500
        Total                            4000
        """),
    "assessed units": (CONSUMER, """
        Previous reading   Present reading   MF    kWh
        100                200               100   10000

        Assessed units: 3000
        Total consumption: 13000
        """),
    "owners' shares": (SALE, """
        Owner           Share of export (kWh)
        Example Mills   4000
        Sample Foods    6000
        Total           10000
        """),
    "no sign of which way": ("Example Ltd", "Units: 5000"),
    "units free of charge": (CONSUMER, "Consumers who use less than 200 units pay no duty."),
    "a unit in doubt": (SALE, "Export    845\n\nThe meter shows kWh, and the account is kept in MWh."),
    "supplied, but more consumed": (CONSUMER, "Energy consumed: 1200 kWh\nEnergy supplied: 800 kWh"),
    "decimals, and no unit": (SALE, "Energy exported    10947.390"),
    "a second meter whose reading is lost": (CONSUMER, """
        Meter     Initial   Final    MF    kWh
        X112233   4510.2    4620.7   100   11,050
        X998877             182.3    100   18,230
        Total                              29,280
        """),
    "a reading whose heading is lost": (SALE, """
        Register     Start    Xnd
        Export kWh   524695   538421
        """),
    "a day whose date is lost": (SALE, """
        Date         Export (MWh)
        01-08-2025   41.5
        02-08-2025   42.5
                     43.5
        04-08-2025   44.5
        05-08-2025   45.5
        """),
    "a unit of heat": (SALE, "Energy exported: 5,000 GJ"),
    "a column of heat": (SALE, "Item               GJ\nEnergy exported    5,000"),
    "a scale in the heading": (SALE, "Energy (kWh x 1000)    Quantity\nExport                 1,111.8"),
    "units that may be MWh": (SALE, "Export units    1,112\n\nRate per MWh    2440"),
    "readings that may not be MWh": (SALE, """
        Register   Initial   Final      MF
        Export     40936     40954.53   60000

        Net: 1105.20 MWh
        """),
    "kVAh, with a rate per kWh": (CONSUMER, "Consumption: 158600\n\nBilling is in kVAh, at Rs 7 per kWh."),
    "a total with a generating set": (CONSUMER, "Grid units: 1586\nDG units: 120\nTotal units: 1706"),
    "received by the grid": (SALE, "Energy received: 8,45,000 kWh\nEnergy supplied: 2,300 kWh"),
    "a difference with decimals, and no factor": (SALE, """
        Register     Initial   Final      Difference
        Export kWh   40936     40954.53   18.53
        """),
    "a term of a product": (CONSUMER, """
        Present reading    8650
        Previous reading   8000
        Difference x MF    650 x 80
        """),
    "a plant as the customer": ("Example Distribution Ltd\nName: Sample Solar Plant", "Units: 900"),
}  # fmt: skip


def energy(proposal):
    return values(proposal).get("export_mwh"), values(proposal).get("import_mwh")


@pytest.mark.parametrize("name", READ)
def test_the_energy_is_read(name):
    head, body, *expected = READ[name]
    assert energy(bill(head, body)) == tuple(expected)


@pytest.mark.parametrize("name", BLANK)
def test_what_is_not_plainly_the_energy_is_left_blank(name):
    proposal = bill(*BLANK[name])
    assert energy(proposal) == (None, None)
    assert any("export" in warning or "import" in warning for warning in proposal.warnings)


def readings(present, total, difference=""):
    return f"""
        Present reading     {present}
        Past reading        43829
        {difference}
        MF                  10
        Total consumption   {total}
        """


def test_the_working_is_shown():
    found = bill(CONSUMER, readings(45397, 15680)).fields["import_mwh"]
    assert found.working == "(45,397 − 43,829) × 10 = 15,680 kWh, as the bill states."
    assert (found.unit, found.label) == ("MWh", "total consumption | ")


def test_readings_overrule_a_stale_total_with_a_warning():
    proposal = bill(CONSUMER, readings(45397, 12490))
    assert energy(proposal) == (None, "15.68")
    assert any("12490 kWh" in warning and "15,680 kWh" in warning for warning in proposal.warnings)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (readings("45897~45397", 15680), "15.68"),  # arithmetic chooses among the readings
        (readings(45397, "15.680"), "15.68"),  # a comma that was read as a point
        (readings(45897, 15680), None),  # one digit apart: a misreading, not a stale total
        (readings(45397, 15880), None),
        (readings("45397~45897", 12490), None),
        (readings("45397~45897", 12490, "Difference          1568"), "15.68"),
        (readings("", 12490, "Difference          1568"), None),  # a reading is lost
        ("Units consumed   15680", "15.68"),
        ("Units consumed   15680~15630", None),
        ("Units consumed   15680~15630\nTotal consumption: 15680 kWh", "15.68"),
        (
            "Item             Units         Rate   Amount\nEnergy charges   15680~15630   5.00   78400",
            "15.68",
        ),
    ],
)
def test_a_scanned_figure_needs_something_to_bear_it_out(body, expected):
    assert energy(bill(CONSUMER, body, is_scanned=True)) == (None, expected)
