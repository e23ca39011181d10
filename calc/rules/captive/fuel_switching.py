"""A site that saves electricity earns more by burning dirtier fuel, in one plant or across them."""

from calc import checks
from calc.decimals import brief
from calc.parsing.fields import Field
from calc.parsing.refusals import each
from calc.rules.captive.basis import Basis
from calc.rules.fuels.lines import Firing
from calc.rules.sources import Trend
from calc.topics import Topic
from phrases import _


def check_fuel_switching(basis: Basis) -> None:
    if basis.is_history or basis.site.load.balance.trend is not Trend.FALLING:
        return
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
            _(
                "the fuel averages {now} tCO2/GJ, against {before} "
                "before the project. Dirtier fuel raises the reductions here, so find out why it "
                "changed."
            ).format(
                now=brief(current.central_mean_ef),
                before=brief(history.central_mean_ef),
            ),
            Topic.FUEL_SWITCHING,
        )
