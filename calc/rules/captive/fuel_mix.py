"""Which CO2 factor each plant takes when heat is allocated."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from calc import rulings
from calc.decimals import percent
from calc.ipcc import Bound
from calc.notes import Decision
from calc.parsing.refusals import each, gather
from calc.roles import Side
from calc.rules.captive.basis import Basis
from calc.rules.captive.fuel_factors import (
    FuelFactor,
    fired_before_project,
    highest_factor,
    lowest_factor,
    mean_factor,
)
from calc.rules.fuels.properties import FuelProperty
from calc.rules.plants import Plant, PlantRecord
from calc.rules.sources import Trend
from calc.topics import Topic
from phrases import _

MAX_STARTUP_PERCENT = 3
MAX_PLANTS_COMPARED = 8  # each one doubles the candidates

_MIXES = {
    "extremes": "the lowest or highest fuel",
    "average": "the period's average",
    "conservative_average": "the more conservative of two averages",
}


@dataclass(frozen=True, eq=False)
class FuelOption:
    """One factor that a plant may take. It needs a label only if the plant has another."""

    by_side: Mapping[Side, FuelFactor]
    label: str = ""

    @property
    def properties(self) -> list[FuelProperty]:
        return [used for factor in self.by_side.values() for used in factor.properties]


def fuel_options(basis: Basis) -> dict[PlantRecord, list[FuelOption]]:
    """The options of each plant that fired fuel in the period. The others add nothing to the factor."""
    records = [record for plant in basis.records for record in (plant.current, plant.history)]
    _, mixed = gather(lambda: each(records, _limit_startup_fuel), lambda: _mixed_fuel_options(basis))
    # By name, so that the order of the list cannot settle a tie.
    return {
        record: mixed.get(plant) or _single_fuel(record)
        for plant, record in sorted(basis.records.items(), key=lambda pair: pair[0].name)
        if record.firing.lines
    }


def period_means(basis: Basis) -> dict[PlantRecord, list[FuelOption]]:
    """Where a methodology has no fuel mix options: each plant's mean over all its lines."""
    fired = (record for record in basis.records.values() if record.firing.lines)
    return {record: [_for_both_sides(mean_factor(record.firing))] for record in fired}


def _limit_startup_fuel(record: PlantRecord) -> None:
    startup = sum(line.energy[Bound.CENTRAL].value for line in record.firing.lines if line.is_startup)
    if not startup:
        return
    share = startup / record.firing.central_energy
    if share * 100 > MAX_STARTUP_PERCENT:
        raise record.field["fuels"].refusal(
            _(
                "Start-up fuel is {share} of this plant's fuel energy, and may be at most {most}%. List "
                "it as an ordinary fuel."
            ).format(share=percent(share), most=MAX_STARTUP_PERCENT),
            Topic.STARTUP_FUEL,
        )
    record.field.notes.rely_on(rulings.STARTUP_LIMIT)


def _single_fuel(record: PlantRecord) -> list[FuelOption]:
    (fired,) = record.firing.types.values()
    return [_for_both_sides(mean_factor(fired))]


def _for_both_sides(factor: FuelFactor, label: str = "") -> FuelOption:
    return FuelOption(dict.fromkeys(Side, factor), label)


def _has_used_several_fuels(plant: Plant) -> bool:
    current, history, earlier = gather(
        lambda: plant.current.firing, lambda: plant.history.firing, lambda: plant.earlier_fuels
    )
    return len({*current.types, *history.types, *(fuel.fuel for fuel in earlier)}) > 1


def _mixed_fuel_options(basis: Basis) -> dict[Plant, list[FuelOption]]:
    several = each(basis.records, _has_used_several_fuels)
    plants = [
        plant
        for (plant, record), is_mixed in zip(basis.records.items(), several, strict=True)
        if is_mixed and record.firing.lines
    ]
    if not plants:
        return {}
    what = _("the CO2 factor for plants that have used more than one fuel")
    mix = basis.site.field["fuel_mix"].choice(what, _MIXES, Topic.FUEL_MIX)
    rule = {"extremes": _extremes, "average": _average, "conservative_average": _conservative_average}[mix]
    return dict(zip(plants, rule(basis, plants), strict=True))


def _extremes(basis: Basis, plants: Sequence[Plant]) -> list[list[FuelOption]]:
    extreme_for = _choose_extremes(basis)

    def options(plant: Plant) -> list[FuelOption]:
        factors = {extreme: extreme(plant) for extreme in {extreme_for[side] for side in basis.sides}}
        return [FuelOption({side: factors[extreme_for[side]] for side in basis.sides})]

    return each(plants, options)


def _choose_extremes(basis: Basis) -> Mapping[Side, Callable[[Plant], FuelFactor]]:
    field, balance = basis.site.field["fuel_mix"], basis.site.load.balance
    trend, reason = balance.trend, f"At this site, {balance}."
    if basis.is_history:
        trend, reason = Trend.FALLING, "No plant generated in this period."
        field.notes.rely_on(rulings.EXTREMES_IDLE)
    elif trend is Trend.LEVEL:
        field.notes.rely_on(rulings.EXTREMES_TIE)
    chosen = {
        Trend.RISING: "The highest since the project began, for every role",
        Trend.FALLING: "The lowest before the project, for every role",
        Trend.LEVEL: "The lowest for the baseline, and the highest for project and leakage",
    }[trend]
    title = field.label("highest or lowest fuel factor")
    field.notes.record(Decision("fuel_extreme", field.path, title, chosen, reason, Topic.FUEL_EXTREMES))
    return {
        Side.BASELINE: highest_factor if trend is Trend.RISING else lowest_factor,
        Side.PROJECT: lowest_factor if trend is Trend.FALLING else highest_factor,
    }


def _average(basis: Basis, plants: Sequence[Plant]) -> list[list[FuelOption]]:
    field = basis.site.field["fuel_mix_justification"]
    if not field.text().strip():
        message = _("Explain why the fuel mix is outside the project's control, or choose another option.")
        raise field.refusal(message, Topic.FUEL_AVERAGE)
    return [[_for_both_sides(mean_factor(basis.records[plant].firing))] for plant in plants]


def _conservative_average(basis: Basis, plants: Sequence[Plant]) -> list[list[FuelOption]]:
    topic = Topic.FUEL_CONSERVATIVE_AVERAGE

    def limit_plants() -> None:
        if len(plants) > MAX_PLANTS_COMPARED:
            raise basis.site.field["fuel_mix"].refusal(
                _(
                    "Two averages can be compared for at most {most} plants at one site, and {plants} "
                    "here have used more than one fuel. Choose another option."
                ).format(most=MAX_PLANTS_COMPARED, plants=len(plants)),
                topic,
            )

    def options(plant: Plant) -> list[FuelOption]:
        periods = {"before the project": fired_before_project(plant, topic)}
        if not basis.is_history:
            periods["of this period"] = plant.current.firing
        return [
            _for_both_sides(mean_factor(firing), f"{plant.name} on its fuel mix {when}")
            for when, firing in periods.items()
        ]

    return gather(limit_plants, lambda: each(plants, options))[1]
