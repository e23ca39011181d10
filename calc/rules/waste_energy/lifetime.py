"""An existing plant is the baseline only while it would have lasted."""

from datetime import timedelta

from calc import checks
from calc.decimals import brief
from calc.figures import Figure
from calc.parsing.fields import Field
from calc.parsing.periods import Period
from calc.topics import Topic
from phrases import _


def check_lifetime(plant: Field, tco2: Figure, period: Period) -> None:
    """`tco2` is the baseline that rests on the plant."""
    field = plant["life_ends"]
    if not field.given:
        return
    life_ends = field.day(_("the last day of the plant's life"))
    if life_ends >= period.end or not tco2.value:
        return
    after = Period(max(period.start, life_ends + timedelta(days=1)), period.end)
    message = _(
        "the plant that it replaces would have closed after {last}, so it is no baseline for {after}. In "
        "proportion to the days, that is {share} of the {tco2} tCO2 that rest on it. Report only what was "
        "supplied until then, or revise the baseline."
    ).format(
        last=life_ends,
        after=after,
        share=brief(tco2.value * after.days / period.days),
        tco2=brief(tco2.value),
    )
    field.flag(checks.BASELINE_PLANT_CLOSED, message, Topic.BASELINE_LIFETIME)
