"""The shipped definitions: that they pass their own examples, and ask for all that they need."""

import json
from fractions import Fraction
from itertools import product

import pytest

from calc.methodology.definition import Given
from calc.methodology.trials import example_faults, holds, try_values
from methodologies import files
from methodologies.shipped import DATA, catalogue, definitions

SHIPPED = {each.code: each for each in definitions()}
DAYS = {"from": "2025-04-01", "to": "2025-04-30"}


def test_they_are_four_of_the_catalogues_twelve():
    listed = {(each.code, each.title, each.sector) for each in catalogue()}
    assert len(listed) == 12 and len(SHIPPED) == 4
    assert {(each.code, each.title, each.sector) for each in SHIPPED.values()} < listed


@pytest.mark.parametrize("code", SHIPPED)
def test_each_passes_its_examples_and_has_the_hash_of_its_export(code):
    definition = SHIPPED[code].definition
    assert example_faults(definition) == []
    assert json.loads(files.text_of(definition)) == SHIPPED[code].document
    asked = [each for each in definition.parameters if each.value is None]
    assert all(each.label and each.evidence for each in (*asked, *definition.conditions))
    assert "not BEE's" in definition.basis


def test_a_shipped_version_never_changes():
    """Instances have stored these. To correct one, add a file with a new version."""
    assert {each.name: each.sha256[:12] for each in definitions()} == {
        "BM EN01.001 v0.1": "60edd47ece66",
        "BM EN01.002 v0.1": "4ed74c64ca8e",
        "BM IN02.001 v0.1": "164ce6f354ae",
        "BM WA03.002 v0.1": "ed978e83b8bb",
    }
    assert len(list(DATA.glob("definitions/*"))) == len(definitions())


def answered(definition, choices, number):
    """Only what the forms would ask, in the order that they would."""
    values = {}
    for each in definition.parameters:
        if each.value is None and holds(definition, each.when, values):
            figure = "0.3" if each.max and Fraction(each.max) <= 1 else number
            is_metered = each.given is Given.METERED
            series = {"readings": [DAYS | {"value": figure}]}
            values[each.symbol] = choices.get(each.symbol) or (series if is_metered else figure)
    return values


@pytest.mark.parametrize("code", SHIPPED)
def test_whatever_is_chosen_no_formula_needs_what_is_not_asked_and_each_side_is_cautious(code):
    definition = SHIPPED[code].definition
    options = {each.symbol: each.choices for each in definition.parameters if each.choices}
    ways = (
        answered(definition, dict(zip(options, way, strict=True)), "12") for way in product(*options.values())
    )
    for values in {json.dumps(each): each for each in ways}.values():
        trial = try_values(definition, values | {"EG": "1000", "EF_grid": "0.7", "days": "30"})
        assert (trial.lacks, trial.faults) == ((), ()), values


@pytest.mark.parametrize("technology", ["solar", "onshore_wind"])
def test_solar_or_onshore_wind_without_storage_fails_on_its_design_alone(technology):
    definition = SHIPPED["BM EN01.001"].definition
    [test] = [each.folded_test for each in definition.conditions if each.id == "storage"]
    assert holds(definition, test, {"technology": technology, "storage": "none"}) is False
    assert holds(definition, test, {"technology": technology, "storage": "battery"}) is True
    assert holds(definition, test, {"technology": "offshore_wind", "storage": "none"}) is True


@pytest.mark.parametrize("export", [500, 63_000, 64_400, 90_000])
@pytest.mark.parametrize("works", ["new", "running", "replaced"])
def test_charging_costs_the_same_by_either_route(works, export):
    """Through the delivery point it is in the import too, and must be counted neither twice nor never."""
    plant = {"technology": "hydro", "storage": "pumped", "works": "new", "EC_grid": "1000", "days": "365"}
    if works != "new":
        history = {"n_history": "5", "EG_mean": "60000", "EG_sd": "4000", "s_season": "1"}
        plant |= {"works": "retrofit", "old_plant": works, **history}

    def reductions(charging, net):
        values = plant | {"charging": charging, "EG": str(net), "EF_grid": "1"}
        return net + try_values(SHIPPED["BM EN01.001"].definition, values).reductions

    assert reductions("delivery_point", export - 1000) == reductions("other_connection", export)


@pytest.mark.parametrize(
    ("parts", "years"), [((365,), 1), ((366,), 1), ((91, 275), 1), ((365, 1), 1), ((183,), Fraction(1, 2))]
)
def test_the_parts_of_a_leap_year_earn_one_years_baseline(parts, years):
    definition = SHIPPED["BM IN02.001"].definition
    tried = (try_values(definition, {"days": str(days)}).equations["years"].value for days in parts)
    assert sum(tried) == years
