"""The CDM tool of EB 32, version 01, which counts only a project's own electricity consumption."""

from collections.abc import Callable, Mapping, Sequence

from calc.figures import Figure
from calc.ledger import SiteEntry
from calc.metering_policy import MeteringPolicy
from calc.parsing.entries import read_id
from calc.parsing.refusals import each, gather
from calc.questions.by_rulebook import eb32
from calc.questions.electricity import electricity_questionnaire
from calc.roles import EmissionRole
from calc.rulebooks.rulebook import CaptiveOptions, Citations, Rulebook
from calc.rules import grid_defaults
from calc.rules.applicability import refuse_fixed_grid_factor, refuse_renewables
from calc.rules.captive import boiler
from calc.rules.captive import defaults as captive_defaults
from calc.rules.captive.basis import Basis
from calc.rules.captive.cogeneration import cogeneration
from calc.rules.captive.equation import Equation, checked
from calc.rules.captive.factor import plant_factors
from calc.rules.captive.fuel_mix import period_means
from calc.rules.captive.heat_option import allocates_heat
from calc.rules.captive.plausibility import (
    check_applied_factors,
    check_capacity,
    check_consumption_was_generated,
    check_unused_plants,
)
from calc.rules.captive.power_only import power_only
from calc.rules.captive.whole_site import all_fuel, full_capacity
from calc.rules.charges import Charge, PerMwh
from calc.rules.consumption import ConsumptionRules
from calc.rules.electricity import account_for_electricity
from calc.rules.higher_factor import higher_factor
from calc.rules.scenarios import SCENARIOS
from calc.rules.sites import Site
from calc.rules.supply import Factors, fixed, grid_supply, with_captive
from calc.rules.tdl import NO_LOSSES, Losses, read_project_losses
from calc.topics import Topic
from phrases import _

# The text numbers neither its paragraphs nor its tables, so a table is cited by its parameter.
_CLAUSES = {
    Topic.APPLICABILITY: "section I",
    Topic.SCENARIO: "section II, cases A to C",
    Topic.MARGINAL_PLANT: "section II, case A",
    Topic.GRID_AND_CAPTIVE: "option C1, eq. 8",
    Topic.GRID_FACTOR: "section III, EF_grid",
    Topic.DEFAULT_GRID_FACTOR: "section III, EF_grid; option C2, eq. 9",
    Topic.TDL: "section III, TDL",
    Topic.CAPTIVE_OPTION: "options B1 to B4, C1, C2",
    Topic.DEFAULT_CAPTIVE_FACTOR: "option B3, eq. 6",
    Topic.FACTOR_PERIOD: "option B2",
    Topic.POWER_ONLY_FACTOR: "option B2, eq. 3",
    Topic.COGENERATION_FACTOR: "option B2, eq. 4",
    Topic.HEAT_OPTION: "option B2",
    Topic.BOILER_EFFICIENCY: "option B2",
    Topic.ALL_FUEL: "option B1",
    Topic.CAPACITY_EMISSIONS: "option B4, eq. 7",
    Topic.FUEL_AVERAGE: "option B2, eq. 5",
    Topic.PROCEDURES: "section III",
    Topic.RATED_CAPACITY: "section II, PP",
    Topic.PLANT_GENERATION: "section III, EG",
    Topic.PLANT_HEAT: "section III, HG",
    Topic.FUEL_QUANTITY: "section III, FC",
    Topic.FUEL_NCV: "section III, NCV",
    Topic.FUEL_EF: "section III, EF_CO2",
    Topic.BASELINE_CONSUMPTION: "section I",
    Topic.PROJECT_CONSUMPTION: "section III, EC_PJ",
    Topic.PROJECT_EMISSIONS: "section II, eqs. 1, 2, 6, 8, 9",
}
_LEFT_TO_PARENT = (
    Topic.GENERATION_BASELINE,
    Topic.SUPPLIED_ELECTRICITY,
    Topic.RECIPIENT,
    Topic.BASELINE_EMISSIONS,
    Topic.LEAKAGE_EMISSIONS,
)

_OFF_GRID_OPTIONS = {
    "B1": "all the plants' fuel",
    "B2": "the plants' own factor",
    "B3": "the default factor",
    "B4": "the plants' rated capacity",
}
_ON_GRID_OPTIONS = {"C1": "the higher of the plants' and the grid's factors", "C2": "the default factor"}


