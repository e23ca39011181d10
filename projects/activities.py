"""The kinds of project. Each lies in one sector, for which its ACVA must be accredited."""

from dataclasses import dataclass

from accounts.models import CdmScope, Sector
from phrases import _


@dataclass(frozen=True)
class Activity:
    name: str
    sector: Sector
    # Only for the kinds that an accreditation by that scope covered. Giving one to a new kind would widen it.
    cdm_scope: CdmScope | None = None


ACTIVITIES = {
    "solar": Activity(_("Solar power"), Sector.ENERGY, CdmScope.ENERGY_INDUSTRIES),
    "wind": Activity(_("Wind power"), Sector.ENERGY, CdmScope.ENERGY_INDUSTRIES),
    "hydro": Activity(_("Hydro power"), Sector.ENERGY, CdmScope.ENERGY_INDUSTRIES),
    "geothermal": Activity(_("Geothermal power"), Sector.ENERGY),
    "tidal": Activity(_("Wave or tidal power"), Sector.ENERGY),
    "biomass": Activity(_("Power from biomass"), Sector.ENERGY, CdmScope.ENERGY_INDUSTRIES),
    "biomass_heat": Activity(_("Heat from biomass"), Sector.ENERGY),
    "hydrogen_electrolysis": Activity(_("Hydrogen from the electrolysis of water"), Sector.ENERGY),
    "own_generation": Activity(
        _("A more efficient captive plant"), Sector.ENERGY, CdmScope.ENERGY_INDUSTRIES
    ),
    "other_generation": Activity(_("Other power generation"), Sector.ENERGY, CdmScope.ENERGY_INDUSTRIES),
    "distribution": Activity(
        _("Lower losses in transmission or distribution"), Sector.ENERGY, CdmScope.ENERGY_DISTRIBUTION
    ),
    "other_demand": Activity(_("Saving electricity elsewhere"), Sector.ENERGY, CdmScope.ENERGY_DEMAND),
    "industrial_efficiency": Activity(
        _("Saving electricity in industry"), Sector.INDUSTRIES, CdmScope.ENERGY_DEMAND
    ),
    "fuel_switching": Activity(_("Switching or saving fuel in industry"), Sector.INDUSTRIES),
    "waste_energy": Activity(_("Recovering waste energy"), Sector.INDUSTRIES, CdmScope.MANUFACTURING),
    "hydrogen_biogas": Activity(_("Hydrogen from biogas"), Sector.INDUSTRIES),
    "other_manufacturing": Activity(
        _("Another change to a manufacturing process"), Sector.INDUSTRIES, CdmScope.MANUFACTURING
    ),
    "landfill_gas": Activity(_("Flaring or using landfill gas"), Sector.WASTE),
    "biogas": Activity(_("Compressed biogas"), Sector.WASTE),
    "other_waste": Activity(_("Other handling of waste"), Sector.WASTE),
    "livestock": Activity(_("Methane from livestock and manure"), Sector.AGRICULTURE),
    "rice": Activity(_("Rice cultivation"), Sector.AGRICULTURE),
    "other_agriculture": Activity(_("Another change to farming"), Sector.AGRICULTURE),
    "mangroves": Activity(_("Restoring mangroves"), Sector.FORESTRY),
    "afforestation": Activity(_("Planting forest on other land"), Sector.FORESTRY),
}
CHOICES = [(key, activity.name) for key, activity in ACTIVITIES.items()]


def activity_name(activity: str) -> str:
    return ACTIVITIES[activity].name if activity else ""
