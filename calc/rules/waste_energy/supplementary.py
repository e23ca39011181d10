"""Project emissions: the fossil fuel that is fired alongside the waste energy."""

from fractions import Fraction

from calc import checks
from calc.decimals import percent
from calc.figures import Figure, derive, total
from calc.ipcc import Bound
from calc.ledger import LedgerEntry
from calc.parsing.fields import Field
from calc.parsing.refusals import each, gather
from calc.roles import EmissionRole
from calc.rules.fuels.kinds import named_after_fuel
from calc.rules.fuels.lines import read_fuel_line
from calc.rules.fuels.properties import read_oxidation
from calc.topics import Topic
from phrases import _

MIN_OXIDATION = Fraction("0.9")

_NAME = "Supplementary fuel"
_TOPIC = Topic.PROJECT_EMISSIONS


def account_for_supplementary_fuel(cogeneration: Field) -> LedgerEntry:
    fuels = cogeneration["fuels"].owned_by(_NAME)
    if not fuels.given:
        message = _("List the fossil fuel fired alongside the waste energy, or state that there was none.")
        raise fuels.refusal(message, _TOPIC)
    tco2 = total(each(fuels.items(), _emissions))
    return LedgerEntry(
        _NAME, EmissionRole.PROJECT, derive(fuels.label("project emissions"), "PE_FF", tco2, "tCO2", _TOPIC)
    )


def _emissions(item: Field) -> Figure:
    named = named_after_fuel(item)
    line, oxidation = gather(lambda: read_fuel_line(item), lambda: read_oxidation(named, _TOPIC))
    if oxidation.value < MIN_OXIDATION:
        message = _("an oxidation factor of only {oxidation} lowers the emissions. Check it.").format(
            oxidation=percent(oxidation.value)
        )
        named["oxidation"].flag(checks.LOW_OXIDATION, message, _TOPIC)
    tco2 = line.energy[Bound.CENTRAL] * line.ef.at[Bound.CENTRAL] * oxidation
    return derive(named.label("CO2"), "CO2", tco2, "tCO2", _TOPIC)
