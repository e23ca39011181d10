"""India's BM-T-003 v1.0, the tool for emissions from electricity consumption and generation."""

from calc.metering_policy import MeteringPolicy
from calc.questions.by_rulebook.grid_and_captive import GridAndCaptive
from calc.questions.electricity import electricity_questionnaire
from calc.questions.model import Choice
from calc.rulebooks.rulebook import CaptiveOptions, Citations, Rulebook
from calc.rules.captive.factor import plant_factors
from calc.rules.captive.heat_option import guarding_the_baseline
from calc.rules.consumption import ConsumptionRules
from calc.rules.electricity import account_for_electricity
from calc.rules.scenarios import MethodologyOptions, charge_by_scenario, describe_site
from calc.rules.sites import Site
from calc.rules.supply import Factors, GridFactor, fixed, same_for_all
from calc.topics import Topic
from phrases import _

_CLAUSES = {
    Topic.APPLICABILITY: "para 7",
    Topic.SCENARIO: "para 5",
    Topic.MARGINAL_PLANT: "paras 5(a), 24(a)",
    Topic.CLAIMED_CASE: "paras 24, 25",
    Topic.GRID_AND_CAPTIVE: "para 26",
    Topic.MORE_CONSERVATIVE: "paras 21(b)(v), 26; data tables 8, 9",
    Topic.GRID_FACTOR: "para 15",
    Topic.TDL: "data table 3",
    Topic.CAPTIVE_OPTION: "paras 16, 17, 23",
    Topic.PUBLISHED_CAPTIVE_FACTOR: "para 23",
    Topic.FACTOR_PERIOD: "para 20",
    Topic.POWER_ONLY_FACTOR: "para 18, eq. 4",
    Topic.COGENERATION_FACTOR: "para 19, eq. 5",
    Topic.HEAT_OPTION: "para 17",
    Topic.BOILER_EFFICIENCY: "data table 7",
    Topic.FUEL_MIX: "para 21",
    Topic.FUEL_EXTREMES: "para 21(b)(i) to (iii)",
    Topic.FUEL_AVERAGE: "para 21, eq. 6",
    Topic.FUEL_CONSERVATIVE_AVERAGE: "para 21(b)(v)",
    Topic.STARTUP_FUEL: "para 21(a), footnote 4",
    Topic.FUEL_SWITCHING: "para 21, footnote 6",
    Topic.PROCEDURES: "para 27",
    Topic.RATED_CAPACITY: "data table 1",
    Topic.PLANT_GENERATION: "data table 5",
    Topic.PLANT_HEAT: "data table 6",
    Topic.FUEL_QUANTITY: "data table 4",
    Topic.FUEL_NCV: "data table 8",
    Topic.FUEL_EF: "data table 9",
    Topic.BASELINE_CONSUMPTION: "data table 11",
    Topic.PROJECT_CONSUMPTION: "data table 10",
    Topic.NEGATIVE_LEAKAGE: "para 13, footnote 1",
    Topic.SUPPLIED_ELECTRICITY: "data table 12",
    Topic.RECIPIENT: "para 6",
    Topic.GENERATION_BASELINE: "paras 4(d), 9",
    Topic.BASELINE_EMISSIONS: "para 13, eq. 2",
    Topic.PROJECT_EMISSIONS: "para 13, eq. 1",
    Topic.LEAKAGE_EMISSIONS: "para 13, eq. 3",
}

# Paras 12 and 26 and data table 1 allude to A2, B3 and B4, but the tool never defines them.
_GRID_OPTIONS = {"A1": "the combined margin"}
_CAPTIVE_OPTIONS = {"B1": "the plants' own fuel and generation", "B2": "CEA's value for captive power"}


def _grid_factor(site: Site) -> GridFactor:
    if site.field["grid_option"].given:
        site.field["grid_option"].choice(
            _("the one grid option of BM-T-003"), _GRID_OPTIONS, Topic.GRID_FACTOR
        )
    return fixed(site.combined_margin)


def _captive_factors(site: Site, grid_stands_in: bool) -> list[Factors]:
    what = "one of the two captive factors that BM-T-003 defines"
    if site.field["captive_option"].choice(what, _CAPTIVE_OPTIONS, Topic.CAPTIVE_OPTION) == "B1":
        return plant_factors(site, guarding_the_baseline, grid_stands_in=grid_stands_in)
    return [same_for_all(site, name, factor) for name, factor in site.grid.captive.items()]


_OPTIONS = MethodologyOptions(_grid_factor, _captive_factors)
_CONSUMPTION = ConsumptionRules(describe_site, lambda sites: charge_by_scenario(sites, _OPTIONS))

_SITE = GridAndCaptive(
    Choice(
        "B2",
        "Option B2: a captive factor from CEA's database",
        "You enter nothing. CEA's data gives a lower and a higher figure, and the more conservative applies.",
    ),
    b2_is_published=True,
)

RULEBOOK = Rulebook(
    id="bm-t-003",
    name="BM-T-003 v1.0",
    title=(
        "Baseline, project and/or leakage emissions from electricity consumption and monitoring of "
        "electricity generation"
    ),
    clauses=Citations("BM-T-003", _CLAUSES),
    account=lambda case: account_for_electricity(case, _CONSUMPTION),
    questionnaire=electricity_questionnaire(_SITE.questions, _SITE.needs, allows_unmonitored=True),
    metering=MeteringPolicy(daily_methods=True, small_users=True, own_estimates=True),
    is_electricity_tool=True,
    place=1,
    captive=CaptiveOptions(defaults={"B2": "B1"}, default_is_published=True),
)
