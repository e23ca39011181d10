"""Our kinds of project, as the picklists of CAD Trust's data model 2.0.2 spell them."""

from typing import NamedTuple


class Classification(NamedTuple):
    sector: str
    type: str
    unit_type: str = "Reduction - technical"


ENERGY = "Energy industries (renewable-/ non renewable sources)"
DEMAND, MANUFACTURING = "Energy demand", "Manufacturing industries"
CHEMICALS, WASTE = "Chemical industries", "Waste handling and disposal"
FORESTRY, REMOVAL = "Afforestation and reforestation", "Removal - nature"
# The list has no "other", none for hydrogen, and none for a switch of fuel.
UNLISTED = "Any combination of the above"

KINDS = {
    "solar": Classification(ENERGY, "Solar"),
    "wind": Classification(ENERGY, "Wind"),
    "hydro": Classification(ENERGY, "Hydro"),
    "geothermal": Classification(ENERGY, "Geothermal"),
    "tidal": Classification(ENERGY, "Tidal"),
    "biomass": Classification(ENERGY, "Biomass Energy"),
    "biomass_heat": Classification(ENERGY, "Biomass Energy"),
    "hydrogen_electrolysis": Classification(CHEMICALS, UNLISTED),
    "own_generation": Classification(ENERGY, "Energy Efficiency own generation"),
    "other_generation": Classification(ENERGY, UNLISTED),
    "distribution": Classification("Energy distribution", "Energy distribution"),
    "other_demand": Classification(DEMAND, UNLISTED),
    "industrial_efficiency": Classification(DEMAND, "Energy Efficiency Industry"),
    "fuel_switching": Classification(MANUFACTURING, "Energy Efficiency Industry"),
    "waste_energy": Classification(MANUFACTURING, "Energy Efficiency own generation"),
    "hydrogen_biogas": Classification(CHEMICALS, "Biogas"),
    "other_manufacturing": Classification(MANUFACTURING, UNLISTED),
    "landfill_gas": Classification(WASTE, "Landfill gas"),
    "biogas": Classification(WASTE, "Biogas"),
    "other_waste": Classification(WASTE, "Waste"),
    "livestock": Classification("Livestock and manure management", "Methane avoidance"),
    "rice": Classification("Agriculture", "Agriculture"),
    "other_agriculture": Classification("Agriculture", "Agriculture"),
    "mangroves": Classification(FORESTRY, "Reforestation", REMOVAL),
    "afforestation": Classification(FORESTRY, "Afforestation", REMOVAL),
}
UNCLASSIFIED = Classification("", "")
FIRST_VALIDATION = "Validation of Project Design Document"
REVALIDATION = "Validation of Renewal of Credit Period"
