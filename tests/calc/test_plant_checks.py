import pytest

from tests.calc.builders import (
    ALLOCATE,
    PROOF,
    at,
    captive_site,
    checks,
    coal,
    gas,
    idle_plant,
    mixed_site,
    plant,
    record,
    shown,
)

CAPTIVE_ONLY = {"case": "C.II", **PROOF}


@pytest.mark.parametrize(
    ("plants", "raised"),
    [
        ([plant(coal(7200), generated_mwh=1300)], False),
        ([plant(coal(7200), generated_mwh=1301), plant(id="2")], True),
        ([plant(coal(36_000))], False),
        ([plant(coal(36_020))], True),
        ([plant(coal(36_020), heat_gj=2)], False),
        ([plant(coal(36_020)), plant(id="2")], False),
    ],
)
def test_implausible_efficiency(plants, raised):
    assert ("implausible_efficiency" in checks(at(captive_site(*plants, heat="ignore"), project=1))) is raised


def test_efficiency_is_checked_in_history_and_when_the_plants_lose():
    assert "implausible_efficiency" in checks(
        at(captive_site(idle_plant(history=record(coal(20)))), baseline=1)
    )
    assert checks(at(mixed_site(plant(coal(20))), project=1)) == {"implausible_efficiency"}


@pytest.mark.parametrize(
    ("role", "generated", "raised"),
    [
        ("baseline", 450, False),
        ("baseline", 449, True),
        ("baseline", 9001, False),
        ("project", 449, False),
        ("project", 9000, False),
        ("leakage", 9001, True),
    ],
)
def test_implausible_factor(role, generated, raised):
    works = at(captive_site(plant(generated_mwh=generated)), **{role: 1})
    assert ("implausible_factor" in checks(works)) is raised


@pytest.mark.parametrize(
    ("site", "leakage", "raised"),
    [
        (captive_site(), 100, False),
        (captive_site(), 101, True),
        (captive_site(captive_option="B2"), 101, False),
        (mixed_site(**CAPTIVE_ONLY), 101, False),
    ],
)
def test_consumption_exceeds_generation(site, leakage, raised):
    works = at(site, baseline=5000, project=900, leakage=leakage)
    assert ("consumption_exceeds_generation" in checks(works)) is raised


@pytest.mark.parametrize(
    ("site", "baseline", "raised"),
    [
        (captive_site(plant(rated_mw="0.1", generated_mwh=876)), 876, False),
        (captive_site(plant(rated_mw="0.1", generated_mwh=877)), 1, True),
        (mixed_site(plant(rated_mw="0.1"), case="C.I", **PROOF), 1, True),
        (captive_site(plant(rated_mw=1)), 8761, True),
        (captive_site(plant(rated_mw=1), captive_option="B2"), 8761, True),
        (captive_site(plant(rated_mw=1), plant(id="2", rated_mw=1)), 8761, False),
        (captive_site(plant(rated_mw=1), plant(id="2")), 8761, False),
        (mixed_site(plant(rated_mw=1), **CAPTIVE_ONLY), 8761, False),
    ],
)
def test_output_exceeds_capacity(site, baseline, raised):
    assert ("output_exceeds_capacity" in checks(at(site, baseline=baseline))) is raised


@pytest.mark.parametrize(
    ("site", "mwh", "raised"),
    [
        (mixed_site(), {"project": 20_000}, False),
        (mixed_site(), {"project": 20_000, "leakage": 1}, True),
        (mixed_site(), {"baseline": 20_001}, False),
        (captive_site(), {"baseline": 20_001}, True),
        (captive_site(idle_plant(history=record())), {"baseline": 1000}, False),
    ],
)
def test_token_generation(site, mwh, raised):
    assert ("token_generation" in checks(at(site, **mwh))) is raised


@pytest.mark.parametrize(
    ("site", "project", "raised"),
    [
        (captive_site(plant(history=record(gas()))), 9, True),
        (captive_site(plant(history=record(gas()))), 10, False),
        (captive_site(plant(history=record())), 9, False),
        (captive_site(plant(gas(), history=record(gas())), plant(id="new")), 9, True),
        (captive_site(plant(history=record(gas()), heat_gj=1), fuel_mix="extremes", **ALLOCATE), 9, False),
    ],
)
def test_fuel_mix_dirtier(site, project, raised):
    assert ("fuel_mix_dirtier" in checks(at(site, baseline=10, project=project))) is raised


@pytest.mark.parametrize(("heat", "raised"), [(6400, set()), (6401, {"output_exceeds_fuel"})])
def test_output_exceeds_fuel(heat, raised):
    assert checks(at(captive_site(plant(heat_gj=heat), **ALLOCATE), project=1)) == raised


def test_checks_come_gravest_first():
    works = at(captive_site(plant(coal(ncv=19))), project=1001, leakage=-1)
    assert [(check["severity"], check["code"], check["path"]) for check in shown(works)["checks"]] == [
        ("blocking", "consumption_exceeds_generation", "sites[0].plants"),
        ("warning", "outside_ipcc_range", "sites[0].plants[0].fuels[0].ncv"),
        ("note", "negative_leakage", "sources[1].mwh"),
    ]
