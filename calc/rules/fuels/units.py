"""The mass or volume in which a fuel is measured."""

from fractions import Fraction

from calc.figures import Expression, Figure
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.topics import Topic
from phrases import _

_UNITS = {"t": "tonnes", "kg": "kilograms", "kl": "kilolitres", "l": "litres", "m3": "cubic metres"}
_TONNES_PER_MASS_UNIT = {"t": Fraction(1), "kg": Fraction(1, 1000)}
_MAX_DENSITY = {"kl": "2", "m3": "2", "l": "0.002"}  # 2 t/m³, in tonnes per unit


def unit_as_stated(line: Field) -> str:
    """For wording alone, so that a faulty unit hides no other fault."""
    return next((unit for unit in _UNITS if unit == line["unit"].value), "the unit chosen")


def tonnes_per_unit(line: Field) -> Expression:
    unit = _read_unit(line)
    return _density(line, unit) if unit in _MAX_DENSITY else Expression(_TONNES_PER_MASS_UNIT[unit])


def tonnes_per_unit_if_known(line: Field) -> Fraction | None:
    if _read_unit(line) in _MAX_DENSITY and not line["density"].given:
        return None
    return tonnes_per_unit(line).value


def _read_unit(line: Field) -> str:
    return line["unit"].choice(_("the unit of the fuel's quantity"), _UNITS, Topic.FUEL_QUANTITY)


def _density(line: Field, unit: str) -> Figure:
    return line["density"].figure(
        Measure(
            "density",
            "density",
            f"t/{unit}",
            Topic.FUEL_QUANTITY,
            limits=("0", _MAX_DENSITY[unit]),
            advice=_("Diesel at 0.83 kg per litre is 0.83 t/kl, or 0.00083 t/l."),
            may_be_zero=False,
        )
    )
