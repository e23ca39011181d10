"""Nothing can deliver more than its rated capacity, running every hour."""

from fractions import Fraction

from calc import checks
from calc.decimals import brief
from calc.reading.fields import Field
from calc.reading.measures import Measure
from calc.reading.periods import Period
from calc.topics import Topic

_RATED = Measure("rated capacity", "PP", "MW", Topic.RATED_CAPACITY, may_be_zero=False)


def rated_capacity(equipment: Field) -> Fraction | None:
    field = equipment["rated_mw"]
    return field.figure(_RATED).value if field.given else None


def check_output(field: Field, what: str, mwh: Fraction, rated_mw: Fraction, period: Period) -> None:
    most = rated_mw * period.hours
    if mwh > most:
        field.flag(
            checks.OUTPUT_EXCEEDS_CAPACITY,
            f"{what} is {brief(mwh)} MWh, but {brief(rated_mw)} MW can give only {brief(most)} MWh in "
            f"{period.hours} hours. Check both figures and their units.",
            Topic.RATED_CAPACITY,
        )
