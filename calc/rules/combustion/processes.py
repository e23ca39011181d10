"""The emissions of each process that burns fuel: a boiler, a kiln, a flare's pilot, a fleet of lorries."""

from calc import checks
from calc.figures import Figure, derive, total
from calc.ipcc import Bound
from calc.ledger import LedgerEntry
from calc.parsing.case import Case
from calc.parsing.entries import read_entries, read_id
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import each, gather
from calc.roles import ROLE_CHOICES, EmissionRole
from calc.rules.combustion import citations
from calc.rules.combustion.citations import EMISSIONS, FUEL, SCOPE
from calc.rules.combustion.coefficients import read_coefficient
from calc.rules.fuels.kinds import is_biomass, named_after_fuel, read_fuel
from calc.rules.fuels.units import unit_as_stated
from phrases import _

_SYMBOLS = {EmissionRole.BASELINE: "BE_FC", EmissionRole.PROJECT: "PE_FC", EmissionRole.LEAKAGE: "LE_FC"}


def account_for_combustion(case: Case) -> list[LedgerEntry]:
    return read_entries(case.field["combustion"], _process)


def _process(process: Field) -> LedgerEntry:
    is_baseline = process["role"].value == EmissionRole.BASELINE
    chosen, lines = gather(
        lambda: process["role"].choice(_("which emissions this fuel adds to"), ROLE_CHOICES, SCOPE),
        lambda: each(_lines(process), lambda item: _line(item, Bound.LOWER if is_baseline else Bound.UPPER)),
    )
    role = EmissionRole(chosen)
    tco2 = derive(
        process.label(f"{role} emissions from fuel"), _SYMBOLS[role], total(lines), "tCO2", EMISSIONS
    )
    process.notes.rely_on(citations.COMBUSTION_TOOL)
    if is_baseline:
        process.notes.rely_on(citations.BASELINE_FUEL)
    elif not lines:
        message = _("no fuel was burnt, so it has no emissions. Check that it stood idle.")
        process["fuels"].flag(checks.NO_FUEL, message, EMISSIONS)
    return LedgerEntry(read_id(process), role, tco2)


def _lines(process: Field) -> list[Field]:
    if not process["fuels"].given:
        raise process["fuels"].refusal(_("List the fossil fuels burnt, or state that none was."), EMISSIONS)
    return process["fuels"].items()


def _line(item: Field, bound: Bound) -> Figure:
    line = named_after_fuel(item)
    if is_biomass(line):
        message = _("Only fossil fuels are counted here. Remove the biomass, or correct the fuel.")
        raise line["fuel"].refusal(message, SCOPE)
    _fuel, quantity, coefficient = gather(
        lambda: read_fuel(line, FUEL),
        lambda: line["quantity"].figure(
            Measure(_("quantity burnt"), "FC", unit_as_stated(line), FUEL.quantity)
        ),
        lambda: read_coefficient(line, bound),
    )
    return derive(line.label("CO2"), "CO2", quantity * coefficient, "tCO2", EMISSIONS)
