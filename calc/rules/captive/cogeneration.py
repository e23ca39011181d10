"""The captive factor when the fuel that a boiler would have needed for the heat is taken off first."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product

from calc import checks, rulings
from calc.decimals import brief, percent
from calc.figures import Expression, Figure, derive, not_below_zero, total
from calc.parsing.refusals import each, gather
from calc.roles import Side
from calc.rules.captive.basis import Basis
from calc.rules.captive.boiler import Efficiencies, ReadEfficiencies
from calc.rules.captive.equation import Equation
from calc.rules.captive.fuel_mix import FuelOption
from calc.rules.fuels.bounds import Bounds
from calc.rules.plants import PlantRecord
from calc.rules.supply import Factors
from calc.topics import Topic
from phrases import _

Options = Mapping[PlantRecord, Sequence[FuelOption]]

_TOPIC = Topic.COGENERATION_FACTOR


def cogeneration(
    basis: Basis, read_efficiencies: ReadEfficiencies, fuel_options: Callable[[Basis], Options]
) -> Equation:
    field, records = basis.site.field["boiler_efficiency"], basis.records.values()
    efficiencies, options, _ = gather(
        lambda: read_efficiencies(field),
        lambda: fuel_options(basis),
        lambda: each(records, lambda record: _judge_heat(basis, record, read_efficiencies)),
    )
    used = [line.ncv for record in records for line in record.firing.lines]
    used += [value for choices in options.values() for option in choices for value in option.properties]
    return Equation(used, lambda bounds: _factors(basis, efficiencies, options, bounds))


def _judge_heat(basis: Basis, record: PlantRecord, read_efficiencies: ReadEfficiencies) -> None:
    if record.heat is None:
        return
    heat, energy = record.heat.value, record.firing.central_energy
    if heat > energy:
        raise record.field["heat_gj"].refusal(
            _(
                "The plant cannot make {heat} GJ of heat from {energy} GJ of fuel. Check the heat, the "
                "fuel and their units."
            ).format(heat=brief(heat), energy=brief(energy)),
            _TOPIC,
        )
    field = basis.site.field["boiler_efficiency"]
    efficiencies = read_efficiencies(field)
    for side in basis.sides:
        efficiency = efficiencies[side].value
        if heat / efficiency <= energy:
            continue
        excess = _(
            "a boiler of {efficiency} efficiency would need {needed} GJ of fuel for the heat, more "
            "than the {energy} GJ that the plant fired."
        ).format(efficiency=percent(efficiency), needed=brief(heat / efficiency), energy=brief(energy))
        if side is Side.PROJECT:
            advice = _("That would wipe out the project's emissions. Correct the efficiency or the heat.")
            raise field.refusal(record.field.sentence(excess) + " " + advice, _TOPIC)
        record.field["heat_gj"].flag(
            checks.HEAT_EXCEEDS_FUEL, excess + " " + _("This lowers the baseline."), _TOPIC
        )
        field.notes.rely_on(rulings.NEGATIVE_BRACKET)


def _factors(basis: Basis, efficiencies: Efficiencies, options: Options, bounds: Bounds) -> Iterator[Factors]:
    """One for each combination of the plants' options. Each plant's term is worked out once, and shared."""
    sides = basis.sides
    terms = {
        option: {side: _power_emissions(record, option, efficiencies[side], side, bounds) for side in sides}
        for record, choices in options.items()
        for option in choices
    }
    settled = [choices[0] for choices in options.values() if len(choices) == 1]
    subtotal = {side: [total(terms[option][side] for option in settled)] if settled else [] for side in sides}
    for picked in product(*(choices for choices in options.values() if len(choices) > 1)):
        tco2 = {side: total([*subtotal[side], *(terms[option][side] for option in picked)]) for side in sides}
        yield basis.factors(
            [*bounds.labels, *(option.label for option in picked)],
            {side: _site_factor(basis, tco2[side], side) for side in sides},
        )


def _power_emissions(
    record: PlantRecord, option: FuelOption, efficiency: Figure, side: Side, bounds: Bounds
) -> Figure:
    energy: Expression = record.firing.energy[bounds.ncv]
    if record.heat:
        energy = energy - record.heat / efficiency
    tco2 = energy * option.by_side[side].at(bounds)
    return derive(record.field.label(f"CO2 allocated to power, for {side}"), "CO2", tco2, "tCO2", _TOPIC)


def _site_factor(basis: Basis, tco2: Expression, side: Side) -> Figure:
    label = basis.site.field.label(f"captive emission factor for {side}")
    return derive(label, "EF_captive", not_below_zero(tco2 / basis.generated), "tCO2/MWh", _TOPIC)
