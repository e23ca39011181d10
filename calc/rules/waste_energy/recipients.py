"""The baseline: what each recipient would have emitted to get the same electricity and heat."""

from functools import cached_property

from calc import rulings
from calc.figures import Expression, Figure, conversion, derive, total
from calc.ledger import RecipientEntry
from calc.parsing.case import Case
from calc.parsing.entries import read_entries, read_id
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import gather
from calc.roles import EmissionRole
from calc.rules.grid import Grid
from calc.rules.heat import read_heat
from calc.rules.waste_energy.displaced import displaced_factor
from calc.rules.waste_energy.lifetime import check_lifetime
from calc.topics import Topic
from phrases import _

_SEPARATE, _COGENERATED = 1, 2
_SUPPLIED = Measure(_("electricity supplied"), "EG", "MWh", Topic.SUPPLIED_ELECTRICITY)


class _Recipient:
    def __init__(self, field: Field, case: Case) -> None:
        self.field, self.case = field, case

    @cached_property
    def mwh(self) -> Figure:
        return self.field["mwh"].figure(_SUPPLIED)

    @cached_property
    def heat(self) -> Figure:
        return read_heat(self.field["heat_gj"], Topic.SUPPLIED_HEAT, condensate_only=True)

    @property
    def electricity_gj(self) -> Expression:
        return self.mwh * conversion("MWh", "GJ")


def account_for_recipients(case: Case, grid: Grid) -> list[RecipientEntry]:
    cogeneration = case.field["cogeneration"]
    _, entries = gather(lambda: _scenario(cogeneration), lambda: _entries(cogeneration, case, grid))
    return entries


def _scenario(cogeneration: Field) -> int:
    field = cogeneration["scenario"]
    request = _(
        "Choose what the recipients would have used: the grid or a power plant, with a boiler (1), "
        "or a fossil-fired cogeneration plant (2)."
    )
    scenario = field.number(request, Topic.SCENARIO)
    if scenario not in (_SEPARATE, _COGENERATED):
        raise field.refusal(request, Topic.SCENARIO)
    return int(scenario)


def _entries(cogeneration: Field, case: Case, grid: Grid) -> list[RecipientEntry]:
    field = cogeneration["recipients"]
    if not field.given:
        raise field.refusal(_("Add the plants that receive the electricity and heat."), Topic.RECIPIENT)
    return read_entries(field, lambda entry: _entry(_Recipient(entry, case), cogeneration, grid))


def _entry(recipient: _Recipient, cogeneration: Field, grid: Grid) -> RecipientEntry:
    mwh, heat, tco2 = gather(
        lambda: recipient.mwh,
        lambda: recipient.heat,
        lambda: (
            _separate(recipient, grid) if _scenario(cogeneration) == _SEPARATE else _cogenerated(recipient)
        ),
    )
    return RecipientEntry(read_id(recipient.field), EmissionRole.BASELINE, tco2, mwh, heat)


def _separate(recipient: _Recipient, grid: Grid) -> Figure:
    terms = gather(
        lambda: _power(recipient, grid) if recipient.mwh.value > 0 else None,
        lambda: _boiler(recipient) if recipient.heat.value > 0 else None,
    )
    tco2 = total(term for term in terms if term)
    return derive(recipient.field.label("baseline emissions"), "BE_i", tco2, "tCO2", Topic.BASELINE_EMISSIONS)


def _power(recipient: _Recipient, grid: Grid) -> Figure:
    field, topic = recipient.field["power"], Topic.DISPLACED_POWER
    if field.value == "grid":
        field.notes.rely_on(rulings.GRID_FACTOR_PER_MWH)
        tco2 = recipient.mwh * grid.combined_margin
    elif field.is_group:
        tco2 = recipient.electricity_gj * displaced_factor(field, "power plant", topic)
    else:
        message = _(
            "Choose where this recipient's electricity would have come from: the grid (grid), or a plant."
        )
        raise field.refusal(message, topic)
    figure = derive(field.label("baseline emissions from electricity"), "BE_elec", tco2, "tCO2", topic)
    if field.is_group:
        check_lifetime(field, figure, recipient.case.period)
    return figure


def _boiler(recipient: _Recipient) -> Figure:
    field, topic = recipient.field["boiler"], Topic.DISPLACED_BOILER
    tco2 = recipient.heat * displaced_factor(field, "boiler", topic)
    figure = derive(field.label("baseline emissions from heat"), "BE_heat", tco2, "tCO2", topic)
    check_lifetime(
        field, figure, recipient.case.period
    )  # the text asks for none, but one stated is not ignored
    return figure


def _cogenerated(recipient: _Recipient) -> Figure:
    field, topic = recipient.field["cogen"], Topic.DISPLACED_COGENERATION
    factor = displaced_factor(field, "cogeneration plant", topic)
    tco2 = (recipient.heat + recipient.electricity_gj) * factor
    figure = derive(field.label("baseline emissions"), "BE_i", tco2, "tCO2", topic)
    check_lifetime(field, figure, recipient.case.period)
    return figure
