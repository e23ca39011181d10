"""Each expectation is worked from round numbers: the grid is 0.7 tCO2/MWh, and the coal plant 0.9."""

import copy
import json
from fractions import Fraction

import pytest
from hypothesis import given, reject, settings

from benchmarks import cases
from calc import CaseRefused, calculate
from calc.caution import costs, reruns
from calc.caution.summary import summarise_costs
from tests.calc import strategies
from tests.calc.builders import (
    ALLOCATE,
    PROOF,
    at,
    captive_site,
    case,
    coal,
    exporter,
    gas,
    grid_site,
    idle_plant,
    mixed_site,
    plant,
    record,
    sources,
)

WORKED = cases.worked()
PUBLISHED = {"value": "0.1", "year": 2025}
TOOL05, EB32, VCS = "cdm-tool05-v2", "cdm-eb32-v1", "vcs-draft-2023"
LATE = {"class": "0.5", "interval_months": 12, "calibrations": [{"date": "2023-01-01", "error": "0"}]}


def listed(a_case):
    return costs(a_case, calculate(a_case))


def tonnes(a_case):
    return [(cost["code"], Fraction(cost["tco2"])) for cost in listed(a_case)]


def under(rulebook, site, **mwh_by_role):
    return at(site, **mwh_by_role) | {"rulebook": rulebook}


def with_published_tdl(site):
    return site | {"tdl": {"value": "0.1", "year": 2026}} if isinstance(site.get("tdl"), str) else site


def reading(first, last, mwh, **more):
    return {"from": f"2025-04-{first:02}", "to": f"2025-04-{last:02}", "mwh": mwh, **more}


def in_april(**quantities):
    """A unit whose every MWh is a tonne."""
    return case(end="2025-04-30", generation=[exporter(baseline_ef=1, **quantities)])


@pytest.mark.parametrize("name", WORKED)
def test_entries_are_ready_for_json_largest_first_and_leave_the_case_alone(name):
    original = copy.deepcopy(WORKED[name])
    found = listed(WORKED[name])
    assert json.loads(json.dumps(found)) == found
    assert all(list(cost) == ["code", "path", "title", "tco2", "basis", "remedy"] for cost in found)
    moved = [Fraction(cost["tco2"]) for cost in found]
    assert moved == sorted(moved, reverse=True)
    assert all(tco2 > 0 for tco2 in moved)
    assert WORKED[name] == original


def test_a_case_with_no_caution_in_it_costs_nothing():
    assert listed(at(grid_site(tdl=PUBLISHED), project=100)) == []


def test_the_default_tdl_says_what_was_assumed():
    (cost,) = listed(at(grid_site(), project=1000))
    assert (cost["code"], cost["path"], cost["tco2"]) == ("default_tdl", "sites[0].tdl", "70.000000")
    assert (cost["title"], "10%" in cost["basis"], "published" in cost["remedy"]) == (
        "works: default TDL",
        True,
        True,
    )


def test_the_pools_sites_take_a_published_tdl_together():
    pool = case(
        sites=[grid_site(id="north"), grid_site(id="south"), grid_site(id="unused")],
        sources=[*sources("north", baseline=3000), *sources("south", project=1000)],
    )
    (cost,) = listed(pool)
    assert (cost["tco2"], cost["title"]) == ("98.000000", "2 places together: default TDL")


@pytest.mark.parametrize(
    ("claim", "codes"),
    [
        ({"case": ...}, ["case_defaulted", "grid_or_captive"]),
        ({"case": "C.I", **PROOF, "case_doubted": True}, ["case_defaulted", "grid_or_captive"]),
        ({"case": "C.II"}, ["grid_or_captive", "case_defaulted"]),
        ({"case": "C.III"}, ["grid_or_captive", "grid_or_captive"]),
    ],
)
def test_case_c3_is_set_against_proof_of_each_other_case(claim, codes):
    assert tonnes(at(mixed_site(tdl=PUBLISHED, **claim), project=1000)) == list(
        zip(codes, [220, 90], strict=True)
    )


def test_a_proven_claim_costs_nothing():
    assert listed(at(mixed_site(tdl=PUBLISHED, case="C.I", **PROOF), project=1000)) == []


def test_a_refused_rerun_is_skipped():
    assert listed(at(mixed_site(idle_plant(), tdl=PUBLISHED), project=1000)) == []


@pytest.mark.parametrize(
    "amount", [{"quantity": 100}, {"quantity": 125_000, "unit": "l", "density": "0.0008"}]
)
def test_ipcc_bounds_are_set_against_central_values(amount):
    diesel = {"fuel": "gas_diesel_oil", "unit": "t", "ncv": "ipcc", "ef": "ipcc"} | amount
    # Diesel's NCV is 43 with an upper bound of 43.3, and its factor 0.0741 with one of 0.0748.
    assert tonnes(at(captive_site(plant(diesel)), project=1000)) == [
        ("ipcc_ef", 4330 * Fraction("0.0007")),
        ("ipcc_ncv", 30 * Fraction("0.0748")),
    ]


