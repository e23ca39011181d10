"""The grid pool: every site that draws on the grid, compared as one to settle the defaults."""

from collections.abc import Sequence
from dataclasses import dataclass

from calc import rulings
from calc.decimals import percent
from calc.notes import Decision
from calc.roles import EmissionRole
from calc.rules.sites import Site
from calc.rules.sources import ConsumptionBalance, Trend
from calc.rules.supply import Supply
from calc.rules.tdl import Rates
from calc.topics import Topic


@dataclass(frozen=True)
class Trends:
    """How the pool's comparison came out, for each default that follows it."""

    tdl: Trend
    grid_factor: Trend


NO_POOL = Trends(Trend.LEVEL, Trend.LEVEL)


def takes_default_grid_factor(site: Site) -> bool:
    return site.field["grid_option"].value == "A2"


@dataclass(frozen=True)
class Pool:
    """A dissenter is a site whose option does not follow the pool."""

    balance: ConsumptionBalance
    tdl_dissenters: int
    grid_dissenters: int

    @classmethod
    def of(cls, members: Sequence[Site]) -> "Pool":
        return cls(
            balance=sum((site.load.balance for site in members), ConsumptionBalance()),
            tdl_dissenters=sum(site.field["tdl"].value != "default" for site in members),
            grid_dissenters=sum(not takes_default_grid_factor(site) for site in members),
        )

    def without(self, members: Sequence[Site]) -> "Pool":
        leaving = Pool.of(members)
        return Pool(
            self.balance - leaving.balance,
            self.tdl_dissenters - leaving.tdl_dissenters,
            self.grid_dissenters - leaving.grid_dissenters,
        )

    @property
    def trends(self) -> Trends:
        """With a mix of options the comparison is not made, which works as a tie does."""
        return Trends(
            tdl=Trend.LEVEL if self.tdl_dissenters else self.balance.trend,
            grid_factor=Trend.LEVEL if self.grid_dissenters else self.balance.trend,
        )


def record_default_tdl(supply: Supply, pool: Pool) -> None:
    if supply.losses is None or not supply.losses.is_default:
        return
    field = supply.site.field["tdl"]
    if not supply.losses.follows_pool:
        reason = "The site chose the defaults by role."
    elif pool.tdl_dissenters:
        reason = "Another site on the grid uses a different TDL option, so the defaults go by role."
    else:
        reason = f"Over all the sites on the grid, {pool.balance}."
    if supply.losses.follows_pool and pool.trends.tdl is Trend.LEVEL:
        field.notes.rely_on(rulings.TDL_BY_ROLE)
    chosen = _describe(supply.losses.rates(pool.trends.tdl))
    field.notes.record(
        Decision("default_tdl", field.path, field.label("default TDL"), chosen, reason, Topic.TDL)
    )


def _describe(rates: Rates) -> str:
    baseline, project = (percent(rates[role].value) for role in (EmissionRole.BASELINE, EmissionRole.PROJECT))
    if baseline == project:
        return f"{baseline} for every role"
    return f"{project} for project and leakage, {baseline} for the baseline"
