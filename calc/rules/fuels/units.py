"""The mass or volume in which a fuel is measured."""

from fractions import Fraction

from calc.figures import Expression, Figure, conversion
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.rules.fuels.topics import FuelTopics
from phrases import _

_UNITS = {"t": "tonnes", "kg": "kilograms", "kl": "kilolitres", "l": "litres", "m3": "cubic metres"}
_MAX_DENSITY = {"kl": "2", "m3": "2", "l": "0.002"}  # 2 t/m³, in tonnes per unit


def unit_as_stated(line: Field) -> str:
    """For wording alone, so that a faulty unit hides no other fault."""
    return next((unit for unit in _UNITS if unit == line["unit"].value), "the unit chosen")


def is_volume(line: Field) -> bool:
    return unit_as_stated(line) in _MAX_DENSITY


def tonnes_per_unit(line: Field, topics: FuelTopics) -> Expression:
    unit = _read_unit(line, topics)
    return _density(line, unit, topics) if unit in _MAX_DENSITY else conversion(unit, "t")


def tonnes_per_unit_if_known(line: Field, topics: FuelTopics) -> Fraction | None:
    if _read_unit(line, topics) in _MAX_DENSITY and not line["density"].given:
        return None
    return tonnes_per_unit(line, topics).value


def _read_unit(line: Field, topics: FuelTopics) -> str:
    return line["unit"].choice(_("the unit of the fuel's quantity"), _UNITS, topics.quantity)


def _density(line: Field, unit: str, topics: FuelTopics) -> Figure:
    return line["density"].figure(
        Measure(
            "density",
            "density",
            f"t/{unit}",
            topics.density,
            limits=("0", _MAX_DENSITY[unit]),
            advice=_("Diesel at 0.83 kg per litre is 0.83 t/kl, or 0.00083 t/l."),
            may_be_zero=False,
        )
    )
