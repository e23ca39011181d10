"""The captive factor when all the fuel counts towards electricity: CO2 fired ÷ electricity generated."""

from calc.figures import derive, total
from calc.rules.captive.basis import Basis
from calc.rules.captive.equation import Equation
from calc.rules.fuels.bounds import Bounds
from calc.rules.supply import Factors
from calc.topics import Topic


def power_only(basis: Basis) -> Equation:
    used = [value for record in basis.records.values() for value in record.firing.properties]
    return Equation(used, lambda bounds: [_factors(basis, bounds)])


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
