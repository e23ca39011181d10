"""CDM TOOL05 v2.0, the tool for emissions from electricity consumption and generation."""

from collections.abc import Sequence

from calc.metering_policy import MeteringPolicy
from calc.parsing.refusals import each, gather
from calc.questions.by_rulebook.grid_and_captive import GridAndCaptive
from calc.questions.electricity import electricity_questionnaire
from calc.questions.model import Choice, Origin
from calc.rulebooks.rulebook import CaptiveOptions, Citations, Rulebook
from calc.rules.captive.defaults import default_factors
from calc.rules.captive.factor import plant_factors
from calc.rules.captive.heat_option import guarding_the_baseline
from calc.rules.captive.whole_site import all_fuel, full_capacity, refuse_baseline
from calc.rules.charges import Charge
from calc.rules.consumption import ConsumptionRules
from calc.rules.electricity import account_for_electricity
from calc.rules.grid_defaults import chooses_default_grid_factor, default_grid_factor
from calc.rules.scenarios import MethodologyOptions, charge_by_scenario, describe_site
from calc.rules.sites import Site
from calc.rules.supply import Factors, GridFactor, fixed
from calc.topics import Topic
from phrases import _

_CLAUSES = {
    Topic.APPLICABILITY: "para 7",
    Topic.SCENARIO: "para 5",
    Topic.MARGINAL_PLANT: "paras 5(a), 29(a)",
    Topic.CLAIMED_CASE: "paras 29, 30",
    Topic.GRID_AND_CAPTIVE: "para 31",
    Topic.MORE_CONSERVATIVE: "footnote 5",
    Topic.GRID_FACTOR: "paras 18, 19",
    Topic.DEFAULT_GRID_FACTOR: "para 20",
    Topic.TDL: "data table 3",
    Topic.CAPTIVE_OPTION: "paras 21, 22, 28, 32 to 35",
    Topic.DEFAULT_CAPTIVE_FACTOR: "para 28",
    Topic.FACTOR_PERIOD: "para 25",
    Topic.POWER_ONLY_FACTOR: "para 23, eq. 4",
    Topic.COGENERATION_FACTOR: "para 24, eq. 5",
    Topic.HEAT_OPTION: "para 22",
    Topic.BOILER_EFFICIENCY: "data table 7",
    Topic.WHOLE_SITE_OPTION: "para 32",
    Topic.ALL_FUEL: "para 34",
    Topic.CAPACITY_EMISSIONS: "para 35, eqs. 7, 8",
    Topic.FUEL_MIX: "para 26",
    Topic.FUEL_EXTREMES: "para 26(b)(i) to (iii)",
    Topic.FUEL_AVERAGE: "para 26, eq. 6",
    Topic.FUEL_CONSERVATIVE_AVERAGE: "para 26(b)(v)",
    Topic.STARTUP_FUEL: "para 26(a), footnote 3",
    Topic.FUEL_SWITCHING: "para 26, footnote 4",
    Topic.PROCEDURES: "para 36",
    Topic.RATED_CAPACITY: "data table 1",
    Topic.PLANT_GENERATION: "data table 5",
    Topic.PLANT_HEAT: "data table 6",
    Topic.FUEL_QUANTITY: "data table 4",
    Topic.FUEL_NCV: "data table 8",
    Topic.FUEL_EF: "data table 9",
    Topic.BASELINE_CONSUMPTION: "data table 11",
    Topic.PROJECT_CONSUMPTION: "data table 10",
    Topic.NEGATIVE_LEAKAGE: "para 16, footnote 1",
    Topic.SUPPLIED_ELECTRICITY: "data table 12",
    Topic.RECIPIENT: "para 6",
    Topic.GENERATION_BASELINE: "paras 4(d), 12",
    Topic.BASELINE_EMISSIONS: "para 16, eq. 2",
    Topic.PROJECT_EMISSIONS: "para 16, eq. 1",
    Topic.LEAKAGE_EMISSIONS: "para 16, eq. 3",
}

_FACTOR_OPTIONS = {"B1": "the plants' own fuel and generation", "B2": "the default factors"}
_OFF_GRID_OPTIONS = _FACTOR_OPTIONS | {"B3": "all the plants' fuel", "B4": "the plants' rated capacity"}


def _grid_factor(site: Site) -> GridFactor:
    return (
        default_grid_factor(site.grid) if chooses_default_grid_factor(site) else fixed(site.combined_margin)
    )


def _captive_option(site: Site) -> str:
    field, topic = site.field["captive_option"], Topic.CAPTIVE_OPTION
    if site.field["scenario"].value == "B":
        return field.choice(_("how to count the captive plants' emissions"), _OFF_GRID_OPTIONS, topic)
    return field.choice(
        _("one of the two captive factors open to a site on the grid"), _FACTOR_OPTIONS, topic
    )


def _captive_factors(site: Site, grid_stands_in: bool) -> list[Factors]:
    if _captive_option(site) == "B1":
        return plant_factors(site, guarding_the_baseline, grid_stands_in=grid_stands_in)
    return [default_factors(site)]


def _is_booked_whole(site: Site) -> bool:
    return site.field["scenario"].value == "B" and site.field["captive_option"].value in ("B3", "B4")


def _whole_site(site: Site) -> tuple[Site, Charge]:
    book = all_fuel if _captive_option(site) == "B3" else full_capacity
    _, charge = gather(lambda: refuse_baseline(site), lambda: book(site))
    return site, charge


def _charge(sites: Sequence[Site]) -> dict[Site, Charge]:
    metered = [site for site in sites if not _is_booked_whole(site)]
    per_mwh, per_site = gather(
        lambda: charge_by_scenario(metered, MethodologyOptions(_grid_factor, _captive_factors)),
        lambda: each(filter(_is_booked_whole, sites), _whole_site),
    )
    return per_mwh | dict(per_site)


_CONSUMPTION = ConsumptionRules(describe_site, _charge, ignores_mwh=_is_booked_whole)

_SITE = GridAndCaptive(
    Choice(
        "B2",
        "Option B2: a conservative default",
        "1.3 or 0.4 tCO₂/MWh, whichever is cautious.",
        Origin.DEFAULT,
    ),
    option_a2="1.3 tCO₂/MWh if the project uses more grid electricity; 0.4 or 0.25 if it saves some.",
    off_grid_options=(
        Choice("B3", "Option B3: all the fuel that the plants burn", "No baseline source, and no metering."),
        Choice(
            "B4",
            "Option B4: the plants' rated capacity",
            "11,400 tCO₂ a year for each MW. No baseline source.",
        ),
    ),
)

RULEBOOK = Rulebook(
    id="cdm-tool05-v2",
    name="CDM TOOL05 v2.0",
    title=(
        "Baseline, project and/or leakage emissions from electricity consumption and monitoring of "
        "electricity generation"
    ),
    clauses=Citations("TOOL05", _CLAUSES),
    account=lambda case: account_for_electricity(case, _CONSUMPTION),
    questionnaire=electricity_questionnaire(_SITE.questions, _SITE.needs, allows_unmonitored=True),
    metering=MeteringPolicy(daily_methods=True, spaces_high_side_gaps=False),
    is_electricity_tool=True,
    place=2,
    captive=CaptiveOptions(defaults={"B2": "B1"}, all_fuel="B3"),
)
