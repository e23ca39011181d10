"""The figures of a made-up electricity bill."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from dateutil.relativedelta import relativedelta

from benchmarks.bills.layout import PAISA, Content, Layout, between, digits


@dataclass(frozen=True)
class Register:
    past: Decimal
    advance: Decimal
    factor: Decimal
    dial: int  # kWh in one of the dial's units

    @property
    def present(self) -> Decimal:
        return self.past + self.advance

    @property
    def kwh(self) -> Decimal:
        return (self.advance * self.factor * self.dial).normalize() + 0

    @property
    def mwh(self) -> Decimal:
        return self.kwh.scaleb(-3)

    @property
    def mu(self) -> Decimal:
        return self.kwh.scaleb(-6)


@dataclass(frozen=True)
class Month:
    month: date
    kwh: Decimal
    kvah: Decimal
    amount: Decimal


@dataclass(frozen=True)
class Meter:
    """What a layout may give: a usual month's kWh each way, and how its meter counts."""

    exports: int = 900_000
    imports: int = 6_000
    factor: str = "1000"
    places: int = 2
    dial: int = 1
    zones: int = 4
    starts: int = 1  # the day of the month


def content(layout: Layout, random: Random) -> Content:
    meter = Meter(**layout.given)
    first = date(2025, 4, meter.starts) + relativedelta(months=random.randrange(12))
    after = first + relativedelta(months=1)
    last, issued = after - timedelta(1), after + timedelta(random.randint(1, 6))
    number = digits(layout.number, random)
    registers = _registers("export", meter.exports, meter, random)
    registers |= _registers("import", meter.imports, meter, random)
    net = abs(registers["export"].kwh - registers["import"].kwh)
    usual = max(meter.exports if "{export" in layout.page else 0, meter.imports)
    values: dict[str, object] = {
        **registers,
        "number": number,
        "first": first,
        "last": last,
        "before": first - timedelta(1),
        "after": after,
        "issued": issued,
        "due": issued + timedelta(15),
        "paid": first + timedelta(random.randint(8, 18)),
        "connected": first - timedelta(random.randint(700, 4000)),
        "days": (after - first).days,
        "net": net,
        "net_mwh": net.scaleb(-3),
        "net_mu": net.scaleb(-6),
        "consumer": digits("1###########", random),
        "meter": digits("X#######", random),
        "check_meter": digits("X#######", random),
        "demand": between(meter.imports // 500 + 1, meter.imports // 350 + 2, 1, random),
        "history": [_month(first, back, usual, random) for back in range(1, 7)],
    }
    expected = {
        f"{way}_mwh": str(registers[way].mwh) for way in ("export", "import") if f"{{{way}" in layout.page
    }
    if "{number" in layout.page:
        expected["number"] = number
    if "{first" in layout.page or "{last" in layout.page:
        expected |= {"first_day": first.isoformat(), "last_day": last.isoformat()}
    return Content(values, expected)


def _registers(way: str, usual: int, meter: Meter, random: Random) -> dict[str, Register]:
    """Such as `import`, its zones from `import1`, and `import_check`, `import_kvah` and `import1_kvah`."""
    factor = Decimal(meter.factor)
    share = usual / float(factor) / meter.dial / meter.zones
    zones = [
        Register(
            between(share * 8, share * 60, meter.places, random),
            between(share * 0.5, share * 1.5, meter.places, random),
            factor,
            meter.dial,
        )
        for _ in range(meter.zones)
    ]
    past, advance = sum(zone.past for zone in zones), sum(zone.advance for zone in zones)
    named = {way: Register(Decimal(past), Decimal(advance), factor, meter.dial)}
    named |= {f"{way}{n}": zone for n, zone in enumerate(zones, 1)}
    for suffix, low, high in (("check", 1.001, 1.003), ("kvah", 1.01, 1.06), ("kvarh", 0.15, 0.35)):
        ratio = between(low, high, 4, random)
        for name in (way, *(f"{way}{n}" for n in range(1, meter.zones + 1))):
            main = named[name]
            figures = ((figure * ratio).quantize(figure) for figure in (main.past, main.advance))
            named[f"{name}_{suffix}"] = Register(next(figures), next(figures), factor, meter.dial)
    return named


def _month(first: date, back: int, usual: int, random: Random) -> Month:
    kwh = between(usual * 0.7, usual * 1.3, 0, random)
    amount = (kwh * between(6, 9, 3, random)).quantize(PAISA)
    return Month(first - relativedelta(months=back), kwh, (kwh * Decimal("1.03")).quantize(kwh), amount)
