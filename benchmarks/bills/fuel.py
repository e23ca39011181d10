"""The figures of a made-up fuel invoice."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from benchmarks.bills.layout import PAISA, Content, Layout, between, digits


@dataclass(frozen=True)
class Sale:
    """What a layout may give. `times` turns its printed quantity into `unit`."""

    supplier: str
    usual: float
    rate: float
    unit: str
    places: int = 0
    times: str = "1"
    tax: str = "0.18"
    density: int = 832
    calorific: float = 4000
    calorific_places: int = 0
    calorific_unit: str = "kcal/kg"


def content(layout: Layout, random: Random) -> Content:
    sale = Sale(**layout.given)
    issued = date(2025, 4, 1) + timedelta(random.randrange(360))
    delivered = issued + timedelta(random.randint(1, 3))
    quantity = between(sale.usual * 0.8, sale.usual * 1.2, sale.places, random)
    tare = between(sale.usual * 0.3, sale.usual * 0.5, sale.places, random)
    rate = between(sale.rate * 0.9, sale.rate * 1.1, 2, random)
    amount = (quantity * rate).quantize(PAISA)
    tax = (amount * Decimal(sale.tax)).quantize(PAISA)
    density = between(sale.density - 8, sale.density + 8, 1, random)
    gcv = between(sale.calorific * 0.95, sale.calorific * 1.05, sale.calorific_places, random)
    ncv = (gcv * Decimal("0.94")).quantize(gcv)
    number = digits(layout.number, random)
    values: dict[str, object] = {
        "number": number,
        "supplier": sale.supplier,
        "issued": issued,
        "delivered": delivered,
        "ordered": issued - timedelta(random.randint(5, 30)),
        "due": issued + timedelta(30),
        "quantity": quantity,
        "tare": tare,
        "gross": quantity + tare,
        "rate": rate,
        "amount": amount,
        "tax": tax,
        "total": amount + tax,
        "density": density,
        "density_per_litre": density.scaleb(-3),
        "gcv": gcv,
        "ncv": ncv,
        "dried": (gcv * Decimal("1.09")).quantize(gcv),
    }
    times = Decimal(sale.times)
    expected = {
        "number": number,
        "date": (delivered if "{delivered" in layout.page else issued).isoformat(),
        "supplier": sale.supplier,
        "quantity": f"{quantity * times} {sale.unit}",
    }
    if "{density" in layout.page:
        expected["density"] = f"{density} kg/m3"
    for basis, value in (("gcv", gcv), ("ncv", ncv)):
        if f"{{{basis}}}" in layout.page:
            stated = Decimal(f"{value / times:.7g}") if sale.unit == "m3" else value
            expected |= {"calorific_value": f"{stated} {sale.calorific_unit}", "calorific_basis": basis}
    return Content(values, expected)
