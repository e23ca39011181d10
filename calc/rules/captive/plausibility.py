"""Checks that a site's plants could really have done what the case says."""

from contextlib import suppress
from fractions import Fraction

from calc import checks
from calc.decimals import brief, percent
from calc.figures import Figure, conversion
from calc.parsing.entries import require_unique_ids
from calc.parsing.fields import Field
from calc.parsing.refusals import Refusal, each, gather
from calc.roles import EmissionRole
from calc.rules.capacity import check_output, rated_capacity
from calc.rules.captive.basis import Basis, own_period
from calc.rules.plants import Plant, PlantRecord
from calc.rules.sites import Site
from calc.rules.supply import Factors
from calc.topics import Topic
from phrases import _

_GJ_PER_MWH = conversion("MWh", "GJ").value
MAX_ELECTRICAL_EFFICIENCY = Fraction("0.65")
MIN_OVERALL_EFFICIENCY = Fraction("0.1")
MAX_BASELINE_FACTOR = Fraction(2)
MIN_PROJECT_FACTOR = Fraction("0.1")
MIN_SHARE_GENERATED = Fraction("0.05")

_ADVICE = _("Check the fuel, the generation and their units.")


def check_efficiency(basis: Basis) -> None:
    records = basis.records.values()
    for record in records:
        _check_plant_efficiency(record)
    useful = sum(map(_useful_energy, records), Fraction(0))
    overall = useful / sum(record.firing.central_energy for record in records)
    if overall < MIN_OVERALL_EFFICIENCY:
        message = _("the plants turn only {overall} of their fuel into power and heat. {advice}").format(
            overall=percent(overall), advice=_ADVICE
        )
        basis.site.field["plants"].flag(checks.IMPLAUSIBLE_EFFICIENCY, message, Topic.PLANT_GENERATION)


def _check_plant_efficiency(record: PlantRecord) -> None:
    fuel, electricity = record.firing.central_energy, record.generated.value * _GJ_PER_MWH
    if electricity > MAX_ELECTRICAL_EFFICIENCY * fuel:
        message = _("the plant turns fully {value} of its fuel into power. {advice}").format(
            value=percent(electricity / fuel), advice=_ADVICE
        )
        record.field["generated_mwh"].flag(checks.IMPLAUSIBLE_EFFICIENCY, message, Topic.PLANT_GENERATION)
    if record.heat and _useful_energy(record) > fuel:
        message = _("its heat and electricity together hold more energy than its fuel did. Check all three.")
        record.field["heat_gj"].flag(checks.OUTPUT_EXCEEDS_FUEL, message, Topic.PLANT_HEAT)


def _useful_energy(record: PlantRecord) -> Fraction:
    return record.generated.value * _GJ_PER_MWH + (record.heat.value if record.heat else 0)


def _check_factor(field: Field, role: EmissionRole, ef: Figure, advice: str) -> None:
    if ef.value > MAX_BASELINE_FACTOR if role is EmissionRole.BASELINE else ef.value < MIN_PROJECT_FACTOR:
        message = _("a factor of {ef} tCO2/MWh for {side} is not plausible. {advice}").format(
            ef=brief(ef.value), side=role.side, advice=advice
        )
        field.flag(checks.IMPLAUSIBLE_FACTOR, message, ef.topic)


def check_applied_factors(site: Site, factors: Factors, grid_alone: str = _("scenario A")) -> None:
    for role, ef in factors.ef.items():
        if ef.topic is Topic.PUBLISHED_CAPTIVE_FACTOR:
            stated = site.case.field["grid"]["captive"].owned_by(site.field.owner)
            _check_factor(stated, role, ef, _("Check it against CEA's figures."))
    if not factors.from_plants:
        return
    field = site.field["plants"]
    for role in factors.from_plants:
        _check_factor(field, role, factors.ef[role], _ADVICE)
    consumed = max(site.load.balance.baseline, site.load.balance.project_and_leakage)
    if factors.plant_mwh < MIN_SHARE_GENERATED * consumed:
        field.flag(
            checks.TOKEN_GENERATION,
            _(
                "the plants' factor applies to {consumed} MWh, though they generated only {plant_mwh}. "
                "If the grid is the real supply, consider {grid_alone}."
            ).format(consumed=brief(consumed), plant_mwh=brief(factors.plant_mwh), grid_alone=grid_alone),
            Topic.MARGINAL_PLANT,
        )


def check_consumption_was_generated(site: Site) -> None:
    """Off the grid, there is nowhere else for the electricity to come from."""
    consumed, generated = site.load.balance.project_and_leakage, own_period(site).generated.value
    if consumed > generated:
        site.field["plants"].flag(
            checks.CONSUMPTION_EXCEEDS_GENERATION,
            _(
                "project and leakage sources consumed {consumed} MWh, but the plants generated only "
                "{generated}. Check both figures, and whether the site is really off the grid."
            ).format(consumed=brief(consumed), generated=brief(generated)),
            Topic.SCENARIO,
        )


def check_capacity(site: Site, *, off_grid: bool) -> None:
    _checked, ratings = gather(
        lambda: require_unique_ids([plant.field for plant in site.plants]),
        lambda: each(site.plants, lambda plant: _checked_rating(site, plant)),
    )
    known = [rated for rated in ratings if rated is not None]
    # One plant of unknown size could supply any baseline.
    if off_grid and known and len(known) == len(ratings):
        baseline, capacity = site.load.mwh[EmissionRole.BASELINE], sum(known, Fraction(0))
        check_output(site.field["plants"], _("baseline consumption"), baseline, capacity, site.case.period)


def check_unused_plants(site: Site) -> None:
    """The plants play no part in the result, so their faults are no ground for refusal."""
    with suppress(Refusal):
        check_capacity(site, off_grid=False)


def _checked_rating(site: Site, plant: Plant) -> Fraction | None:
    rated, field = rated_capacity(plant.field), plant.field["generated_mwh"]
    if rated is not None and field.given:
        generated, period = gather(lambda: plant.current.generated, lambda: site.case.period)
        check_output(field, "generation", generated.value, rated, period)
    return rated
