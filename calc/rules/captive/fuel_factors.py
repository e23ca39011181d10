"""The ways of giving a plant one CO2 factor for all its fuel."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from calc.figures import Figure, derive, highest, lowest
from calc.rules.fuels.bounds import Bounds
from calc.rules.fuels.lines import Firing
from calc.rules.fuels.properties import FuelProperty
from calc.rules.plants import Plant
from calc.topics import Topic
from phrases import _


@dataclass(frozen=True)
class FuelFactor:
    """`at` is cached, so that a factor which serves both sides is one step of the trace."""

    at: Callable[[Bounds], Figure]
    properties: Sequence[FuelProperty]


def mean_factor(firing: Firing) -> FuelFactor:
    return FuelFactor(cache(firing.mean_ef), firing.mean_ef_properties)


def lowest_factor(plant: Plant) -> FuelFactor:
    """Among the types fired before the project."""
    types = fired_before_project(plant, Topic.FUEL_EXTREMES).types.values()

    @cache
    def at(bounds: Bounds) -> Figure:
        label = plant.field.label("lowest CO2 factor before the project")
        factor = lowest(fired.mean_ef(bounds) for fired in types)
        return derive(label, "EF_low", factor, "tCO2/GJ", Topic.FUEL_EXTREMES)

    return FuelFactor(at, [used for fired in types for used in fired.mean_ef_properties])


def highest_factor(plant: Plant) -> FuelFactor:
    """Among the types fired since the project began."""
    types = plant.current.firing.types.values()
    earlier = [fuel.ef for fuel in plant.earlier_fuels]

    @cache
    def at(bounds: Bounds) -> Figure:
        label = plant.field.label("highest CO2 factor since the project began")
        factor = highest([*(fired.mean_ef(bounds) for fired in types), *(ef.at[bounds.ef] for ef in earlier)])
        return derive(label, "EF_high", factor, "tCO2/GJ", Topic.FUEL_EXTREMES)

    return FuelFactor(at, [*(used for fired in types for used in fired.mean_ef_properties), *earlier])


def fired_before_project(plant: Plant, topic: Topic) -> Firing:
    history = plant.history
    if not history.firing.lines:
        field = history.field["fuels"] if history.field.given else history.field
        raise field.refusal(
            _("The fuel mix option needs the fuels fired before the project. Enter them."), topic
        )
    return history.firing
