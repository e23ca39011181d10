"""India's BM-T-003 v1.0, the tool for emissions from electricity consumption and generation."""

from collections.abc import Callable
from contextlib import suppress

from calc.figures import Figure
from calc.ledger import Ledger, SiteEntry
from calc.metering_policy import MeteringPolicy
from calc.questions.electricity import QUESTIONNAIRE
from calc.reading.case import Case
from calc.reading.entries import read_id
from calc.reading.fields import Field
from calc.reading.refusals import Refusal, gather
from calc.rulebooks.rulebook import Rulebook
from calc.rules.applicability import refuse_renewables
from calc.rules.captive.factor import plant_factors
from calc.rules.captive.plausibility import check_capacity, check_consumption_was_generated
from calc.rules.claims import CAPTIVE_ONLY, GRID_ONLY, judge_claim, record_claim
from calc.rules.consumption import account_for_consumption
from calc.rules.generation import account_for_generation
from calc.rules.grid import Grid
from calc.rules.other import account_for_other_terms
from calc.rules.sites import Site
from calc.rules.supply import (
    Factors,
    Supply,
    captive_supply,
    grid_supply,
    keeping_fallen_claim,
    same_for_all,
    supply_from_both,
)
from calc.rules.tdl import read_losses
from calc.topics import Topic

_OWN_CLAUSES = {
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
_CLAUSES = {
    **{topic: f"BM-T-003 {clause}" for topic, clause in _OWN_CLAUSES.items()},
    # The tool stops at emissions from electricity, and must not be cited for what it does not say.
    Topic.OTHER_EMISSIONS: "Parent methodology",
    Topic.REDUCTIONS: "Parent methodology",
    Topic.CREDITS: "Satyapan ruling on rounding and deficits",
}

_SCENARIOS = {"A": "the grid alone", "B": "off-grid captive plants", "C": "both"}
# Paras 12 and 26 and data table 1 allude to A2, B3 and B4, but the tool never defines them.
_GRID_OPTIONS = {"A1": "the combined margin"}
_CAPTIVE_OPTIONS = {"B1": "the plants' own fuel and generation", "B2": "CEA's value for captive power"}


def _account(case: Case) -> Ledger:
    grid = Grid(case.field["grid"])
    consumption, generation, other, _ = gather(
        lambda: account_for_consumption(case, grid, _read_site),
        lambda: account_for_generation(case, grid),
        lambda: account_for_other_terms(case),
        lambda: _refuse_waste_energy(case.field["cogeneration"]),
    )
    return Ledger(consumption.sites, consumption.sources, generation, other)


def _refuse_waste_energy(field: Field) -> None:
    if field.given:
        raise field.refusal(
            "BM-T-003 does not credit cogeneration from waste energy. Remove this section, and list any "
            "captive plant under its site."
        )


def _read_site(site: Site) -> tuple[SiteEntry, Supply | None]:
    _, entry, supply = gather(
        lambda: refuse_renewables(site.field), lambda: _entry(site), lambda: _supply(site)
    )
    return entry, supply


def _scenario(site: Site) -> str:
    return site.field["scenario"].choice("what supplies this site", _SCENARIOS, Topic.SCENARIO)


def _entry(site: Site) -> SiteEntry:
    if (scenario := _scenario(site)) != "C":
        return SiteEntry(read_id(site.field), scenario)
    claim = judge_claim(site.field)
    return SiteEntry(read_id(site.field), scenario, claim.claimed, claim.applied)


def _supply(site: Site) -> Supply | None:
    if not site.load.sources:
        return None
    if (scenario := _scenario(site)) != "C":
        return _from_grid(site) if scenario == "A" else _from_captive(site, off_grid=True)
    claim = judge_claim(site.field)
    record_claim(site.field, claim)
    if claim.applied == GRID_ONLY:
        return _from_grid(site)
    if claim.applied == CAPTIVE_ONLY:
        return _from_captive(site, off_grid=False)
    return _from_both(site, captive_claim_fell=claim.claimed == CAPTIVE_ONLY)


def _from_grid(site: Site) -> Supply:
    """Scenario A and case C.I."""
    with suppress(Refusal):  # the plants play no part here, so their faults are no ground for refusal
        check_capacity(site, off_grid=False)
    factor, losses = gather(lambda: _grid_factor(site), lambda: read_losses(site.field["tdl"], site.case))
    return grid_supply(site, factor, losses)


def _from_captive(site: Site, *, off_grid: bool) -> Supply:
    """Scenario B and case C.II."""
    captive, _ = gather(lambda: _captive_factors(site), lambda: check_capacity(site, off_grid=off_grid))
    if off_grid and captive[0].from_plants:
        check_consumption_was_generated(site)
    return captive_supply(site, captive)


def _from_both(site: Site, *, captive_claim_fell: bool) -> Supply:
    """Case C.III."""
    factor, captive, losses, _ = gather(
        lambda: _grid_factor(site),
        lambda: _captive_factors(site, stand_in=lambda: _grid_factor(site)),
        lambda: read_losses(site.field["tdl"], site.case),
        lambda: check_capacity(site, off_grid=False),
    )
    supply = supply_from_both(site, factor, captive, losses)
    return keeping_fallen_claim(supply, captive) if captive_claim_fell else supply


def _grid_factor(site: Site) -> Figure:
    if site.field["grid_option"].given:
        site.field["grid_option"].choice("the one grid option of BM-T-003", _GRID_OPTIONS, Topic.GRID_FACTOR)
    return site.grid.combined_margin


def _captive_factors(site: Site, stand_in: Callable[[], Figure] | None = None) -> list[Factors]:
    what = "one of the two captive factors that BM-T-003 defines"
    if site.field["captive_option"].choice(what, _CAPTIVE_OPTIONS, Topic.CAPTIVE_OPTION) == "B1":
        return plant_factors(site, stand_in)
    return [same_for_all(site, "CEA's captive factor", site.grid.captive)]


BM_T_003 = Rulebook(
    id="bm-t-003",
    name="BM-T-003 v1.0",
    title=(
        "Baseline, project and/or leakage emissions from electricity consumption and monitoring of "
        "electricity generation"
    ),
    clauses=_CLAUSES,
    account=_account,
    questionnaire=QUESTIONNAIRE,
    metering=MeteringPolicy(daily_methods=True, small_users=True, own_estimates=True),
)
