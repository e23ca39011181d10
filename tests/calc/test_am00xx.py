from fractions import Fraction

import pytest

from calc import calculate
from calc.output.summary import summarise
from tests.calc.builders import (
    build,
    case,
    checks,
    exporter,
    gas,
    grid_site,
    refused_at,
    rulings,
    shown,
    sources,
)

PLANT = {"ef": "0.1", "oxidation": "0.9", "efficiency": "0.45"}  # 0.2 tCO2/GJ


def recipient(**changes):
    return build({"id": "mill", "mwh": 100, "heat_gj": 1000, "power": "grid", "boiler": PLANT}, changes)


def project(*recipients, **changes):
    section = {"scenario": 1, "agreement": True, "fuels": [], "recipients": list(recipients or [recipient()])}
    return case(rulebook="cdm-am00xx", cogeneration=build(section, changes))


@pytest.mark.parametrize(
    ("changes", "scenario", "tco2"),
    [
        ({}, 1, 70 + 200),
        ({"power": PLANT}, 1, 72 + 200),
        ({"mwh": 0, "power": ...}, 1, 200),
        ({"heat_gj": 0, "boiler": ...}, 1, 70),
        ({"cogen": PLANT | {"efficiency": "0.9"}}, 2, 136),
    ],
)
def test_the_baseline(changes, scenario, tco2):
    assert calculate(project(recipient(**changes), scenario=scenario)).baseline_tco2 == tco2


def test_only_the_grid_relies_on_a_ruling():
    assert rulings(project()) - rulings(project(recipient(power=PLANT))) == {"grid_factor_per_mwh"}


def test_supplementary_fuel_takes_central_values():
    fuels = [gas(ncv="ipcc", ef="ipcc", oxidation="0.99"), gas(oxidation=1)]
    result = calculate(project(fuels=fuels))
    assert result.project_tco2 == 200 * 48 * Fraction("0.0561") * Fraction("0.99") + 550
    assert result.leakage_tco2 == 0


def test_the_result_lists_recipients_and_fuel():
    result = shown(project(fuels=[gas(oxidation=1)]))
    ((mill,), (fuel,)) = result["recipients"], result["other"]
    assert (mill["mwh"], mill["heat_gj"], mill["tco2"]) == ("100.000000", "1000.000000", "270.000000")
    assert (fuel["role"], fuel["tco2"]) == ("project", "550.000000")
    assert (result["is_draft"], result["caveat"], result["uncertainty"]) == (True, None, None)
    assert all(words in summarise(result, with_trace=False) for words in ("(draft)", "mill"))


@pytest.mark.parametrize(("efficiency", "raised"), [("0.2", set()), ("0.199", {"implausible_factor"})])
def test_a_low_efficiency_is_blocked(efficiency, raised):
    assert checks(project(recipient(boiler=PLANT | {"efficiency": efficiency}))) == raised


@pytest.mark.parametrize(("oxidation", "raised"), [("0.9", set()), ("0.89", {"low_oxidation"})])
def test_fuel_that_hardly_burns_is_queried(oxidation, raised):
    assert checks(project(fuels=[gas(oxidation=oxidation)])) == raised


@pytest.mark.parametrize(
    ("a_case", "path"),
    [
        (project(agreement=False), "agreement"),
        (project(agreement=...), "agreement"),
        (project(fuels=...), "fuels"),
        (project(fuels=[gas()]), "fuels[0].oxidation"),
        (project(scenario=3), "scenario"),
        (project(recipients=...), "recipients"),
        (project(scenario=2), "recipients[0].cogen"),
        (project(recipient(), recipient()), "recipients[1].id"),
        (project(recipient(power=...)), "recipients[0].power"),
        (project(recipient(boiler=...)), "recipients[0].boiler"),
        (project(recipient(heat_gj=...)), "recipients[0].heat_gj"),
        (project(recipient(mwh=-1)), "recipients[0].mwh"),
        (project(recipient(boiler=PLANT | {"ef": "94.6"})), "recipients[0].boiler.ef"),
        (project(recipient(boiler=PLANT | {"oxidation": 99})), "recipients[0].boiler.oxidation"),
        (project(recipient(boiler=PLANT | {"efficiency": 0})), "recipients[0].boiler.efficiency"),
        (project(recipient(boiler=PLANT | {"efficiency": 85})), "recipients[0].boiler.efficiency"),
    ],
)
def test_a_faulty_section_is_refused(a_case, path):
    assert refused_at(a_case) == [f"cogeneration.{path}"]


