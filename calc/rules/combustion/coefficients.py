"""The CO2 from one unit of a fuel: from its carbon (option A), or from its energy (option B)."""

from fractions import Fraction

from calc import checks
from calc.decimals import brief, show, trim
from calc.figures import Expression, Figure, constant, derive
from calc.ipcc import Bound
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import gather
from calc.rules.combustion import citations
from calc.rules.combustion.citations import FUEL
from calc.rules.fuels.bounds import note_if_unconfirmed
from calc.rules.fuels.kinds import listed_fuel
from calc.rules.fuels.properties import read_ef, read_ncv
from calc.rules.fuels.units import is_volume, tonnes_per_unit, unit_as_stated
from calc.topics import Topic
from phrases import _

_CO2, _CARBON = constant(44, "tCO2"), constant(12, "tC")
_CARBON_FRACTION = Measure(
    _("mass fraction of carbon"),
    "w_C",
    "tC/t",
    citations.CARBON_FRACTION,
    limits=("0", "1"),
    advice=_("Enter 85% as 0.85."),
    may_be_zero=False,
)


def read_coefficient(line: Field, bound: Bound) -> Figure:
    """`bound` is for the values that are taken from IPCC."""
    if not line["carbon_fraction"].given:
        return _by_energy(line, bound)
    if line["ncv"].given or line["ef"].given:
        message = _(
            "Give either the fuel's carbon fraction (option A), or its calorific value and CO2 factor "
            "(option B), not both. The tool prefers option A."
        )
        raise line["carbon_fraction"].refusal(message, citations.OPTIONS)
    return _by_carbon(line)


def _coefficient(line: Field, definition: Expression, topic: Topic) -> Figure:
    unit = f"tCO2/{unit_as_stated(line)}"
    return derive(line.label("CO2 emission coefficient"), "COEF", definition, unit, topic)


def _by_energy(line: Field, bound: Bound) -> Figure:
    ncv, ef = gather(lambda: read_ncv(line, FUEL), lambda: read_ef(line, FUEL))
    note_if_unconfirmed(ef)
    return _coefficient(line, ncv.at[bound] * ef.at[bound], citations.BY_ENERGY)


def _by_carbon(line: Field) -> Figure:
    fraction, tonnes = gather(
        lambda: line["carbon_fraction"].figure(_CARBON_FRACTION), lambda: tonnes_per_unit(line, FUEL)
    )
    _check_ipcc_range(line, fraction.value)
    carbon = fraction if unit_as_stated(line) == "t" else fraction * tonnes
    topic = citations.CARBON_BY_VOLUME if is_volume(line) else citations.CARBON_BY_MASS
    return _coefficient(line, carbon * _CO2 / _CARBON, topic)


def _check_ipcc_range(line: Field, fraction: Fraction) -> None:
    """IPCC lists no carbon by mass, so the range is that of its NCV × its CO2 factor."""
    if (fuel := listed_fuel(line)) is None:
        return
    lower, upper = (
        min(fuel.ncv[bound] * fuel.ef[bound] * _CARBON.value / _CO2.value, Fraction(1))
        for bound in (Bound.LOWER, Bound.UPPER)
    )
    if not lower <= fraction <= upper:
        message = _(
            "the mass fraction of carbon, {value}, is outside the range of {lower} to {upper} that IPCC's "
            "values give. Have the laboratory justify it, or measure it again."
        ).format(value=brief(fraction), lower=trim(show(lower, 4)), upper=trim(show(upper, 4)))
        line["carbon_fraction"].flag(checks.OUTSIDE_IPCC_RANGE, message, citations.CARBON_FRACTION)
