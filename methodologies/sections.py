"""The lists of entries in a methodology, and what pages call them and their fields."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.text import Truncator

from calc.methodology.definition import Given, GridFactor, HeldAgainst
from calc.methodology.published import MOST_EXAMPLES
from calc.methodology.reading import MOST_ENTRIES
from calc.roles import EmissionRole
from phrases import _


@dataclass(frozen=True)
class Section:
    name: str  # its field in a methodology file
    title: str
    noun: str
    named_by: str  # the field that tells its entries apart
    add: str
    most: int = MOST_ENTRIES

    def name_of(self, entry: Mapping[str, Any]) -> str:
        name = Truncator(entry.get(self.named_by, "")).chars(80)
        return self.noun + f" “{name}”" if name else self.noun


PARAMETERS = Section("parameters", _("Parameters"), _("Parameter"), "symbol", _("Add a parameter"))
EQUATIONS = Section("equations", _("Equations"), _("Equation"), "symbol", _("Add an equation"))
CONDITIONS = Section("conditions", _("Conditions"), _("Condition"), "id", _("Add a condition"))
EXAMPLES = Section(
    "examples", _("Worked examples"), _("Worked example"), "name", _("Try values"), MOST_EXAMPLES
)
SECTIONS = {section.name: section for section in (PARAMETERS, EQUATIONS, CONDITIONS, EXAMPLES)}

CONSTANT = "constant"
GIVEN = {
    CONSTANT: _("A constant of the methodology"),
    Given.DESIGN.value: _("Fixed in the design document"),
    Given.MONITORED.value: _("Monitored: one figure or choice for each vintage"),
    Given.METERED.value: _("Metered: a series of readings"),
}
SIDES = {"low": _("The low side"), "high": _("The high side")}
HELD_AGAINST = {
    HeldAgainst.PROJECT_CONSUMPTION.value: _("It must agree with the electricity of the project's sources"),
    HeldAgainst.IMPORT.value: _("It cannot be more than the import at the delivery points"),
}
ROLES = {
    EmissionRole.BASELINE.value: _("Baseline"),
    EmissionRole.PROJECT.value: _("Project"),
    EmissionRole.LEAKAGE.value: _("Leakage"),
}
GRID_FACTORS = {
    GridFactor.COMBINED_MARGIN.value: _("The combined margin, as CEA publishes it"),
    GridFactor.WEIGHTED.value: _("The operating and build margins, with other weights"),
    GridFactor.FIXED.value: _("A factor fixed in the design document"),
    GridFactor.STATED.value: _("A factor that the entity states for each period"),
}
FIELDS = {
    "code": _("Code"),
    "version": _("Version"),
    "title": _("Title"),
    "sector": _("Sector"),
    "summary": _("What a project does"),
    "basis": _("Written from"),
    "rulebook": _("Electricity tool"),
    "generation": _("Electricity generated"),
    "consumption": _("Electricity consumed"),
    "capped_baseline": _("The baseline's electricity comes from output, and is capped"),
    "combustion": _("Fuel burnt"),
    "grid_factors": _("Grid factors allowed"),
    "units": _("Units of its own"),
    "symbol": _("Symbol"),
    "label": _("Label"),
    "given": _("How it gets its value"),
    "unit": _("Unit"),
    "value": _("Value"),
    "choices": _("Choices"),
    "choice_labels": _("Words of the choices"),
    "min": _("Lowest value"),
    "max": _("Highest value"),
    "side": _("Cautious side"),
    "intensive": _("Its readings do not add up"),
    "when": _("Applies only when"),
    "formula": _("Formula"),
    "role": _("Counts as"),
    "held_against": _("Held against"),
    "id": _("Short name"),
    "test": _("Test"),
    "help": _("Help"),
    "evidence": _("Evidence"),
    "clause": _("Clause"),
    "source": _("Other text"),
    "name": _("Name"),
    "values": _("Values"),
    "expected": _("Expected results"),
    "fails": _("Conditions not met"),
}
