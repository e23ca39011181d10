"""The grid pool: every site that draws on the grid, compared as one to settle the default TDL."""

from collections.abc import Iterable
from dataclasses import dataclass

from calc import rulings
from calc.decimals import percent
from calc.notes import Decision
from calc.roles import Role
from calc.rules.sources import Balance, Trend
from calc.rules.supply import Supply
from calc.rules.tdl import Rates
from calc.topics import Topic


@dataclass(frozen=True)
class Pool:
    balance: Balance
    dissenters: int  # sites whose TDL option does not follow the pool

    @classmethod
    def of(cls, supplies: Iterable[Supply]) -> "Pool":
        members = [(supply.site.load, supply.losses) for supply in supplies if supply.losses]
        return cls(
            balance=sum((load.balance for load, _ in members), Balance()),
            dissenters=sum(not losses.follows_pool for _, losses in members),
        )

    def without(self, supplies: Iterable[Supply]) -> "Pool":
        leaving = Pool.of(supplies)
        return Pool(self.balance - leaving.balance, self.dissenters - leaving.dissenters)

    @property
    def trend(self) -> Trend:
        """With a mix of options the comparison is not made, which works as a tie does."""
        return Trend.LEVEL if self.dissenters else self.balance.trend


def record_default_tdl(supply: Supply, pool: Pool) -> None:
    if supply.losses is None or not supply.losses.is_default:
        return
    field = supply.site.field["tdl"]
    if not supply.losses.follows_pool:
        reason = "The site chose the defaults by role."
    elif pool.dissenters:
        reason = "Another site on the grid uses a different TDL option, so the defaults go by role."
    else:
        reason = f"Over all the sites on the grid, {pool.balance}."
    if supply.losses.follows_pool and pool.trend is Trend.LEVEL:
        field.notes.rely_on(rulings.TDL_BY_ROLE)
    chosen = _describe(supply.losses.rates(pool.trend))
    field.notes.record(
        Decision("default_tdl", field.path, field.label("default TDL"), chosen, reason, Topic.TDL)
    )


def _describe(rates: Rates) -> str:
    baseline, project = (percent(rates[role].value) for role in (Role.BASELINE, Role.PROJECT))
    if baseline == project:
        return f"{baseline} for every role"
    return f"{project} for project and leakage, {baseline} for the baseline"
