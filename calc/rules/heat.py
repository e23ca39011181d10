"""Heat in GJ: stated outright, or the enthalpy of the steam less that of the water returned."""

from fractions import Fraction

from calc.decimals import brief, show
from calc.figures import Figure, FigureOrigin, conversion, derive, total
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import each, gather
from calc.rules import steam_tables
from calc.topics import Topic
from calc.version import Rule
from phrases import _

_MJ_PER_GJ = conversion("GJ", "MJ")  # tonnes × kJ/kg gives MJ
_PHASES = {"vapour": "dry steam", "liquid": "water at its boiling point"}
_IS_WATER = _(
    "At {mpa} MPa, water turns to steam at {boils} °C, so at {celsius} °C this flow is water. If it is "
    "saturated steam, say so. If not, check its temperature and its absolute pressure."
)
_IS_STEAM = _(
    "At {mpa} MPa, water turns to steam at {boils} °C, so at {celsius} °C this returned flow is steam. If it "
    "is water at its boiling point, say that it is saturated. If not, check its temperature and its absolute "
    "pressure."
)


def read_heat(field: Field, topic: Topic, *, condensate_only: bool = False) -> Figure:
    """`condensate_only` is for heat delivered to a recipient, where feed-water plays no part."""
    name = "heat supplied" if condensate_only else "heat generated"
    returned = "condensate" if condensate_only else "feed-water or condensate"
    if field.is_group:
        return _net_heat(field, name, returned, topic)
    if not field.is_list:
        return field.figure(Measure(name, "HG", "GJ", topic))
    records = [item.part(f"steam record {number}") for number, item in enumerate(field.items(), 1)]
    if not records:
        raise field.refusal(
            _("Add at least one steam record, or enter the {name} in GJ.").format(name=name), topic
        )
    heats = each(records, lambda record: _net_heat(record, name, returned, topic))
    return derive(field.label(name), "HG", total(heats), "GJ", topic)


def _net_heat(record: Field, name: str, returned: str, topic: Topic) -> Figure:
    steam, returns = gather(
        lambda: _heat_content(record["steam"].part("steam"), topic, is_steam=True),
        lambda: _returns(record["returned"], returned, topic),
    )
    net = steam - total(returns) if returns else steam
    if net.value < 0:
        raise record["returned"].refusal(
            _(
                "The flows returned hold {excess} GJ more than the steam. Check each flow's tonnes, "
                "temperature and absolute pressure."
            ).format(excess=brief(-net.value)),
            topic,
        )
    return derive(record.label(name), "HG", net, "GJ", topic)


def _returns(field: Field, what: str, topic: Topic) -> list[Figure]:
    if not field.given:
        raise field.refusal(
            _("List each flow of {what} returned. If there is none, give an empty list.").format(what=what),
            topic,
        )
    flows = [item.part(f"{what} {number}") for number, item in enumerate(field.items(), 1)]
    return each(flows, lambda flow: _heat_content(flow, topic, is_steam=False))


def _heat_content(flow: Field, topic: Topic, *, is_steam: bool) -> Figure:
    tonnes, enthalpy = gather(
        lambda: flow["tonnes"].figure(Measure(_("mass of the flow"), "m", "t", topic)),
        lambda: _enthalpy(flow, topic, is_steam),
    )
    symbol = "H_steam" if is_steam else "H_returned"
    return derive(flow.label("heat content"), symbol, tonnes * enthalpy / _MJ_PER_GJ, "GJ", topic)


def _enthalpy(flow: Field, topic: Topic, is_steam: bool) -> Figure:
    value, conditions = (
        _saturated(flow, topic, is_steam) if flow["saturated"].given else _at_pressure(flow, topic, is_steam)
    )
    label = flow.label(f"enthalpy {conditions}, by IAPWS-IF97")
    return Figure(value, label, "h", "kJ/kg", topic, FigureOrigin.DEFAULT)


def _saturated(flow: Field, topic: Topic, is_steam: bool) -> tuple[Fraction, str]:
    celsius, phase = gather(
        lambda: _celsius(flow, topic),
        lambda: flow["saturated"].choice(_("what the saturated flow is"), _PHASES, topic),
    )
    if Rule.SIDE_OF_BOILING not in flow.without and is_steam != (phase == "vapour"):
        message = _(
            'Steam that is saturated is "vapour", and water that is returned is "liquid". Correct this.'
        )
        raise flow["saturated"].refusal(message, topic)
    value = steam_tables.saturated_enthalpy(celsius, vapour=phase == "vapour")
    if value is None:
        raise flow["celsius"].refusal(
            _(
                "Water cannot be saturated at {celsius} °C, only from 0 to 373.946 °C. Check the "
                "temperature, or give the pressure of superheated steam."
            ).format(celsius=brief(celsius)),
            topic,
        )
    return value, f"of saturated {phase} at {brief(celsius)} °C"


def _at_pressure(flow: Field, topic: Topic, is_steam: bool) -> tuple[Fraction, str]:
    request = _("Enter the absolute pressure in MPa, or say that the flow is saturated.")
    celsius, mpa = gather(lambda: _celsius(flow, topic), lambda: flow["mpa"].number(request, topic))
    conditions = f"at {brief(celsius)} °C and {brief(mpa)} MPa"
    value = steam_tables.enthalpy(celsius, mpa)
    if value is None:
        raise flow["mpa"].refusal(
            _(
                "The steam tables have no value {conditions}. They run from 0.000612 to 100 MPa, or to "
                "50 MPa above 800 °C. Enter the absolute pressure in MPa: 10 bar is 1 MPa."
            ).format(conditions=conditions),
            topic,
        )
    boils = steam_tables.boiling_point(mpa)
    if Rule.SIDE_OF_BOILING not in flow.without and (celsius <= boils if is_steam else celsius >= boils):
        message = _IS_WATER if is_steam else _IS_STEAM
        raise flow["celsius"].refusal(
            message.format(mpa=brief(mpa), boils=show(boils, 1), celsius=brief(celsius)), topic
        )
    return value, conditions


def _celsius(flow: Field, topic: Topic) -> Fraction:
    advice = _("The steam tables go no further.")
    measure = Measure("temperature", "T", "°C", topic, limits=("0", "2000"), advice=advice)
    return flow["celsius"].figure(measure).value
