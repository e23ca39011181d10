"""From a fuel invoice's own figures to those that the methodologies ask for, with each step in words.

The kilocalorie, the allowances between gross and net, and diesel's density are CEA's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from calc.decimals import brief
from calc.ipcc import FUELS, Bound
from phrases import _

KJ_PER_KCAL = Fraction("4.1868")
DIESEL, DIESEL_DENSITY = "gas_diesel_oil", Fraction(830)
COALS = ("anthracite", "coking_coal", "other_bituminous_coal", "sub_bituminous_coal", "lignite")
# Each unit in tonnes, or in cubic metres.
MASSES = {"t": Fraction(1), "kg": Fraction(1, 1000)}
VOLUMES = {"kl": Fraction(1), "m3": Fraction(1), "l": Fraction(1, 1000)}
# Each calorific unit in GJ, and the unit of fuel that those GJ are for.
CALORIFIC_UNITS = {
    "kcal/kg": (KJ_PER_KCAL / 1000, "t"),
    "GJ/t": (Fraction(1), "t"),
    "kcal/l": (KJ_PER_KCAL / 1000, "kl"),
    "GJ/kl": (Fraction(1), "kl"),
    "kcal/m3": (KJ_PER_KCAL / 1_000_000, "m3"),
    "GJ/m3": (Fraction(1), "m3"),
}
# An NCV this many times outside IPCC's range is a slip of unit.
_SLIP = 3


class Unconvertible(Exception):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field, self.message = field, message


@dataclass(frozen=True)
class Invoice:
    quantity: Fraction
    unit: str
    density: Fraction | None = None  # kg/m³
    calorific_value: Fraction | None = None
    calorific_unit: str = ""
    is_gross: bool = False
    is_imported: bool = False
    ef: Fraction | None = None  # tCO2/GJ


@dataclass
class Converted:
    """A delivery in the unit in which the plant records that fuel."""

    quantity: Fraction = Fraction(0)
    energy: Fraction | None = None  # GJ, net
    ef: Fraction | None = None
    density: Fraction | None = None
    is_outside_ipcc_range: bool = False
    steps: list[str] = field(default_factory=list)


def written(unit: str) -> str:
    return unit.replace("3", "³")


def gross_allowance(fuel: str, *, is_imported: bool) -> tuple[Fraction, str] | None:
    """δ, where NCV = GCV ÷ (1 + δ), and the fuels that it is for."""
    if fuel in COALS:
        return (Fraction("0.05"), "imported coal") if is_imported else (Fraction("0.036"), "Indian coal")
    if fuel == "natural_gas":
        return Fraction("0.1"), "gas"
    return (Fraction("0.05"), "oils") if fuel in FUELS and FUELS[fuel].state == "liquid" else None


def _in_unit(invoice: Invoice, density: Fraction | None, unit: str) -> Fraction | None:
    """None where that takes a density, and there is none."""
    for sizes in (MASSES, VOLUMES):
        if invoice.unit in sizes and unit in sizes:
            return invoice.quantity * sizes[invoice.unit] / sizes[unit]
    if density is None:
        return None
    if unit in MASSES:
        return invoice.quantity * VOLUMES[invoice.unit] * density / 1000 / MASSES[unit]
    return invoice.quantity * MASSES[invoice.unit] * 1000 / density / VOLUMES[unit]


def _restated(invoice: Invoice, converted: Converted, unit: str) -> Fraction:
    amount = _in_unit(invoice, converted.density, unit)
    if amount is None:
        message = _("Enter the density. It takes one to turn {given} into {wanted}.").format(
            given=written(invoice.unit), wanted=written(unit)
        )
        raise Unconvertible("density", message)
    step = f"{brief(invoice.quantity)} {written(invoice.unit)}"
    if converted.density and (unit in MASSES) != (invoice.unit in MASSES):
        usual = "" if invoice.density else ", CEA's figure for diesel,"
        step += f" at {brief(converted.density)} kg/m³{usual}"
    step += f" = {brief(amount)} {written(unit)}"
    if unit != invoice.unit and step not in converted.steps:
        converted.steps.append(step)
    return amount


def _net_value(invoice: Invoice, value: Fraction, fuel: str, steps: list[str]) -> Fraction:
    in_gj, per = CALORIFIC_UNITS[invoice.calorific_unit]
    name, unit = "GCV" if invoice.is_gross else "NCV", f"GJ/{written(per)}"
    if in_gj != 1:
        stated = f"{name} {brief(value)} {written(invoice.calorific_unit)}"
        steps.append(f"{stated} × {brief(KJ_PER_KCAL)} kJ/kcal = {brief(value * in_gj)} {unit}")
    if not invoice.is_gross:
        return value * in_gj
    allowance = gross_allowance(fuel, is_imported=invoice.is_imported)
    if allowance is None:
        message = _("CEA gives no step from gross to net for this fuel. Enter its net value (NCV).")
        raise Unconvertible("basis", message)
    delta, kind = allowance
    net = value * in_gj / (1 + delta)
    steps.append(f"NCV = GCV {brief(value * in_gj)} ÷ {brief(1 + delta)} ({kind}) = {brief(net)} {unit}")
    return net


def _hold_to_ipcc(invoice: Invoice, converted: Converted, fuel: str) -> None:
    tonnes = _in_unit(invoice, converted.density, "t")
    if fuel not in FUELS or not tonnes or converted.energy is None:
        return
    per_tonne, ipcc = converted.energy / tonnes, FUELS[fuel].ncv
    lower, upper = ipcc[Bound.LOWER], ipcc[Bound.UPPER]
    if not lower / _SLIP <= per_tonne <= upper * _SLIP:
        raise Unconvertible(
            "calorific_value",
            _(
                "This comes to {per_tonne} GJ per tonne, far from IPCC's {lower} to {upper}. Check the "
                "figure and its unit."
            ).format(per_tonne=brief(per_tonne), lower=brief(lower), upper=brief(upper)),
        )
    converted.is_outside_ipcc_range = not lower <= per_tonne <= upper


def convert(invoice: Invoice, fuel: str, unit: str) -> Converted:
    converted = Converted(
        ef=invoice.ef, density=invoice.density or (DIESEL_DENSITY if fuel == DIESEL else None)
    )
    converted.quantity = _restated(invoice, converted, unit)
    if invoice.calorific_value is not None:
        per = CALORIFIC_UNITS[invoice.calorific_unit][1]
        amount = _restated(invoice, converted, per)
        net = _net_value(invoice, invoice.calorific_value, fuel, converted.steps)
        converted.energy = amount * net
        converted.steps.append(
            f"{brief(amount)} {written(per)} × {brief(net)} GJ/{written(per)} = {brief(converted.energy)} GJ"
        )
        _hold_to_ipcc(invoice, converted, fuel)
    return converted


def _mean(pairs: Sequence[tuple[Fraction | None, Fraction | None]]) -> Fraction | None:
    """Of values, each with its weight. None unless every delivery has both."""
    known = [(value, weight) for value, weight in pairs if value is not None and weight]
    if not known or len(known) < len(pairs):
        return None
    return sum(value * weight for value, weight in known) / Fraction(sum(weight for _, weight in known))


def averages(deliveries: Sequence[Converted]) -> dict[str, Fraction | None]:
    """NCV and density are weighted by quantity, and the CO2 factor by energy."""
    return {
        "ncv": _mean([(None if d.energy is None else d.energy / d.quantity, d.quantity) for d in deliveries]),
        "density": _mean([(d.density, d.quantity) for d in deliveries]),
        "ef": _mean([(d.ef, d.energy) for d in deliveries]),
    }
