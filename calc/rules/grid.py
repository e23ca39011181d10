"""Emission factors that the case states, in tCO2/MWh."""

from functools import cached_property

from calc import checks, rulings
from calc.figures import Figure
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import gather
from calc.topics import Topic
from phrases import _

_HYDRO_SHARE = Measure(
    _("share of hydro power in the grid's generation"),
    "hydro",
    FRACTION,
    Topic.DEFAULT_GRID_FACTOR,
    limits=("0", "1"),
    advice=_("Enter 12% as 0.12."),
)


def stated_factor(field: Field, name: str, symbol: str, topic: Topic) -> Figure:
    advice = _("If it is in kg per MWh or g per kWh, divide it by 1,000.")
    factor = field.figure(Measure(name, symbol, "tCO2/MWh", topic, limits=("0", "3"), advice=advice))
    if factor.value == 0:
        field.flag(
            checks.ZERO_FACTOR,
            _("the {name} is 0. Check that it does not stand for a blank.").format(name=name),
            topic,
        )
    return factor


class Grid:
    """The published factors. Each is needed only if a rule asks for it, and is then one step of the trace."""

    def __init__(self, field: Field) -> None:
        self._field = field

    @cached_property
    def combined_margin(self) -> Figure:
        return stated_factor(
            self._field["combined_margin"], _("grid's combined margin"), "CM", Topic.GRID_FACTOR
        )

    @cached_property
    def operating_margin(self) -> Figure:
        field = self._field["operating_margin"]
        return stated_factor(field, _("grid's operating margin"), "OM", Topic.GRID_FACTOR)

    @cached_property
    def build_margin(self) -> Figure:
        return stated_factor(self._field["build_margin"], _("grid's build margin"), "BM", Topic.GRID_FACTOR)

    @cached_property
    def captive(self) -> dict[str, Figure]:
        """By name: the one figure stated, or the lower and the higher."""
        field, topic = self._field["captive"], Topic.PUBLISHED_CAPTIVE_FACTOR
        if not field.is_group:
            name = "published factor for captive power"
            return {"CEA's captive factor": stated_factor(field, name, "EF_captive", topic)}
        low, high = gather(
            lambda: stated_factor(field["low"], _("lower factor for captive power"), "EF_captive", topic),
            lambda: stated_factor(field["high"], _("higher factor for captive power"), "EF_captive", topic),
        )
        if low.value > high.value:
            raise field.refusal(
                _("The lower factor for captive power is above the higher. Swap them."), topic
            )
        field.notes.rely_on(rulings.CAPTIVE_RANGE)
        return {"CEA's lower captive factor": low, "CEA's higher captive factor": high}

    @cached_property
    def hydro_share(self) -> Figure:
        return self._field["hydro_share"].figure(_HYDRO_SHARE)
