"""The default grid factors, for a site that does not use the combined margin."""

from fractions import Fraction

from calc import rulings
from calc.figures import Figure, default
from calc.notes import Decision
from calc.roles import EmissionRole
from calc.rules.grid import Grid
from calc.rules.pool import Pool
from calc.rules.sites import Site
from calc.rules.sources import Trend
from calc.rules.supply import GridFactor, in_words
from calc.topics import Topic
from phrases import _

_TOPIC = Topic.DEFAULT_GRID_FACTOR
_GRID_OPTIONS = {"A1": "the combined margin", "A2": "the conservative default"}
_MOSTLY_HYDRO = Fraction("0.5")

HIGH = default("Default grid factor, high", "EF_grid", "1.3", "tCO2/MWh", _TOPIC)
_LOW = default("Default grid factor, low", "EF_grid", "0.4", "tCO2/MWh", _TOPIC)
_LOW_HYDRO = default("Default grid factor, low, for a hydro grid", "EF_grid", "0.25", "tCO2/MWh", _TOPIC)


def chooses_default_grid_factor(site: Site) -> bool:
    field = site.field["grid_option"]
    return field.given and field.choice(_("the grid factor"), _GRID_OPTIONS, Topic.GRID_FACTOR) == "A2"


def default_grid_factor(grid: Grid) -> GridFactor:
    def factor(role: EmissionRole, pool_trend: Trend) -> Figure:
        if pool_trend is Trend.RISING or (pool_trend is Trend.LEVEL and role is not EmissionRole.BASELINE):
            return HIGH
        return _LOW_HYDRO if grid.hydro_share.value >= _MOSTLY_HYDRO else _LOW

    return factor


def settle_default_grid_factor(site: Site, pool: Pool) -> None:
    """Records the factors that the pool gives the site, or refuses if the low one cannot be told."""
    field, trend, factor = site.field["grid_option"], pool.trends.grid_factor, default_grid_factor(site.grid)
    chosen = in_words({role: factor(role, trend) for role in site.load.roles})
    if pool.grid_dissenters:
        reason = "Another site on the grid uses the combined margin, so the defaults go by role."
    else:
        reason = f"Over all the sites on the grid, {pool.balance}."
    if trend is Trend.LEVEL:
        field.notes.rely_on(rulings.GRID_DEFAULT_BY_ROLE)
    title = field.label("default grid factor")
    field.notes.record(Decision("default_grid_factor", field.path, title, chosen, reason, _TOPIC))
