"""The project's plant cannot supply more than its capacity gives in the hours that it ran."""

from collections.abc import Sequence
from fractions import Fraction

from calc import checks
from calc.decimals import brief
from calc.figures import Figure
from calc.ledger import RecipientEntry
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.periods import Period
from calc.parsing.refusals import gather
from calc.rules.capacity import rated_figure
from calc.topics import Topic
from phrases import _

_TOPIC = Topic.RUNNING_HOURS
_HOURS = Measure(_("time for which the plant ran"), "t", "hours", _TOPIC)
_RATED_HEAT = Measure(_("rated output of heat"), "rated", "GJ/h", _TOPIC, may_be_zero=False)


class PlantOperation:
    """Each figure is optional. With no running hours, the plant is taken to have run throughout."""

    def __init__(self, plant: Field, period: Period) -> None:
        self._plant, self._period, heat = plant, period, plant["rated_gj_per_hour"]
        self._hours, self._rated_power, self._rated_heat = gather(
            self._read_hours,
            lambda: rated_figure(plant, _TOPIC),
            lambda: heat.figure(_RATED_HEAT) if heat.given else None,
        )

    def _read_hours(self) -> Fraction:
        field, most = self._plant["running_hours"], self._period.hours
        if not field.given:
            return Fraction(most)
        if (hours := field.figure(_HOURS).value) > most:
            message = _("These days have only {hours} hours. Enter those in which the plant ran.")
            raise field.refusal(message.format(hours=most), _TOPIC)
        return hours

    def check_supply(self, recipients: Sequence[RecipientEntry]) -> None:
        self._check("rated_mw", self._rated_power, [each.mwh for each in recipients], "MWh")
        self._check("rated_gj_per_hour", self._rated_heat, [each.heat_gj for each in recipients], "GJ")

    def _check(self, name: str, rated: Figure | None, supplies: Sequence[Figure], unit: str) -> None:
        supplied, hours = sum((each.value for each in supplies), Fraction(0)), self._plant["running_hours"]
        if supplied and not self._hours:
            message = _("the plant supplied {supplied} {unit}, but ran for 0 hours. Correct one of the two.")
            message = message.format(supplied=brief(supplied), unit=unit)
        elif rated and supplied > rated.value * self._hours:
            message = _(
                "the plant supplied {supplied} {unit}, but {rated} {rated_unit} can give only {most} {unit} "
                "in {hours} hours. Check these figures and their units."
            ).format(
                supplied=brief(supplied),
                unit=unit,
                rated=brief(rated.value),
                rated_unit=rated.unit,
                most=brief(rated.value * self._hours),
                hours=brief(self._hours),
            )
        else:
            return
        field = hours if hours.given else self._plant[name]
        field.flag(checks.OUTPUT_EXCEEDS_CAPACITY, message, _TOPIC)
