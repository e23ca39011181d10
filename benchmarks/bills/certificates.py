"""The figures of a made-up calibration certificate."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from benchmarks.bills.layout import Content, Layout, digits

_LOADS = [(load, factor) for load in ("120", "100", "50", "10", "5") for factor in ("UPF", "0.5 lag")]


@dataclass(frozen=True)
class Calibration:
    """What a layout may give."""

    laboratory: str
    serial: str = "X#######"
    accuracy: str = "0.2"
    points: int = 6
    places: int = 2


@dataclass(frozen=True)
class Point:
    row: int
    load: str
    power_factor: str
    standard: Decimal
    error: Decimal
    adjusted: Decimal
    reactive: Decimal
    limit: str
    uncertainty: str

    @property
    def shown(self) -> Decimal:
        return (self.standard * (1 + self.error / 100)).quantize(self.standard)


def content(layout: Layout, random: Random) -> Content:
    test = Calibration(**layout.given)
    day = date(2025, 4, 1) + timedelta(random.randrange(360))
    most = int(Decimal(test.accuracy).scaleb(test.places))
    errors = [
        Decimal(size * random.choice((1, -1))).scaleb(-test.places)
        for size in random.sample(range(1, most), test.points)
    ]
    points = [
        Point(
            row,
            load,
            factor,
            Decimal(int(load) * 10).quantize(Decimal("0.0001")),
            error,
            (error / 4).quantize(error),
            (error * Decimal("-2.5")).quantize(error),
            f"±{Decimal(test.accuracy) * (1 if factor == 'UPF' else Decimal('1.5')):.2f}",
            f"±0.0{random.randint(21, 69)}",
        )
        for row, ((load, factor), error) in enumerate(zip(_LOADS, errors, strict=False), 1)
    ]
    number, serial, accreditation = (digits(each, random) for each in (layout.number, test.serial, "CC-####"))
    error = max(errors, key=abs)
    values: dict[str, object] = {
        "number": number,
        "laboratory": test.laboratory,
        "accreditation": accreditation,
        "serial": serial,
        "day": day,
        "received": day - timedelta(random.randint(1, 5)),
        "issued": day + timedelta(random.randint(1, 5)),
        "due": day + timedelta(364),
        "standard_day": day - timedelta(140),
        "standard_due": day + timedelta(224),
        "points": points,
        "error": error,
    }
    expected = {
        "number": number,
        "date": day.isoformat(),
        "serial_number": serial,
        "accuracy_class": f"{test.accuracy} %",
        "error": f"{error} %",
        "laboratory": test.laboratory + (f", {accreditation}" if "{accreditation" in layout.page else ""),
    }
    return Content(values, expected)
