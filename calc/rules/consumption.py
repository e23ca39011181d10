"""Emissions from electricity consumption: each source, charged as its site is."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from calc.figures import default, derive
from calc.ledger import Ledger, SiteEntry, SiteTerm, SourceEntry
from calc.parsing.case import Case
from calc.parsing.entries import entries, read_id, require_unique_ids, stated_id
from calc.parsing.fields import Field
from calc.parsing.refusals import each, gather
from calc.roles import EMISSIONS_TOPIC, EmissionRole
from calc.rules.charges import Charge, PerSite
from calc.rules.choice import consumption_emissions
from calc.rules.grid import Grid
from calc.rules.sites import Site
from calc.rules.sources import Load, ReadConsumption, Source, metered_consumption
from calc.topics import Topic
from phrases import _

_SYMBOLS = {EmissionRole.BASELINE: "BE_EC", EmissionRole.PROJECT: "PE_EC", EmissionRole.LEAKAGE: "LE_EC"}


@dataclass(frozen=True)
class ConsumptionRules:
    """A rulebook's reading of its sites. `describe` sees them all, and the rest only those with a source."""

    describe: Callable[[Site], SiteEntry]
    charge: Callable[[Sequence[Site]], Mapping[Site, Charge]]
    ignores_mwh: Callable[[Site], bool] = lambda _: False
    read_consumption: ReadConsumption = metered_consumption


def account_for_consumption(case: Case, grid: Grid, rules: ConsumptionRules) -> Ledger:
    site_fields, source_fields = gather(
        lambda: entries(case.field["sites"]), lambda: entries(case.field["sources"])
    )
    sources = [Source(field, case, rules.read_consumption) for field in source_fields]
    sites = _sites(site_fields, sources, case, grid)
    site_ids = {name for field in site_fields if (name := stated_id(field))}
    in_use = [site for site in sites if site.load.sources]
    unmetered = {source for site in in_use if rules.ignores_mwh(site) for source in site.load.sources}
    _, described, charges, _ = gather(
        lambda: each([site_fields, source_fields], require_unique_ids),
        lambda: each(sites, rules.describe),
        lambda: rules.charge(in_use),
        lambda: each(sources, lambda source: _validate(source, site_ids, source not in unmetered)),
    )
    charge_at = {read_id(site.field): charges[site] for site in in_use}
    return Ledger(
        sites=described,
        sources=[_entry(source, charge_at[source.site_id], source not in unmetered) for source in sources],
        site_terms=[
            _site_term(site, charge) for site in in_use if isinstance(charge := charges[site], PerSite)
        ],
    )


def _sites(fields: Sequence[Field], sources: Sequence[Source], case: Case, grid: Grid) -> list[Site]:
    at_site: dict[str | None, list[Source]] = {}
    for source in sources:
        at_site.setdefault(source.site_id, []).append(source)
    return [Site(field, Load(at_site.pop(stated_id(field), [])), case, grid) for field in fields]


def _validate(source: Source, site_ids: Collection[str], has_mwh: bool) -> None:
    gather(
        lambda: source.role,
        lambda: _require_known_site(source, site_ids),
        lambda: source.mwh if has_mwh else None,
    )


def _require_known_site(source: Source, site_ids: Collection[str]) -> None:
    if source.site_id not in site_ids:
        message = _("Choose the site that supplies this source from the listed sites, or add that site.")
        raise source.field["site"].refusal(message, Topic.SCENARIO)


def _entry(source: Source, charge: Charge, has_mwh: bool) -> SourceEntry:
    name, role, label = read_id(source.field), source.role, source.field.label(f"{source.role} emissions")
    if isinstance(charge, PerSite):
        nil = default(f"{label}, counted in its site's", _SYMBOLS[role], "0", "tCO2", charge.topic)
        return SourceEntry(name, role, nil, source.site_id, source.mwh if has_mwh else None, None, None)
    ef, tdl = charge.ef[role], charge.tdl[role]
    emissions = consumption_emissions(source.mwh, ef, tdl)
    tco2 = derive(label, _SYMBOLS[role], emissions, "tCO2", EMISSIONS_TOPIC[role])
    return SourceEntry(name, role, tco2, source.site_id, source.mwh, ef, tdl)


def _site_term(site: Site, charge: PerSite) -> SiteTerm:
    label = site.field.label(f"{charge.role} emissions of the whole site")
    tco2 = derive(label, _SYMBOLS[charge.role], charge.tco2, "tCO2", charge.topic)
    return SiteTerm(read_id(site.field), charge.role, tco2, charge.basis)
