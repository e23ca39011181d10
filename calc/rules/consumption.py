"""Emissions from electricity consumption: each source, at the factor and losses of its site."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from calc.figures import derive
from calc.ledger import SiteEntry, SourceEntry
from calc.reading.case import Case
from calc.reading.entries import entries, read_id, require_unique_ids, stated_id
from calc.reading.fields import Field
from calc.reading.refusals import each, gather
from calc.roles import EMISSIONS_TOPIC, Role
from calc.rules.captive.plausibility import check_applied_factors
from calc.rules.choice import Outcome, choose, consumption_emissions
from calc.rules.doubt import check_doubt_does_not_pay
from calc.rules.grid import Grid
from calc.rules.pool import Pool, record_default_tdl
from calc.rules.sites import Site
from calc.rules.sources import Load, Source
from calc.rules.supply import Supply
from calc.topics import Topic

# A rulebook's reading of one site. A site with no source has no supply.
ReadSite = Callable[[Site], tuple[SiteEntry, Supply | None]]

_SYMBOLS = {Role.BASELINE: "BE_EC", Role.PROJECT: "PE_EC", Role.LEAKAGE: "LE_EC"}


@dataclass(frozen=True)
class Consumption:
    sites: Sequence[SiteEntry]
    sources: Sequence[SourceEntry]


def account_for_consumption(case: Case, grid: Grid, read_site: ReadSite) -> Consumption:
    site_fields, source_fields = gather(
        lambda: entries(case.field["sites"]), lambda: entries(case.field["sources"])
    )
    sources = [Source(field, case) for field in source_fields]
    site_ids = {name for field in site_fields if (name := stated_id(field))}
    _, sites, _ = gather(
        lambda: each([site_fields, source_fields], require_unique_ids),
        lambda: each(_sites(site_fields, sources, case, grid), read_site),
        lambda: each(sources, lambda source: _validate(source, site_ids)),
    )
    supplies = [supply for _, supply in sites if supply]
    pool = Pool.of(supplies)
    outcomes = {read_id(supply.site.field): _settle(supply, pool) for supply in supplies}
    check_doubt_does_not_pay(supplies, pool)
    return Consumption(
        sites=[entry for entry, _ in sites],
        sources=[_entry(source, outcomes[source.site_id]) for source in sources],
    )


def _sites(fields: Sequence[Field], sources: Sequence[Source], case: Case, grid: Grid) -> list[Site]:
    at_site: dict[str | None, list[Source]] = {}
    for source in sources:
        at_site.setdefault(source.site_id, []).append(source)
    return [Site(field, Load(at_site.pop(stated_id(field), [])), case, grid) for field in fields]


def _validate(source: Source, site_ids: Collection[str]) -> None:
    gather(
        lambda: source.role,
        lambda: _require_known_site(source, site_ids),
        lambda: source.mwh,
        lambda: _refuse_estimate(source),
    )


def _refuse_estimate(source: Source) -> None:
    if source.field["estimate"].given and not source.field["mwh"].given:
        message = "This methodology accepts no estimate in place of metering. Enter the metered figure."
        raise source.field["estimate"].refusal(message, Topic.PROJECT_CONSUMPTION)


def _require_known_site(source: Source, site_ids: Collection[str]) -> None:
    if source.site_id not in site_ids:
        message = "Choose the site that supplies this source from the listed sites, or add that site."
        raise source.field["site"].refusal(message, Topic.SCENARIO)


def _settle(supply: Supply, pool: Pool) -> Outcome:
    outcome = choose(supply, pool.trend)
    if outcome.candidate.carries_losses:
        record_default_tdl(supply, pool)
    check_applied_factors(supply.site, outcome.candidate.factors)
    return outcome


def _entry(source: Source, outcome: Outcome) -> SourceEntry:
    role = source.role
    ef, tdl = outcome.candidate.factors.ef[role], outcome.tdl[role]
    emissions = consumption_emissions(source.mwh, ef, tdl)
    tco2 = derive(
        source.field.label(f"{role} emissions"), _SYMBOLS[role], emissions, "tCO2", EMISSIONS_TOPIC[role]
    )
    return SourceEntry(read_id(source.field), role, tco2, source.site_id, source.mwh, ef, tdl)