def test_the_electricity_tools_lists_are_refused_unless_empty():
    lists = {
        "generation": [exporter()],
        "other": [{"id": "methane", "role": "baseline", "tco2": 1}],
        "sites": [grid_site()],
        "sources": sources(project=1),
    }
    assert refused_at(project() | lists) == list(lists)
    assert calculate(project() | {name: [] for name in lists}).credits == 270


def test_a_fraction_of_a_unit_still_counts():
    assert calculate(project(recipient(mwh="0.5", heat_gj="0.5"))).baseline_tco2 == Fraction("0.45")


@pytest.mark.parametrize("share", ["oxidation", "efficiency"])
def test_a_share_is_at_most_one(share):
    boiler = PLANT | {share: "1.01"}
    assert refused_at(project(recipient(boiler=boiler))) == [f"cogeneration.recipients[0].boiler.{share}"]


def raised(a_case):
    return [(check["code"], check["path"], check["message"]) for check in shown(a_case)["checks"]]


@pytest.mark.parametrize(
    ("plant", "scenario", "tco2"), [("power", 1, 72), ("boiler", 1, 200), ("cogen", 2, 272)]
)
def test_no_day_after_the_baseline_plants_life_passes_unseen(plant, scenario, tco2):
    def lasting(day):
        return project(recipient(**{plant: PLANT | {"life_ends": day}}), scenario=scenario)

    assert raised(lasting("2026-03-31")) == []
    ((code, path, message),) = raised(lasting("2026-01-17"))  # 73 days are a fifth of the year
    assert (code, path) == ("baseline_plant_closed", f"cogeneration.recipients[0].{plant}.life_ends")
    assert "2026-01-18 to 2026-03-31" in message and f"of the {tco2} tCO2" in message
    assert f"that is {tco2 / 5:g} of" in message
    assert f"that is {tco2} of" in raised(lasting("0001-01-01"))[0][2]
    assert calculate(lasting("2020-01-01")).credits == calculate(lasting(None)).credits
    assert refused_at(lasting("soon")) == [path]


@pytest.mark.parametrize(
    ("plant", "found"),
    [
        ({"running_hours": 100, "rated_mw": 2, "rated_gj_per_hour": 20}, []),
        ({"running_hours": 99, "rated_mw": 2}, [("running_hours", "only 198 MWh in 99 hours")]),
        ({"running_hours": 99, "rated_gj_per_hour": 20}, [("running_hours", "only 1980 GJ in 99 hours")]),
        ({"rated_mw": "0.02"}, [("rated_mw", "only 175.2 MWh in 8760 hours")]),
        ({"running_hours": 0}, [("running_hours", "200 MWh, but ran for 0"), ("running_hours", "2000 GJ")]),
    ],
)
def test_all_that_is_supplied_is_held_against_capacity_and_running_hours(plant, found):
    flagged = raised(project(recipient(), recipient(id="dairy"), **plant))
    for (code, path, message), (field, words) in zip(flagged, found, strict=True):
        assert (code, path) == ("output_exceeds_capacity", f"cogeneration.{field}") and words in message


def test_a_plant_cannot_run_for_more_hours_than_there_are():
    assert raised(project(running_hours=8760)) == []
    assert refused_at(project(running_hours=8761)) == ["cogeneration.running_hours"]
