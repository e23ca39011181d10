"""Made-up meter files, and short ways to read them."""

from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO

import pytest

from importers.errors import FileRefused
from importers.meters import Options, propose, read

JOINT_READING = """\ufeffJoint Meter Reading statement,,,,,,
Feeder 33 kV No. 2,,,,,,
,,,,,,
From,To,Meter No.,Opening,Closing,M.F.,Export (kWh)
01.04.2025,30.04.2025,X0012345,1204.35,1216.70,"60,000","7,41,000"
01.05.2025,31.05.2025,X0012345,1216.70,1236.95,"60,000","12,15,000"
01.06.2025,14.06.2025,X0012345,1236.95,1249.10,"60,000","7,29,000"
15.06.2025,30.06.2025,X0098765,0.00,18.40,"60,000","11,04,000"
,,,,,,
Total,,,,,,"37,89,000"
"""
MONTHLY_BILLS = """Month;Billed kVAh;Energy (kWh)
Apr-25;131.204,0;128.450,5
May-25;140.950,0;138.002,0

Jun-25;122.731,0;119.870,5
"""
REGISTER = """Reading date,Cumulative active import (kWh)
28/04/2025 00:00,999120.5
29/04/2025 00:00,999610.0
30/04/2025 00:00,102.5
01/05/2025 00:00,590.0
"""
AMBIGUOUS_DATES = "Date,kWh\n04/01/2025,410\n04/02/2025,395\n04/03/2025,402\n"
THREE_DAYS = "Date,Energy (kWh)\n2025-04-13,410\n2025-04-14,395\n2025-04-15,402\n"


def table(header, rows):
    return "\n".join([header, *rows]) + "\n"


def clock(block):
    """The time at which a 15-minute block starts, counting from 0."""
    return f"{block // 4:02}:{block % 4 * 15:02}"


def settlement_week():
    """Each day exports 2 MWh in 48 blocks, and imports 0.125 MWh in the other 48."""
    rows = (
        f"2025-07-{day},{clock(block)},{block + 1},49.97,Plant,{2 if 24 <= block < 72 else -0.125},1.5,310.5,"
        for day in range(21, 28)
        for block in range(96)
    )
    return table('Date,Time,Block,Freq(Hz),Name,"Actual (MWH)","Schedule (MWH)","Rate (p/Kwh)",', rows)


def many_plants():
    header = "date,block," + ",".join(f"P{plant}-Injection,P{plant}-Schedule" for plant in range(60))
    cells = ",".join("," if plant % 2 else f"{plant}.5,7" for plant in range(60))
    return table(header, (f"2025-07-{day},{block},{cells}" for day in (28, 29) for block in range(1, 97)))


def declared_capacity():
    rows = [f"{block + 1},{clock(block)}-{clock(block + 1)},50,{100 + block % 2}" for block in range(96)]
    footer = [",Average,50,100.5", ",Maximum,50,101", ",MWHR,1200,2412", ",Declared Capacity (MW),,"]
    return table("Declared capacity,,,\n,,,\nTime Block,Time Desc,NORTH(0),SOUTH(1)", rows + footer)


def as_file(content):
    return BytesIO(content.encode() if isinstance(content, str) else content)


def readings(content, **options):
    return read(as_file(content), Options(**options))


def problems(content, **options):
    with pytest.raises(FileRefused) as refusal:
        readings(content, **options)
    return refusal.value.problems


def problem(content, **options):
    (only,) = problems(content, **options)
    return only


def proposal(content, **options):
    return propose(as_file(content), Options(**options))


def offered(question):
    return [(answer["option"], answer["value"]) for answer in question.answers]


def daily(header, *cells):
    return table(
        f"Date,{header}", [f"{date(2025, 4, 13) + timedelta(n)},{each}" for n, each in enumerate(cells)]
    )


def summary(result):
    return result.positive_mwh, result.negative_mwh, str(result.first_day), str(result.last_day)


def expect(positive, negative, first_day, last_day):
    return Decimal(positive), Decimal(negative), first_day, last_day


def days_of(result):
    return [(f"{span.first_day:%m-%d}", f"{span.last_day:%m-%d}") for span in result.spans]


def warned(result, words):
    return any(words in warning for warning in result.warnings)
