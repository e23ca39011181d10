"""The captive factor where the site chooses whether to allocate fuel to heat."""

from calc import rulings
from calc.decimals import brief
from calc.roles import EmissionRole
from calc.rules.captive import boiler
from calc.rules.captive.basis import Basis
from calc.rules.captive.cogeneration import cogeneration
from calc.rules.captive.equation import Equation, checked
from calc.rules.captive.fuel_mix import fuel_options
from calc.rules.captive.fuel_switching import check_fuel_switching
from calc.rules.captive.power_only import power_only
from calc.rules.supply import Factors
from calc.topics import Topic
from phrases import _

_HEAT_OPTIONS = {"allocate": "share the fuel between heat and power", "ignore": "leave the heat out"}


def allocates_heat(basis: Basis) -> bool:
    what = _("how to treat the heat that the plants make")
    return (
        basis.has_heat
        and basis.site.field["heat"].choice(what, _HEAT_OPTIONS, Topic.HEAT_OPTION) == "allocate"
    )


def guarding_the_baseline(basis: Basis) -> list[Factors]:
    """With the limits on ignoring heat and on the fuel mix that keep a baseline from being inflated."""
    return checked(basis, _equation).at_open_bounds()


def _equation(basis: Basis) -> Equation:
    if allocates_heat(basis):
        return cogeneration(basis, boiler.measured_or_default, fuel_options)
    if basis.has_heat:
        _require_leave_to_ignore(basis)
    check_fuel_switching(basis)
    if any(len(record.firing.types) > 1 for record in basis.records.values()):
        basis.site.field.notes.rely_on(rulings.FUEL_MIX_SCOPE)
    return power_only(basis)


def _require_leave_to_ignore(basis: Basis) -> None:
    baseline, project = (basis.site.load.mwh[role] for role in (EmissionRole.BASELINE, EmissionRole.PROJECT))
    if baseline > 0 and project <= baseline:
        raise basis.site.field["heat"].refusal(
            _(
                "Leaving the heat out would inflate the baseline, since project consumption ({project} "
                "MWh) is not above baseline consumption ({baseline} MWh). Share the fuel between heat "
                "and power instead (allocate)."
            ).format(project=brief(project), baseline=brief(baseline)),
            Topic.HEAT_OPTION,
        )
