"""What each figure of a fuel line is cited under: the rulebook's own tables, or another text's."""

from dataclasses import dataclass

from calc.topics import Topic


@dataclass(frozen=True)
class FuelTopics:
    quantity: Topic
    density: Topic
    ncv: Topic
    ef: Topic


IN_THE_RULEBOOK = FuelTopics(Topic.FUEL_QUANTITY, Topic.FUEL_QUANTITY, Topic.FUEL_NCV, Topic.FUEL_EF)