def test_the_default_boiler_efficiency():
    site = captive_site(plant(heat_gj=4000), **ALLOCATE)
    assert tonnes(at(site, project=1000)) == [("default_boiler_efficiency", 90)]


def test_ignored_heat():
    assert tonnes(at(captive_site(plant(heat_gj=4000), heat="ignore"), project=1000)) == [
        ("heat_ignored", 360)
    ]


@pytest.mark.parametrize("mix", ["extremes", "conservative_average"])
def test_a_fuel_mix_is_set_against_the_periods_average(mix):
    mixed = plant(coal(5000), gas(5000), heat_gj=2000, history=record())
    site = captive_site(mixed, heat="allocate", boiler_efficiency=1, fuel_mix=mix)
    assert tonnes(at(site, project=1000)) == [("fuel_mix", 140)]


@pytest.mark.parametrize(
    ("rulebook", "site", "tco2"),
    [
        ("bm-t-003", captive_site(captive_option="B2"), 50),
        (TOOL05, grid_site(grid_option="A2", tdl=PUBLISHED), 660),
        (TOOL05, captive_site(captive_option="B2"), 400),
        (TOOL05, captive_site(captive_option="B2", plants=...), 450),
        (TOOL05, captive_site(plant(rated_mw=1), captive_option="B4"), 10_500),
        (TOOL05, captive_site({"id": "unit 1", "rated_mw": 1}, captive_option="B4"), 5700),
        (EB32, captive_site(plant(rated_mw=1), captive_option="B4"), 10_500),
        (EB32, grid_site(grid_option="A2", tdl=PUBLISHED), 660),
        (EB32, captive_site(captive_option="B3"), 400),
        (EB32, mixed_site(captive_option="C2", tdl=PUBLISHED, case=...), 530),
        (VCS, captive_site(captive_option="simplified", tdl="on_site"), 400),
    ],
)
def test_default_factors(rulebook, site, tco2):
    assert tonnes(under(rulebook, site, project=1000)) == [("default_factor", tco2)]


def test_a_default_grid_factor_with_no_margin_to_compare_says_that_it_is_an_illustration():
    (cost,) = listed(under(TOOL05, grid_site(grid_option="A2", tdl=PUBLISHED), project=1000) | {"grid": {}})
    assert (cost["tco2"], cost["path"]) == ("495.000000", "sites[0].grid_option")
    assert "0.85 tCO2/MWh, an illustration" in cost["basis"]


def test_eb32s_higher_of_grid_and_captive():
    site = mixed_site(captive_option="C1", tdl=PUBLISHED, case=...)
    assert tonnes(under(EB32, site, project=1000)) == [("grid_or_captive", 130)]


def test_the_vcs_drafts_floor():
    site = captive_site(plant(gas()), captive_option="plant", tdl="on_site")
    assert tonnes(under(VCS, site, project=1000)) == [("grid_floor", 150)]


def test_the_vcs_drafts_margin_leaves_generation_alone():
    grid = {"combined_margin": "0.7", "operating_margin": "0.5"}
    rising = under(VCS, grid_site(tdl=PUBLISHED), project=1000) | {"grid": grid, "generation": [exporter()]}
    assert tonnes(rising) == [("grid_margin", 220)]


def test_the_vcs_drafts_rated_estimate():
    fans = {"id": "fans", "role": "project", "site": "works", "estimate": {"method": "rated", "mw": "0.1"}}
    methane = {"id": "methane", "role": "baseline", "tco2": 50_000}
    estimated = case(rulebook=VCS, sites=[grid_site(tdl=PUBLISHED)], sources=[fans], other=[methane])
    assert tonnes(estimated) == [("rated_estimate", 438 * Fraction("0.77"))]


@pytest.mark.parametrize("side", ["export_mwh", "import_mwh"])
def test_meter_against_invoice_on_either_side(side):
    pooled = reading(1, 15, 400, share={"own": 1, "all": 4}, invoiced_mwh=103)
    quantity = {"readings": [pooled, reading(16, 30, 100, invoiced_mwh=98)]}
    assert tonnes(in_april(**{side: quantity})) == [("meter_or_invoice", 5)]


def test_late_and_overdue_calibration():
    tested = LATE | {"calibrations": [*LATE["calibrations"], {"date": "2025-06-01", "error": "-0.02"}]}
    month = [reading(1, 30, 1000)]
    both = in_april(
        export_mwh={"readings": month, "meter": tested}, import_mwh={"readings": month, "meter": LATE}
    )
    assert tonnes(both) == [("calibration_delayed", 20), ("calibration_overdue", 5)]


