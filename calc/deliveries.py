"""From a fuel invoice's own figures to those that the methodologies ask for, step by step.

The kilocalorie, the allowances between gross and net, and diesel's density are CEA's.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypedDict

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
DEFAULT_DENSITY = _("CEA's default for diesel")
# Snapshots store these codes, and the names of their figures.
STEP_WORDS = {
    "restated": _("{given} {given_unit} = {amount} {unit}"),
    "at_density": _("{given} {given_unit} at {density} kg/m³ = {amount} {unit}"),
    "at_default_density": _(
        "{given} {given_unit} at {density} kg/m³, CEA's figure for diesel, = {amount} {unit}"
    ),
    "in_gj": _("{basis} {given} {given_unit} × {factor} kJ/kcal = {amount} {unit}"),
    "net_of_imported_coal": _("NCV = GCV {gross} ÷ {divisor} (imported coal) = {net} {unit}"),
    "net_of_indian_coal": _("NCV = GCV {gross} ÷ {divisor} (Indian coal) = {net} {unit}"),
    "net_of_gas": _("NCV = GCV {gross} ÷ {divisor} (gas) = {net} {unit}"),
    "net_of_oil": _("NCV = GCV {gross} ÷ {divisor} (oils) = {net} {unit}"),
    "energy": _("{amount} {unit} × {net} {net_unit} = {energy} GJ"),
    "default_density": _("No density stated: {density} kg/m³, CEA's default for diesel"),
    "needs_density": _("Enter the density. It takes one to turn {given_unit} into {unit}."),
    "needs_net_value": _("CEA gives no step from gross to net for this fuel. Enter its net value (NCV)."),
    "far_from_ipcc": _(
        "This comes to {per_tonne} GJ per tonne, far from IPCC's {lower} to {upper}. Check the figure and "
        "its unit."
    ),
}


class ConversionStep(TypedDict):
    """One step of a conversion, or the one at which it fails."""

    code: str
    figures: dict[str, str]  # numbers and units


def step(code: str, **figures: Fraction | str) -> ConversionStep:
    texts = {name: written(each) if isinstance(each, str) else brief(each) for name, each in figures.items()}
    return ConversionStep(code=code, figures=texts)


def in_words(step: ConversionStep) -> str:
    return STEP_WORDS[step["code"]].format_map(step["figures"])


class Unconvertible(Exception):
    def __init__(self, field: str, step: ConversionStep) -> None:
        self.field, self.step, self.message = field, step, in_words(step)
        super().__init__(self.message)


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
    steps: list[ConversionStep] = field(default_factory=list)


def written(unit: str) -> str:
    return unit.replace("3", "³")


def gross_allowance(fuel: str, *, is_imported: bool) -> tuple[Fraction, str] | None:
    """δ, where NCV = GCV ÷ (1 + δ), and the code of the fuels that it is for."""
    if fuel in COALS:
        return (Fraction("0.05"), "imported_coal") if is_imported else (Fraction("0.036"), "indian_coal")
    if fuel == "natural_gas":
        return Fraction("0.1"), "gas"
    return (Fraction("0.05"), "oil") if fuel in FUELS and FUELS[fuel].state == "liquid" else None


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
        raise Unconvertible("density", step("needs_density", given_unit=invoice.unit, unit=unit))
    code, figures = "restated", dict[str, Fraction | str](given=invoice.quantity, given_unit=invoice.unit)
    if converted.density and (unit in MASSES) != (invoice.unit in MASSES):
        code, figures["density"] = (
            "at_density" if invoice.density else "at_default_density",
            converted.density,
        )
    restated = step(code, **figures, amount=amount, unit=unit)
    if unit != invoice.unit and restated not in converted.steps:
        converted.steps.append(restated)
    return amount


def _net_value(invoice: Invoice, value: Fraction, fuel: str, steps: list[ConversionStep]) -> Fraction:
    in_gj, per = CALORIFIC_UNITS[invoice.calorific_unit]
    stated, unit = value * in_gj, f"GJ/{per}"
    if in_gj != 1:
        given = {"basis": "GCV" if invoice.is_gross else "NCV", "given_unit": invoice.calorific_unit}
        steps.append(step("in_gj", **given, given=value, factor=KJ_PER_KCAL, amount=stated, unit=unit))
    if not invoice.is_gross:
        return stated
    allowance = gross_allowance(fuel, is_imported=invoice.is_imported)
    if allowance is None:
        raise Unconvertible("basis", step("needs_net_value"))
    delta, kind = allowance
    net = stated / (1 + delta)
    steps.append(step(f"net_of_{kind}", gross=stated, divisor=1 + delta, net=net, unit=unit))
    return net


def _hold_to_ipcc(invoice: Invoice, converted: Converted, fuel: str) -> None:
    tonnes = _in_unit(invoice, converted.density, "t")
    if fuel not in FUELS or not tonnes or converted.energy is None:
        return
    per_tonne, ipcc = converted.energy / tonnes, FUELS[fuel].ncv
    lower, upper = ipcc[Bound.LOWER], ipcc[Bound.UPPER]
    if not lower / _SLIP <= per_tonne <= upper * _SLIP:
        fault = step("far_from_ipcc", per_tonne=per_tonne, lower=lower, upper=upper)
        raise Unconvertible("calorific_value", fault)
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
            step("energy", amount=amount, unit=per, net=net, net_unit=f"GJ/{per}", energy=converted.energy)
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
