"""Nothing can deliver more than its rated capacity, running every hour."""

from fractions import Fraction

from calc import checks
from calc.decimals import brief
from calc.figures import Figure
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.periods import Period
from calc.topics import Topic
from phrases import _


def rated_figure(equipment: Field, topic: Topic = Topic.RATED_CAPACITY) -> Figure | None:
    field = equipment["rated_mw"]
    return (
        field.figure(Measure(_("rated capacity"), "PP", "MW", topic, may_be_zero=False))
        if field.given
        else None
    )


def rated_capacity(equipment: Field) -> Fraction | None:
    rated = rated_figure(equipment)
    return None if rated is None else rated.value


def check_output(
    field: Field,
    what: str,
    mwh: Fraction,
    rated_mw: Fraction,
    period: Period,
    topic: Topic = Topic.RATED_CAPACITY,
) -> None:
    most = rated_mw * period.hours
    if mwh > most:
        field.flag(
            checks.OUTPUT_EXCEEDS_CAPACITY,
            _(
                "{what} is {mwh} MWh, but {rated_mw} MW can give only {most} MWh in {hours} hours. "
                "Check both figures and their units."
            ).format(
                what=what, mwh=brief(mwh), rated_mw=brief(rated_mw), most=brief(most), hours=period.hours
            ),
            topic,
        )
