"""Which fuel a line is of."""

import re

from calc.ipcc import FUELS, Fuel
from calc.parsing.field_names import nearest
from calc.parsing.fields import Field
from calc.rules.fuels.topics import IN_THE_RULEBOOK, FuelTopics
from calc.topics import Topic
from phrases import _

OTHER_FOSSIL = "other_fossil"

# Any unlisted fuel is refused. These are recognised only to give the true reason.
_BIOMASS = re.compile(
    "bio|bagasse|wood|husk|straw|charcoal|dung|ethanol|landfill|black.liquor", re.IGNORECASE
)


def fuel_name(fuel: str) -> str:
    return FUELS[fuel].name if fuel in FUELS else "other fossil fuel"


def listed_fuel(line: Field) -> Fuel | None:
    stated = line["fuel"].value
    return FUELS.get(stated) if isinstance(stated, str) else None


def named_after_fuel(line: Field) -> Field:
    listed = listed_fuel(line)
    return line.owned_by(f"{line.owner}, {fuel_name(listed.id if listed else OTHER_FOSSIL)}")


def is_biomass(line: Field) -> bool:
    stated = line["fuel"].value
    return isinstance(stated, str) and _BIOMASS.search(stated) is not None


def refuse_biomass(line: Field) -> None:
    if is_biomass(line):
        raise line["fuel"].refusal(
            _(
                "This tool covers fossil fuels only, and does not apply to a plant that burns biomass. "
                "Correct the fuel, or use a methodology that covers it."
            ),
            Topic.APPLICABILITY,
        )


def read_fuel(line: Field, topics: FuelTopics = IN_THE_RULEBOOK) -> str:
    refuse_biomass(line)
    fuel = line["fuel"].text()
    if fuel in FUELS or fuel == OTHER_FOSSIL:
        return fuel
    request = _(
        "Choose a fuel from IPCC's list, or another fossil fuel ({other_fossil}) with its own figures."
    ).format(other_fossil=OTHER_FOSSIL)
    if fuel:
        guess = FUELS[nearest(fuel, FUELS)]
        request += _(" The nearest listed is {guess} ({id}).").format(guess=guess.name, id=guess.id)
    raise line["fuel"].refusal(request, topics.quantity)