def _describe(site: Site) -> SiteEntry:
    message = _(
        "This tool counts project consumption only. Remove this source, or use a methodology that "
        "covers baseline and leakage consumption."
    )
    *_checked, scenario = gather(
        lambda: refuse_renewables(site.field),
        lambda: refuse_fixed_grid_factor(site.field),
        lambda: site.load.require_project_only(message, Topic.APPLICABILITY),
        lambda: site.scenario(SCENARIOS),
    )
    return SiteEntry(read_id(site.field), scenario)


def _is_booked_whole(site: Site) -> bool:
    return site.field["scenario"].value == "B" and site.field["captive_option"].value in ("B1", "B4")


def _charge(sites: Sequence[Site]) -> dict[Site, Charge]:
    return dict(each(sites, lambda site: (site, _BY_OPTION[_option(site)](site))))


def _option(site: Site) -> str:
    if (scenario := site.scenario(SCENARIOS)) == "A":
        return scenario
    options = _OFF_GRID_OPTIONS if scenario == "B" else _ON_GRID_OPTIONS
    return site.field["captive_option"].choice(
        _("how to count this site's emissions"), options, Topic.CAPTIVE_OPTION
    )


def _from_grid(site: Site) -> PerMwh:
    check_unused_plants(site)
    factor, losses = gather(lambda: _grid_factor(site), lambda: _losses(site))
    return PerMwh({EmissionRole.PROJECT: factor}, losses.own_rates)


def _from_plants(site: Site) -> PerMwh:
    captive, _ = gather(
        lambda: plant_factors(site, _captive_factor), lambda: check_capacity(site, off_grid=False)
    )
    check_consumption_was_generated(site)
    check_applied_factors(site, captive[0])
    return PerMwh(captive[0].ef, NO_LOSSES)


def _at_captive_default(site: Site) -> PerMwh:
    check_capacity(site, off_grid=False)
    return PerMwh({EmissionRole.PROJECT: captive_defaults.HIGH}, NO_LOSSES)


def _from_both(site: Site) -> PerMwh:
    factor, losses, captive, _ = gather(
        lambda: _grid_factor(site),
        lambda: _losses(site),
        lambda: plant_factors(site, _captive_factor, grid_stands_in=True),
        lambda: check_capacity(site, off_grid=False),
    )
    return higher_factor(
        with_captive(grid_supply(site, fixed(factor), losses), captive, carries_losses=False)
    )


def _at_grid_default(site: Site) -> PerMwh:
    losses, _ = gather(lambda: _losses(site), lambda: check_capacity(site, off_grid=False))
    return PerMwh({EmissionRole.PROJECT: grid_defaults.HIGH}, losses.own_rates)


def _grid_factor(site: Site) -> Figure:
    return (
        grid_defaults.HIGH if grid_defaults.chooses_default_grid_factor(site) else site.grid.combined_margin
    )


def _losses(site: Site) -> Losses:
    return read_project_losses(site.field["tdl"], site.case)


def _captive_factor(basis: Basis) -> list[Factors]:
    return checked(basis, _equation).at_upper_bounds()


def _equation(basis: Basis) -> Equation:
    return cogeneration(basis, boiler.lossless, period_means) if allocates_heat(basis) else power_only(basis)


_BY_OPTION: Mapping[str, Callable[[Site], Charge]] = {
    "A": _from_grid,
    "B1": all_fuel,
    "B2": _from_plants,
    "B3": _at_captive_default,
    "B4": full_capacity,
    "C1": _from_both,
    "C2": _at_grid_default,
}
_CONSUMPTION = ConsumptionRules(_describe, _charge, ignores_mwh=_is_booked_whole)

RULEBOOK = Rulebook(
    id="cdm-eb32-v1",
    name="CDM EB 32 tool v01",
    title="Tool to calculate project emissions from electricity consumption",
    clauses=Citations("EB32", _CLAUSES, _LEFT_TO_PARENT),
    account=lambda case: account_for_electricity(case, _CONSUMPTION),
    questionnaire=electricity_questionnaire(eb32.questions, eb32.needs),
    metering=MeteringPolicy(daily_methods=False),
    is_electricity_tool=True,
    place=3,
    captive=CaptiveOptions(defaults={"B3": "B2", "C2": "C1"}, all_fuel="B1", higher_of_both="C1"),
)
