"""A fossil-fired plant that a recipient would otherwise have run."""

from dataclasses import replace
from fractions import Fraction

from calc import checks
from calc.decimals import percent
from calc.figures import Figure, derive
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import gather
from calc.rules.fuels.properties import FUEL_EF, read_oxidation
from calc.topics import Topic
from phrases import _

MIN_EFFICIENCY = Fraction("0.2")


def displaced_factor(field: Field, name: str, topic: Topic) -> Figure:
    """In tCO2 for each GJ that the plant would have delivered."""
    if not field.is_group:
        raise field.refusal(
            _(
                "Describe the {name} that this recipient would have used: its fuel's CO2 emission "
                "factor, its oxidation factor and its efficiency."
            ).format(name=name),
            topic,
        )
    plant = field.owned_by(f"{field.owner}, displaced {name}")
    ef, oxidation, efficiency = gather(
        lambda: plant["ef"].figure(replace(FUEL_EF, topic=topic)),
        lambda: read_oxidation(plant, topic),
        lambda: _efficiency(plant["efficiency"], topic),
    )
    return derive(
        plant.label("CO2 for each GJ delivered"), "k", ef * oxidation / efficiency, "tCO2/GJ", topic
    )


def _efficiency(field: Field, topic: Topic) -> Figure:
    advice = _("Enter 85% as 0.85.")
    measure = Measure("efficiency", "η", FRACTION, topic, limits=("0", "1"), advice=advice, may_be_zero=False)
    efficiency = field.figure(measure)
    if efficiency.value < MIN_EFFICIENCY:
        message = _(
            "an efficiency of {efficiency} is not plausible, and a low one raises the baseline. "
            "Check it against the plant's records or its maker's figure."
        ).format(efficiency=percent(efficiency.value))
        field.flag(checks.IMPLAUSIBLE_FACTOR, message, topic)
    return efficiency
