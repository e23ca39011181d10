"""The kinds of project. Each lies in one sectoral scope, for which its ACVA must be accredited."""

from dataclasses import dataclass

from accounts.models import Scope


@dataclass(frozen=True)
class Activity:
    name: str
    scope: Scope


ACTIVITIES = {
    "solar": Activity("Solar power", Scope.ENERGY_INDUSTRIES),
    "wind": Activity("Wind power", Scope.ENERGY_INDUSTRIES),
    "hydro": Activity("Hydro power", Scope.ENERGY_INDUSTRIES),
    "biomass": Activity("Power from biomass", Scope.ENERGY_INDUSTRIES),
    "own_generation": Activity("A more efficient captive plant", Scope.ENERGY_INDUSTRIES),
    "other_generation": Activity("Other power generation", Scope.ENERGY_INDUSTRIES),
    "distribution": Activity("Lower losses in transmission or distribution", Scope.ENERGY_DISTRIBUTION),
    "industrial_efficiency": Activity("Saving electricity in industry", Scope.ENERGY_DEMAND),
    "other_demand": Activity("Saving electricity elsewhere", Scope.ENERGY_DEMAND),
    "waste_energy": Activity("Recovering waste energy", Scope.MANUFACTURING),
    "other_manufacturing": Activity("Another change to a manufacturing process", Scope.MANUFACTURING),
}
CHOICES = [(key, activity.name) for key, activity in ACTIVITIES.items()]