def test_a_subtracted_meter_is_costed_too():
    tenant = {"readings": [reading(1, 30, 200, invoiced_mwh=204)], "meter": LATE}
    net = in_april(import_mwh={"add": [1000], "subtract": [tenant]})
    assert tonnes(net) == [("meter_or_invoice", Fraction("3.98")), ("calibration_overdue", 1)]


def test_each_gap_is_set_against_the_daily_mean():
    export = {"readings": [reading(11, 25, 150), reading(3, 10, 80)], "gap_method": "zero"}
    assert [(cost["title"], cost["tco2"]) for cost in listed(in_april(export_mwh=export))] == [
        ("solar, export: a gap filled conservatively, 2025-04-26 to 2025-04-30", "50.000000"),
        ("solar, export: a gap filled conservatively, 2025-04-01 to 2025-04-02", "20.000000"),
    ]


def test_a_gap_between_two_meters():
    tested = LATE | {"calibrations": [{"date": "2025-01-01", "error": "0"}]}
    meters = [
        tested | {"serial": "new", "from": "2025-04-21"},
        tested | {"serial": "old", "from": "2025-01-01", "to": "2025-04-10"},
    ]
    quantity = {"readings": [reading(1, 10, 100), reading(21, 30, 100)], "meters": meters}
    drawn = in_april(import_mwh=quantity | {"gap_method": "rated", "rated_mw": 1})
    assert tonnes(drawn) == [("gap_filled", 140)]


def test_a_cap_on_production():
    produced = {"mwh_per_unit": 2, "units": 150, "max_units": 100, "unit_name": "t"}
    assert tonnes(at(grid_site(tdl=PUBLISHED), baseline=produced)) == [("production_cap", 77)]


def test_fields_that_no_rule_uses_may_hold_anything():
    unused = {"history": "none", "earlier_fuels": [7, {"fuel": [], "ef": "ipcc"}]}
    site = captive_site(plant(**unused), fuel_mix=[], tdl="default", grid_option="A2")
    assert listed(at(site, project=1000)) == []


def test_an_ignored_quantity_may_hold_anything():
    ignored = {"readings": [7, {"mwh": "unread", "invoiced_mwh": []}]}
    assert listed(under(TOOL05, captive_site(captive_option="B3"), project=ignored)) == []


@settings(max_examples=40, deadline=None)
@given(strategies.cases())
def test_the_default_tdl_entry_is_what_a_published_tdl_gives(drawn):
    published = drawn | {"sites": [with_published_tdl(site) for site in drawn["sites"]]}
    try:
        gain = calculate(published).reductions_tco2 - calculate(drawn).reductions_tco2
    except CaseRefused:
        reject()
    assert dict(tonnes(drawn)).get("default_tdl", 0) == pytest.approx(max(gain, 0), abs=1e-6)


def test_many_of_a_kind_share_one_rerun_and_a_refused_site_drops_out(monkeypatch):
    runs = []
    monkeypatch.setattr(reruns, "calculate", lambda changed: runs.append(changed) or calculate(changed))
    sites = [mixed_site(id=f"site {number}", tdl=PUBLISHED) for number in range(40)]
    sites.append(mixed_site(idle_plant(), id="standby", tdl=PUBLISHED))
    large = case(sites=sites, sources=[each for site in sites for each in sources(site["id"], project=1000)])
    grid_alone, plants_alone = listed(large)
    assert (grid_alone["tco2"], plants_alone["tco2"], len(runs)) == ("8800.000000", "3600.000000", 3)
    assert plants_alone["basis"].endswith("in all 40 places at once.")


@pytest.mark.parametrize(("role", "invoiced"), [("project", 90), ("baseline", 110)])
def test_an_invoice_that_did_not_count_is_costed_on_its_sources_side(role, invoiced):
    quantity = {"readings": [reading(1, 30, 100, invoiced_mwh=invoiced)]}
    works = at(grid_site(tdl=PUBLISHED), **{role: quantity}) | {"end": "2025-04-30"}
    assert tonnes(works) == [("meter_or_invoice", Fraction("7.7"))]


def test_a_gap_of_one_day_at_a_pooled_meter_is_set_against_the_owners_daily_mean():
    pooled = {"readings": [reading(1, 29, 1160, share={"own": 2, "all": 8})], "gap_method": "zero"}
    assert tonnes(in_april(export_mwh=pooled)) == [("gap_filled", 10)]


