"""The captive factor when all the fuel counts towards electricity: CO2 fired ÷ electricity generated."""

from calc import checks, rulings
from calc.decimals import brief
from calc.figures import derive, total
from calc.reading.fields import Field
from calc.reading.refusals import each
from calc.rules.captive.basis import Basis
from calc.rules.fuels.bounds import Bounds, open_bounds
from calc.rules.fuels.lines import Firing
from calc.rules.sources import Trend
from calc.rules.supply import Factors
from calc.topics import Topic


def power_only_factors(basis: Basis) -> list[Factors]:
    if not basis.is_history and basis.site.load.balance.trend is Trend.FALLING:
        _check_fuel_switching(basis)
    firings = [record.firing for record in basis.records.values()]
    if any(len(firing.types) > 1 for firing in firings):
        basis.site.field.notes.rely_on(rulings.FUEL_MIX_SCOPE)
    return [
        _factors(basis, bounds)
        for bounds in open_bounds(used for firing in firings for used in firing.properties)
    ]


def _factors(basis: Basis, bounds: Bounds) -> Factors:
    topic = Topic.POWER_ONLY_FACTOR
    tco2 = total(
        derive(record.field.label("CO2 from fuel"), "CO2", record.firing.emissions(bounds), "tCO2", topic)
        for record in basis.records.values()
        if record.firing.lines
    )
    label = basis.site.field.label("captive emission factor")
    factor = derive(label, "EF_captive", tco2 / basis.generated, "tCO2/MWh", topic)
    return basis.factors(bounds.labels, dict.fromkeys(basis.sides, factor))


def _check_fuel_switching(basis: Basis) -> None:
    """A site that saves electricity earns more by burning dirtier fuel, in one plant or across them."""
    plants = list(basis.records)
    before = each(plants, lambda plant: plant.history.firing)
    now = [plant.current.firing for plant in plants]
    for plant, current, history in zip(plants, now, before, strict=True):
        _compare(plant.field["fuels"], current, history)
    if len(plants) > 1:
        _compare(basis.site.field["plants"], _together(now), _together(before))


def _together(firings: list[Firing]) -> Firing:
    return Firing("All plants", (line for firing in firings for line in firing.lines))


def _compare(field: Field, current: Firing, history: Firing) -> None:
    if current.lines and history.lines and current.central_mean_ef > history.central_mean_ef:
        field.flag(
            checks.FUEL_MIX_DIRTIER,
            f"the fuel averages {brief(current.central_mean_ef)} tCO2/GJ, against "
            f"{brief(history.central_mean_ef)} before the project. Dirtier fuel raises the reductions here, "
            "so find out why it changed.",
            Topic.FUEL_SWITCHING,
        )
