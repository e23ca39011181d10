"""The clauses of CDM TOOL03 v2, and our rulings on it. Its data tables have no numbers."""

from calc.rules.fuels.topics import FuelTopics
from calc.rulings import Ruling
from calc.topics import Topic

TEXT = "CDM TOOL03 v2"

SCOPE = Topic.cited(f"{TEXT} section I")
EMISSIONS = Topic.cited(f"{TEXT} eq. 1")
OPTIONS = Topic.cited(f"{TEXT} section II")
CARBON_BY_MASS = Topic.cited(f"{TEXT} eq. 2")
CARBON_BY_VOLUME = Topic.cited(f"{TEXT} eq. 3")
BY_ENERGY = Topic.cited(f"{TEXT} eq. 4")
CARBON_FRACTION = Topic.cited(f"{TEXT} data table for the carbon fraction")
FUEL = FuelTopics(
    quantity=Topic.cited(f"{TEXT} data table for the quantity"),
    density=Topic.cited(f"{TEXT} data table for the density"),
    ncv=Topic.cited(f"{TEXT} data table for the NCV"),
    ef=Topic.cited(f"{TEXT} data table for the CO2 factor"),
)

COMBUSTION_TOOL = Ruling(
    "combustion_tool",
    "Fuel burnt outside a power plant is worked out by CDM TOOL03 v2",
    "India's tool for this, BM-T-002, is reported to adopt that text. Satyapan was not written from "
    "BM-T-002 itself, so its clauses may differ.",
    SCOPE,
)
BASELINE_FUEL = Ruling(
    "baseline_fuel",
    "Fuel that would have been burnt counts in the baseline, at IPCC's lower bounds",
    "The tool covers only project and leakage emissions, for which it names the upper bounds. A switch of "
    "fuel needs the same sum for the baseline, where the lower bounds are the cautious ones.",
    SCOPE,
)