def test_a_rerun_of_the_default_grid_factor_keeps_the_other_margins():
    works = under(TOOL05, grid_site(grid_option="A2", tdl=PUBLISHED), project=1000)
    (cost,) = listed(works | {"generation": [exporter(baseline_ef={"om_weight": "0.75"})]})
    assert (cost["title"], cost["tco2"]) == ("works: default grid factor", "660.000000")
    assert "the combined margin that the case states" in cost["basis"]


def test_the_margins_are_not_swapped_under_generation_that_weights_them():
    units = [exporter(), exporter(id="wind", baseline_ef={"om_weight": 1})]
    grid = {"combined_margin": "0.7", "operating_margin": "0.5", "build_margin": "0.9"}
    assert (
        listed(under(VCS, grid_site(tdl=PUBLISHED), project=1000) | {"grid": grid, "generation": units}) == []
    )


def test_a_gap_after_the_last_meter_left_service():
    only = LATE | {"calibrations": [{"date": "2025-01-01", "error": "0"}], "serial": "old"}
    meters = [only | {"from": "2025-01-01", "to": "2025-04-20"}]
    export = {"readings": [reading(1, 20, 200)], "meters": meters, "gap_method": "zero"}
    assert tonnes(in_april(export_mwh=export)) == [("gap_filled", 100)]


def test_the_fuel_stands_in_for_a_rating_only_if_every_plant_states_its_own():
    site = captive_site(plant(rated_mw=1), {"id": "unit 2", "rated_mw": 1}, captive_option="B4")
    assert tonnes(under(TOOL05, site, project=1000)) == [("default_factor", 11_400)]


def test_the_summary_for_people_lists_each_cost_or_says_that_there_is_none():
    assert "No rerun gave" in summarise_costs([])
    summary = summarise_costs(listed(at(grid_site(), project=1000)))
    assert "70.000000 tCO2  works: default TDL" in summary and "To win it back: A recent" in summary


def test_ipccs_bounds_in_combustion_cost_on_both_sides():
    fuels = [{"fuel": "gas_diesel_oil", "quantity": 1000, "unit": "t", "ncv": "ipcc", "ef": "0.07"}]
    processes = [{"id": role, "role": role, "fuels": fuels} for role in ("project", "baseline")]
    found = [
        (cost["code"], cost["path"], Fraction(cost["tco2"])) for cost in listed(case(combustion=processes))
    ]
    assert found == [("ipcc_ncv", "combustion[1].fuels", 112), ("ipcc_ncv", "combustion[0].fuels", 21)]


def landfill(gas, methane):
    """Every tonne of gas is worth its fraction, in tCO2e."""
    parameters = [
        {"symbol": "V", "label": "Gas", "unit": "tCO2e", "side": "low"},
        {"symbol": "w", "unit": "1", "side": "low", "intensive": True, "max": "1"},
        {"symbol": "unused", "unit": "t", "side": "low"},
    ]
    term = {"symbol": "BE", "unit": "tCO2e", "role": "baseline", "formula": "sum(V * w)"}
    methodology = {"code": "Example", "version": "1", "parameters": parameters, "equations": [term]}
    values = {"V": gas, "w": methane, "unused": {"readings": [{}], "invoices": [{}]}}
    return case(end="2025-04-30", methodology=methodology, values=values)


def thirds(*amounts, **more):
    readings = [
        reading(day, day + 9, None, value=n) for day, n in zip((1, 11, 21), amounts, strict=True) if n
    ]
    return {"readings": readings, "gap_method": "zero", **more}


GAS, METHANE = (100, 200, 300), ("0.5", "0.4", "0.6")


@pytest.mark.parametrize(
    ("gas", "methane", "code", "owner", "tco2"),
    [
        (thirds(*GAS, meter=LATE), thirds(*METHANE), "calibration_overdue", "Gas", "1.55"),
        (thirds(*GAS), thirds(*METHANE, meter=LATE), "calibration_overdue", "w", "1.55"),
        (thirds(100, None, None), thirds(*METHANE), "gap_filled", "Gas", 40 + 60),
        (thirds(*GAS), thirds("0.5", None, None), "gap_filled", "w", 100 + 150),
        (
            thirds(*GAS, invoices=[reading(1, 30, None, value=300)]),
            thirds(*METHANE),
            "meter_or_invoice",
            "Gas",
            155,
        ),
        (
            thirds(*GAS, bills=[reading(1, 15, None, value=100)]),
            thirds(*METHANE),
            "meter_or_invoice",
            "Gas",
            45,
        ),
    ],
)
def test_a_series_calibration_gaps_and_bills(gas, methane, code, owner, tco2):
    (cost,) = listed(landfill(gas, methane))
    assert (cost["code"], cost["title"].split(":")[0], Fraction(cost["tco2"])) == (
        code,
        owner,
        Fraction(tco2),
    )
