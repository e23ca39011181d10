"""Emissions booked once for a site, from its plants' fuel or size and not from what was consumed."""

from calc import checks, rulings
from calc.figures import Expression, Figure, default, derive, lowest, total
from calc.parsing.refusals import each, gather
from calc.roles import EmissionRole
from calc.rules.capacity import rated_figure
from calc.rules.captive.basis import from_plants, require_fuel
from calc.rules.captive.plausibility import check_capacity
from calc.rules.charges import PerSite
from calc.rules.fuels.bounds import upper_bounds
from calc.rules.plants import Plant
from calc.rules.sites import Site
from calc.topics import Topic
from phrases import _

_DAYS_PER_YEAR = 365
_PER_MW = default(
    "Default yearly emissions of a plant", "EF_MW", "11400", "tCO2/MW", Topic.CAPACITY_EMISSIONS
)


def refuse_baseline(site: Site) -> None:
    if EmissionRole.BASELINE in site.load.roles:
        raise site.field["captive_option"].refusal(
            _(
                "This option overstates emissions on purpose, so it cannot serve a baseline source. "
                "Choose another option, or move the baseline sources to the site that would have "
                "supplied them."
            ),
            Topic.WHOLE_SITE_OPTION,
        )


def all_fuel(site: Site) -> PerSite:
    tco2, _checked = gather(
        lambda: from_plants(site, lambda: _fuel_emissions(site), Topic.ALL_FUEL),
        lambda: check_capacity(site, off_grid=False),
    )
    if tco2.value == 0:
        message = _("the plants fired no fuel, so the site has no emissions. Check that they stood idle.")
        site.field["plants"].flag(checks.NO_FUEL, message, Topic.ALL_FUEL)
    return _booked(site, "All the fuel that the plants fired", tco2, Topic.ALL_FUEL)


def full_capacity(site: Site) -> PerSite:
    topic = Topic.CAPACITY_EMISSIONS
    ratings, days, _ = gather(
        lambda: from_plants(site, lambda: each(site.plants, _rating), topic),
        lambda: _days(site),
        lambda: check_capacity(site, off_grid=False),
    )
    if days.value != _DAYS_PER_YEAR:
        site.field.notes.rely_on(rulings.CAPACITY_BY_DAYS)
    year = default("Days in a year", "days_year", str(_DAYS_PER_YEAR), "days", topic)
    tco2 = _PER_MW * total(ratings) * lowest([days, year]) / year
    return _booked(site, "The plants' rated capacity", tco2, topic)


def _fuel_emissions(site: Site) -> Expression:
    records = [plant.current for plant in site.plants]
    each(records, require_fuel)
    bounds = upper_bounds(used for record in records for used in record.firing.properties)
    return total(
        derive(
            record.field.label("CO2 from fuel"),
            "CO2",
            record.firing.emissions(bounds),
            "tCO2",
            Topic.ALL_FUEL,
        )
        for record in records
        if record.firing.lines
    )


def _rating(plant: Plant) -> Figure:
    if rated := rated_figure(plant.field):
        return rated
    raise plant.field["rated_mw"].refusal(_("Enter the rated capacity, in MW."), Topic.RATED_CAPACITY)


def _days(site: Site) -> Figure:
    period = site.case.period
    return default(f"Days from {period}", "days", str(period.days), "days", Topic.CAPACITY_EMISSIONS)


def _booked(site: Site, basis: str, tco2: Expression, topic: Topic) -> PerSite:
    role = EmissionRole.PROJECT if EmissionRole.PROJECT in site.load.roles else EmissionRole.LEAKAGE
    return PerSite(role, basis, tco2, topic)
