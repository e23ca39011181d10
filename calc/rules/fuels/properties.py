"""A fuel's net calorific value and CO2 factor: entered, or taken from IPCC."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from calc import checks
from calc.decimals import brief
from calc.figures import Figure, FigureOrigin, derive
from calc.ipcc import FUELS, Bound, Fuel
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import gather
from calc.rules.fuels.kinds import OTHER_FOSSIL, listed_fuel, read_fuel
from calc.rules.fuels.topics import IN_THE_RULEBOOK, FuelTopics
from calc.rules.fuels.units import tonnes_per_unit, tonnes_per_unit_if_known, unit_as_stated
from calc.topics import Topic
from phrases import _

IPCC = "ipcc"

_NCV_SLIP = 3  # an NCV this many times outside IPCC's range is a slip of unit
_BOUND_NAMES = {Bound.LOWER: "lower bound", Bound.CENTRAL: "central value", Bound.UPPER: "upper bound"}
FUEL_EF = Measure(
    _("CO2 emission factor"),
    "EF_CO2",
    "tCO2/GJ",
    Topic.FUEL_EF,
    limits=("0.02", "0.5"),
    advice=_("Divide a figure in kg per TJ by 1,000,000, and one in tonnes per TJ by 1,000."),
)


@dataclass(frozen=True, eq=False)
class FuelProperty:
    """A value at each IPCC bound. One that was entered has no `ipcc_fuel`, and is the same at all."""

    field: Field
    topic: Topic  # which property it is, whichever text its figures cite
    at: Mapping[Bound, Figure]
    ipcc_fuel: Fuel | None = None


def read_ef(line: Field, topics: FuelTopics = IN_THE_RULEBOOK) -> FuelProperty:
    field, measure = line["ef"], _ef(topics.ef)
    if field.value == IPCC:
        fuel = _ipcc_fuel(line, field, topics.ef, topics)
        return FuelProperty(field, FUEL_EF.topic, _ipcc_figures(field, measure, fuel.ef), fuel)
    ef = field.figure(measure)
    if listed := listed_fuel(line):
        _check_ipcc_range(field, measure, ef.value, listed.ef)
    return FuelProperty(field, FUEL_EF.topic, dict.fromkeys(Bound, ef))


def read_ncv(line: Field, topics: FuelTopics = IN_THE_RULEBOOK) -> FuelProperty:
    """In GJ per unit of the line's quantity."""
    field = line["ncv"]
    if field.value == IPCC:
        return _ipcc_ncv(line, topics)
    ncv, tonnes = gather(
        lambda: field.figure(_ncv(unit_as_stated(line), topics.ncv)),
        lambda: tonnes_per_unit_if_known(line, topics),
    )
    if (listed := listed_fuel(line)) and tonnes is not None:
        _judge_ncv(field, ncv.value / tonnes, listed, topics.ncv)
    return FuelProperty(field, Topic.FUEL_NCV, dict.fromkeys(Bound, ncv))


def read_oxidation(fuel: Field, topic: Topic) -> Figure:
    measure = Measure(
        _("oxidation factor"), "OXID", FRACTION, topic, ("0", "1"), advice=_("Enter 99% as 0.99.")
    )
    return fuel["oxidation"].figure(measure)


@cache
def _ef(topic: Topic) -> Measure:
    return replace(FUEL_EF, topic=topic)


def _ncv(unit: str, topic: Topic) -> Measure:
    return Measure(_("net calorific value"), "NCV", f"GJ/{unit}", topic, may_be_zero=False)


def _ipcc_ncv(line: Field, topics: FuelTopics) -> FuelProperty:
    field, topic, unit = line["ncv"], topics.ncv, unit_as_stated(line)
    fuel, tonnes = gather(
        lambda: _ipcc_fuel(line, field, topic, topics), lambda: tonnes_per_unit(line, topics)
    )
    at = _ipcc_figures(field, _ncv("t", topic), fuel.ncv)
    if unit != "t":
        label = line.label(f"net calorific value per {unit}")
        at = {bound: derive(label, f"NCV_{unit}", at[bound] * tonnes, f"GJ/{unit}", topic) for bound in Bound}
    return FuelProperty(field, Topic.FUEL_NCV, at, fuel)


def _ipcc_fuel(line: Field, field: Field, topic: Topic, topics: FuelTopics) -> Fuel:
    fuel = read_fuel(line, topics)
    if fuel == OTHER_FOSSIL:
        raise field.refusal(
            _("IPCC has no value for this fuel. Enter the supplier's, or a measured one."), topic
        )
    return FUELS[fuel]


def _ipcc_figures(field: Field, measure: Measure, values: Mapping[Bound, Fraction]) -> dict[Bound, Figure]:
    def figure(bound: Bound) -> Figure:
        label = field.label(f"{measure.name}, IPCC {_BOUND_NAMES[bound]}")
        return Figure(values[bound], label, measure.symbol, measure.unit, measure.topic, FigureOrigin.IPCC)

    return {bound: figure(bound) for bound in Bound}


def _judge_ncv(field: Field, per_tonne: Fraction, fuel: Fuel, topic: Topic) -> None:
    lower, upper = fuel.ncv[Bound.LOWER], fuel.ncv[Bound.UPPER]
    if not lower / _NCV_SLIP <= per_tonne <= upper * _NCV_SLIP:
        raise field.refusal(
            _(
                "This comes to {per_tonne} GJ per tonne, far from IPCC's {lower} to {upper} for {fuel}. "
                "Enter it in GJ per unit of the quantity, not in kcal or MJ."
            ).format(per_tonne=brief(per_tonne), lower=brief(lower), upper=brief(upper), fuel=fuel.name),
            topic,
        )
    _check_ipcc_range(field, _ncv("t", topic), per_tonne, fuel.ncv)


def _check_ipcc_range(
    field: Field, measure: Measure, value: Fraction, ipcc: Mapping[Bound, Fraction]
) -> None:
    lower, upper = ipcc[Bound.LOWER], ipcc[Bound.UPPER]
    if not lower <= value <= upper:
        field.flag(
            checks.OUTSIDE_IPCC_RANGE,
            _(
                "the {measure}, {value} {unit}, is outside IPCC's range of {lower} to {upper}. Have the "
                "laboratory justify it, or measure it again."
            ).format(
                measure=measure.name,
                value=brief(value),
                unit=measure.unit,
                lower=brief(lower),
                upper=brief(upper),
            ),
            measure.topic,
        )
