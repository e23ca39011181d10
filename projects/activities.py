"""The kinds of project. Each lies in one sectoral scope, for which its ACVA must be accredited."""

from dataclasses import dataclass

from accounts.models import Scope
from phrases import _


@dataclass(frozen=True)
class Activity:
    name: str
    scope: Scope


ACTIVITIES = {
    "solar": Activity(_("Solar power"), Scope.ENERGY_INDUSTRIES),
    "wind": Activity(_("Wind power"), Scope.ENERGY_INDUSTRIES),
    "hydro": Activity(_("Hydro power"), Scope.ENERGY_INDUSTRIES),
    "biomass": Activity(_("Power from biomass"), Scope.ENERGY_INDUSTRIES),
    "own_generation": Activity(_("A more efficient captive plant"), Scope.ENERGY_INDUSTRIES),
    "other_generation": Activity(_("Other power generation"), Scope.ENERGY_INDUSTRIES),
    "distribution": Activity(_("Lower losses in transmission or distribution"), Scope.ENERGY_DISTRIBUTION),
    "industrial_efficiency": Activity(_("Saving electricity in industry"), Scope.ENERGY_DEMAND),
    "other_demand": Activity(_("Saving electricity elsewhere"), Scope.ENERGY_DEMAND),
    "waste_energy": Activity(_("Recovering waste energy"), Scope.MANUFACTURING),
    "other_manufacturing": Activity(_("Another change to a manufacturing process"), Scope.MANUFACTURING),
}
CHOICES = [(key, activity.name) for key, activity in ACTIVITIES.items()]


def activity_name(activity: str) -> str:
    return ACTIVITIES[activity].name if activity else ""
