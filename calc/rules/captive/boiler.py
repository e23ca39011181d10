"""The efficiency of the boiler that would otherwise have made a cogeneration plant's heat."""

from collections.abc import Callable, Mapping

from calc.figures import Figure, default
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.roles import Side
from calc.topics import Topic
from phrases import _

Efficiencies = Mapping[Side, Figure]
ReadEfficiencies = Callable[[Field], Efficiencies]

_MEASURED_EFFICIENCY = Measure(
    _("boiler efficiency"),
    "η",
    FRACTION,
    Topic.BOILER_EFFICIENCY,
    limits=("0", "1"),
    advice=_("Enter 85% as 0.85."),
    may_be_zero=False,
)
_DEFAULT_EFFICIENCY = {
    side: default(f"Default boiler efficiency for {side}", "η", value, FRACTION, Topic.BOILER_EFFICIENCY)
    for side, value in {Side.BASELINE: "0.6", Side.PROJECT: "1"}.items()
}


def measured_or_default(field: Field) -> Efficiencies:
    if field.value == "default":
        return _DEFAULT_EFFICIENCY
    return _measured(field, _("or choose the default (default)"))


def measured(field: Field) -> Efficiencies:
    return _measured(field, _("or its maker's figure, since this methodology has no default"))


def lossless(_field: Field) -> Efficiencies:
    return dict.fromkeys(Side, _DEFAULT_EFFICIENCY[Side.PROJECT])


def _measured(field: Field, otherwise: str) -> Efficiencies:
    if not field.given or field.is_word:
        message = _("Enter the measured efficiency of a boiler at the site, {otherwise}.").format(
            otherwise=otherwise
        )
        raise field.refusal(message, Topic.BOILER_EFFICIENCY)
    return dict.fromkeys(Side, field.figure(_MEASURED_EFFICIENCY))
