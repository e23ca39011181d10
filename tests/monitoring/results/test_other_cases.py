"""Answers under the other four rulebooks become the right case."""

from fractions import Fraction as F

import pytest

from satyapan.demo import rulebooks
from satyapan.demo.steps import Steps
from tests.monitoring.outcomes import CM, assert_reductions, outcome_of

# The wind farm's bills are cut by days. From 1 March to 9 April its meter had no certificate.
WIND_EXPORT = (750 * F(21, 28) + 800) * F("0.997") + 1000 * F(9, 30)
WIND_IMPORT = (3 * F(21, 28) + 2) * F("1.003") + F(9, 30)
# Steam at 350 °C and 2 MPa holds 3,137.64 kJ/kg, and water at 90 °C holds 376.97.
STEAM_GJ = 10_000 * F("3.13764") - 7_000 * F("0.37697")
WORKED = {
    rulebooks.wind_farm: (WIND_EXPORT - WIND_IMPORT) * F("0.704675"),
    rulebooks.landfill: 5000 - 120 * F("3.5") * F("0.83") * F("43.3") * F("0.0748") / 10,
    rulebooks.wheeled_power: 5000 - (800 - 600 / F("1.2")) * CM * F("1.2"),
    rulebooks.waste_heat: 4000 * CM + STEAM_GJ * F("0.0774") * F("1.1") - 30 * 48 * F("0.0561") * F("0.995"),
}


@pytest.mark.parametrize("project", WORKED)
def test_each_example_comes_to_its_worked_figure(parties, project):
    outcome = outcome_of(*project(*parties))
    assert abs(F(outcome.totals["reductions_tco2"]) - WORKED[project]) < F("0.01")


def test_one_recipient_takes_only_heat_and_another_only_power(parties):
    about = {"title": "Works", "state": "Goa", "parent_methodology": "Any", "rulebook": "cdm-am00xx"}
    steps = Steps.create(*parties, yearly_tonnes=1, **about)
    shown = steps.shown_by("yes", "Site plan and agreements")
    conditions = dict.fromkeys(("cogenerates", "on_site", "surplus", "for_export"), shown)
    steps.add("cogeneration", "Plant", scenario="1", **conditions)
    agreed = {"agreement": shown, "is_producer": "no"}
    boiler = {
        "boiler_ef": "0.08",
        "boiler_oxidation": "100",
        "boiler_efficiency": steps.shown_by("80", "Data sheets", "The maker's."),
    }
    steps.add("recipient", "Dairy", "Plant", power="none", makes_heat="yes", **agreed, **boiler)
    plant = {
        "power_ef": "0.09",
        "power_oxidation": "98",
        "power_efficiency": steps.shown_by("35", "Records", "Three years."),
    }
    steps.add("recipient", "Foundry", "Plant", power="plant", makes_heat="no", **agreed, **plant)
    steps.register()
    period = steps.open(*rulebooks.QUARTER)
    steps.answer(period, "Dairy", heat_gj="5000", received_gj="5000")
    steps.answer(period, "Foundry", mwh="1000", received_mwh="1000")
    heat, power = 5000 * F("0.08") / F("0.8"), 1000 * F("3.6") * F("0.09") * F("0.98") / F("0.35")
    assert_reductions(outcome_of(steps, period), heat + power)
