"""Verra's tool for emissions from electricity consumption, in its consultation draft of December 2023."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from calc.ledger import Ledger, SiteEntry
from calc.metering_policy import MeteringPolicy
from calc.parsing.case import Case
from calc.parsing.entries import read_id
from calc.parsing.refusals import each, gather
from calc.questions.by_rulebook import vcs
from calc.questions.electricity import electricity_questionnaire
from calc.roles import EmissionRole
from calc.rulebooks.rulebook import CaptiveOptions, Citations, Rulebook
from calc.rules.applicability import refuse_fixed_grid_factor
from calc.rules.captive.defaults import default_factors
from calc.rules.captive.grid_floor import on_site_plant
from calc.rules.captive.plausibility import check_capacity, check_unused_plants
from calc.rules.captive.shared_plant import shared_plant_factors
from calc.rules.captive.whole_site import all_fuel, refuse_baseline
from calc.rules.charges import Charge, PerMwh
from calc.rules.choice import choose_for_site
from calc.rules.consumption import ConsumptionRules
from calc.rules.electricity import account_for_electricity
from calc.rules.estimates import limit_estimates, metered_or_estimated, require_metering
from calc.rules.grid_margin import GridMargin
from calc.rules.sites import Site
from calc.rules.supply import Factors
from calc.rules.tdl import Losses, read_delivery_losses
from calc.rules.uncertainty import assess, read_uncertainties
from calc.rules.wheeling import wheeled_supply
from calc.topics import Topic
from phrases import _

_CLAUSES = {
    Topic.APPLICABILITY: "section 4",
    Topic.SCENARIO: "section 4.1",
    Topic.MARGINAL_PLANT: "section 4.1(1)(a)",
    Topic.MORE_CONSERVATIVE: "section 6.2, NCV and EF_CO2",
    Topic.GRID_FACTOR: "section 5.3.1",
    Topic.TDL: "section 5.2",
    Topic.CAPTIVE_OPTION: "sections 5.3.2, 5.3.3",
    Topic.DEFAULT_CAPTIVE_FACTOR: "section 5.3.2.1",
    Topic.GRID_FLOOR: "section 5.3.2, eq. 5",
    Topic.FACTOR_PERIOD: "sections 5.3.2, 6.2",
    Topic.POWER_ONLY_FACTOR: "section 5.3.2, eq. 6",
    Topic.COGENERATION_FACTOR: "section 5.3.3.2, eq. 7",
    Topic.HEAT_OPTION: "section 5.3.3.2",
    Topic.BOILER_EFFICIENCY: "section 6.1",
    Topic.WHOLE_SITE_OPTION: "section 5.3.2",
    Topic.ALL_FUEL: "section 5.3.2",
    Topic.WHEELING_CONDITIONS: "section 4.2",
    Topic.WHEELED_ELECTRICITY: "section 5.1.2, eq. 4",
    Topic.WHEELED_FACTOR: "section 5.3.4",
    Topic.ESTIMATE: "section 5.1.1",
    Topic.UNCERTAINTY: "sections 5.1.3, 5.2, 5.3.5",
    Topic.FUEL_AVERAGE: "section 5.3.3.2, eq. 7",
    Topic.PLANT_GENERATION: "section 6.2, EG",
    Topic.PLANT_HEAT: "section 6.2, HG",
    Topic.PROCEDURES: "section 6.2",
    Topic.RATED_CAPACITY: "section 6.2, EC and EG",
    Topic.FUEL_QUANTITY: "section 6.2, Q",
    Topic.FUEL_NCV: "section 6.2, NCV",
    Topic.FUEL_EF: "section 6.2, EF_CO2",
    Topic.BASELINE_CONSUMPTION: "section 6.2, EC",
    Topic.PROJECT_CONSUMPTION: "section 6.2, EC",
    Topic.NEGATIVE_LEAKAGE: "section 5, eq. 3",
    Topic.BASELINE_EMISSIONS: "section 5, eq. 2",
    Topic.PROJECT_EMISSIONS: "section 5, eq. 1",
    Topic.LEAKAGE_EMISSIONS: "section 5, eq. 3",
}
_LEFT_TO_PARENT = (Topic.GENERATION_BASELINE, Topic.SUPPLIED_ELECTRICITY, Topic.RECIPIENT)

_SCENARIOS = {
    "A": "the grid",
    "B": "on-site or dedicated plants",
    "C": "shared captive plants",
    "D": "a plant built to wheel power to it",
}
_SHARED_OPTIONS = {"plant": "the plants' own factor", "simplified": "the default factors"}
_ON_SITE_OPTIONS = {"new_plant": "all the fuel of plants that the project installed", **_SHARED_OPTIONS}


def _account(case: Case) -> Ledger:
    ledger, stated = gather(lambda: _within_limits(case), lambda: read_uncertainties(case))
    return replace(ledger, uncertainty=assess(ledger.sources, stated))


def _within_limits(case: Case) -> Ledger:
    rules = ConsumptionRules(_describe, _charge, read_consumption=metered_or_estimated)
    ledger = account_for_electricity(case, rules)
    limit_estimates(case, ledger)
    return ledger


def _describe(site: Site) -> SiteEntry:
    scenario, _checked = gather(
        lambda: site.scenario(_SCENARIOS), lambda: refuse_fixed_grid_factor(site.field)
    )
    return SiteEntry(read_id(site.field), scenario)


def _charge(sites: Sequence[Site]) -> dict[Site, Charge]:
    margin = GridMargin(sites)
    return dict(each(sites, lambda site: (site, _BY_SCENARIO[site.scenario(_SCENARIOS)](site, margin))))


def _from_grid(site: Site, margin: GridMargin) -> Charge:
    check_unused_plants(site)
    factor, losses = gather(margin.factor, lambda: _losses(site, has_plant=False))
    return PerMwh(dict.fromkeys(EmissionRole, factor), losses.own_rates)


def _from_own_plants(site: Site, margin: GridMargin) -> Charge:
    charge, _ = gather(lambda: _by_own_option(site, margin), lambda: _check_capacity(site))
    return charge


def _by_own_option(site: Site, margin: GridMargin) -> Charge:
    option = _option(site, _ON_SITE_OPTIONS)
    if option == "plant":
        return on_site_plant(site, margin.factor, lambda: _losses(site, has_plant=True))
    if option == "simplified":
        return _most_conservative(site, lambda: [default_factors(site)])
    _, charge = gather(lambda: refuse_baseline(site), lambda: all_fuel(site))
    return charge


def _from_shared_plants(site: Site, _margin: GridMargin) -> Charge:
    charge, _, _ = gather(
        lambda: _most_conservative(site, lambda: _shared_factors(site)),
        lambda: _check_capacity(site),
        lambda: None if _is_off_grid(site) else require_metering(site, "a shared plant on the grid"),
    )
    return charge


def _shared_factors(site: Site) -> list[Factors]:
    if _option(site, _SHARED_OPTIONS) == "plant":
        return shared_plant_factors(site)
    return [default_factors(site)]


def _wheeled(site: Site, margin: GridMargin) -> Charge:
    check_unused_plants(site)
    charge, _ = gather(
        lambda: wheeled_supply(site, margin.factor, lambda: _losses(site, has_plant=False)),
        lambda: require_metering(site, "a wheeling plant"),
    )
    return charge


def _most_conservative(site: Site, factors: Callable[[], list[Factors]]) -> PerMwh:
    captive, losses = gather(factors, lambda: _losses(site, has_plant=True))
    return choose_for_site(site, captive, losses).charge


def _option(site: Site, options: Mapping[str, str]) -> str:
    return site.field["captive_option"].choice(
        _("how to count the plants' emissions"), options, Topic.CAPTIVE_OPTION
    )


def _losses(site: Site, *, has_plant: bool) -> Losses:
    return read_delivery_losses(site.field["tdl"], site.case, has_plant=has_plant)


def _check_capacity(site: Site) -> None:
    check_capacity(site, off_grid=_is_off_grid(site))


def _is_off_grid(site: Site) -> bool:
    return site.field["off_grid"].is_yes()


_BY_SCENARIO: Mapping[str, Callable[[Site, GridMargin], Charge]] = {
    "A": _from_grid,
    "B": _from_own_plants,
    "C": _from_shared_plants,
    "D": _wheeled,
}

RULEBOOK = Rulebook(
    id="vcs-draft-2023",
    name="VCS electricity tool, December 2023 (draft)",
    title="Tool to calculate emissions from electricity consumption",
    clauses=Citations("VCS draft", _CLAUSES, _LEFT_TO_PARENT),
    account=_account,
    questionnaire=electricity_questionnaire(vcs.questions, vcs.needs, vcs.draft_site),
    metering=MeteringPolicy(daily_methods=False),
    is_draft=True,
    caveat="before any uncertainty deduction",
    is_electricity_tool=True,
    place=4,
    captive=CaptiveOptions(
        defaults={"simplified": "plant"}, grid_floor="plant", shared_plants_use_history=True
    ),
    chooses_margin=True,
)
