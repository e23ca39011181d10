"""Questions about a fuel."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calc.deliveries import written
from calc.ipcc import FUELS
from calc.questions.asking import fact, number, option, proof
from calc.questions.drafting import Placed, answer, is_yes, item, shifted
from calc.questions.model import Choice, Node, Origin, Question, QuestionKind, Stage
from calc.topics import Topic
from phrases import _

UNITS = {"t": "tonnes", "kg": "kilograms", "kl": "kilolitres", "l": "litres", "m3": _("cubic metres")}
VOLUMES = ("kl", "l", "m3")
HISTORY = "history_"
LIGHTEST_LIQUID = 400  # kg/m³. No liquid fuel is lighter, so 0.83 is a slip for 830.

# The names that Indian plants use, for the fuels that most of them burn.
FAMILIAR = {
    "gas_diesel_oil": _("Diesel (HSD, LDO)"),
    "residual_fuel_oil": _("Furnace oil (residual fuel oil)"),
    "natural_gas": _("Natural gas"),
    "other_bituminous_coal": _("Coal, bituminous"),
    "sub_bituminous_coal": _("Coal, sub-bituminous"),
    "lignite": _("Lignite"),
    "petroleum_coke": _("Petroleum coke"),
}
FUEL_TYPES = (
    *(Choice(fuel, name) for fuel, name in FAMILIAR.items()),
    *(Choice(fuel.id, fuel.name) for fuel in FUELS.values() if fuel.id not in FAMILIAR),
    Choice("other_fossil", _("Another fossil fuel, with its own values")),
)


def was_burnt(fuel: Node, prefix: str) -> bool:
    """True unless the quantity is stated as 0: a blank is not 0."""
    quantity = fuel[f"{prefix}quantity"]
    return quantity is None or Decimal(quantity) != 0


def is_liquid(fuel: Node) -> bool:
    return fuel["fuel"] in FUELS and FUELS[fuel["fuel"]].state == "liquid"


def _value_origins(fuel: Node) -> tuple[Origin, ...]:
    national = (Origin.DEFAULT,) if is_liquid(fuel) else ()
    ipcc = (Origin.IPCC,) if fuel["fuel"] in FUELS else ()
    return (Origin.INVOICE, Origin.MEASURED, *national, *ipcc)


def _support(fuel: Node, field: str) -> dict[str, Any]:
    """The evidence that a value's origin calls for."""
    match fuel.answers[field].origin if field in fuel.answers else "":
        case Origin.IPCC:
            return {}
        case Origin.DEFAULT:
            return proof(_("The national or regional source, such as an energy balance"))
    return {"evidence": _("The supplier's invoice or a laboratory report")}


def _stock(unit: str) -> Iterator[Question]:
    for edge, label, when in (
        ("opening", _("Opening stock"), _("At the start of the first day.")),
        ("closing", _("Closing stock"), _("At the end of the last day.")),
    ):
        yield number(
            f"{edge}_stock",
            label,
            Stage.PERIOD,
            Topic.FUEL_QUANTITY,
            unit,
            help=when + " " + _("Enter 0 for a fuel that is piped in."),
            origins=(Origin.MEASURED,),
            evidence=_("The stock register"),
            follows="closing_stock" if edge == "opening" else "",
        )


def density(fuel: Node, why: str, averaged: tuple[Origin, ...] = ()) -> Question:
    return Question(
        "density",
        _("Density"),
        QuestionKind.NUMBER,
        Stage.PERIOD,
        Topic.FUEL_NCV,
        help=why,
        unit="kg/m³",
        origins=(Origin.INVOICE, Origin.MEASURED, Origin.DEFAULT, *averaged),
        evidence=_("The supplier's invoice"),
        minimum=Decimal(LIGHTEST_LIQUID if is_liquid(fuel) else 0),
        maximum=Decimal(2000),
        nonzero=True,
        about=fuel["fuel"],
    )


def _fuel_line(fuel: Node, stage: Stage, prefix: str) -> Iterator[Question]:
    def named(label: str) -> str:
        return _("{label} before the project").format(label=label) if prefix else label

    unit = written(fuel["unit"])
    averaged = (
        (Origin.DELIVERIES,) if stage == Stage.PERIOD and fuel.id in fuel.setting.has_deliveries else ()
    )
    yield Question(
        f"{prefix}quantity",
        named(_("Fuel burnt")),
        QuestionKind.NUMBER,
        stage,
        Topic.FUEL_QUANTITY,
        help=_("Enter 0 if none was.")
        + (" " + _("Give gas at 0 °C and 1 atm.") if fuel["unit"] == "m3" else ""),
        symbol="FC",
        unit=unit,
        origins=(Origin.MEASURED, Origin.INVOICE),
        evidence=_("Fuel invoices and the stock register"),
    )
    if averaged:
        yield from _stock(unit)
    if not was_burnt(fuel, prefix):
        return
    yield Question(
        f"{prefix}ncv",
        named(_("Net calorific value (NCV)")),
        QuestionKind.NUMBER,
        stage,
        Topic.FUEL_NCV,
        help=_(
            "The fuel's usable heat, averaged over deliveries by quantity. Not the gross value (GCV). Take "
            "it from the invoices if they state it."
        ),
        symbol="NCV",
        unit=f"GJ/{unit}",
        origins=_value_origins(fuel) + averaged,
        nonzero=True,
        **_support(fuel, f"{prefix}ncv"),
    )
    if fuel[f"{prefix}ncv"] == Origin.IPCC and fuel["unit"] in VOLUMES:
        why = _("IPCC's value is per tonne, so the volume must be turned into mass. Diesel is about 830.")
        asked = density(fuel, why, averaged)
        yield replace(asked, field=f"{prefix}density", label=named(asked.label), stage=stage)
    yield Question(
        f"{prefix}ef",
        named(_("CO₂ emission factor")),
        QuestionKind.NUMBER,
        stage,
        Topic.FUEL_EF,
        help=_("Diesel is about 0.074, coal 0.095 and natural gas 0.056."),
        symbol="EF_CO2",
        unit="tCO₂/GJ",
        origins=_value_origins(fuel) + averaged,
        nonzero=True,
        **_support(fuel, f"{prefix}ef"),
    )


def kind_of_fuel() -> Iterator[Question]:
    yield option("fuel", _("Fuel type"), Topic.FUEL_QUANTITY, "", *FUEL_TYPES)
    units = (Choice(unit, name.capitalize()) for unit, name in UNITS.items())
    yield fact("unit", _("Unit of measure"), Topic.FUEL_QUANTITY, _("In what unit do you record it?"), *units)


def fuel_burnt(fuel: Node, prefix: str = "") -> Iterator[Question]:
    """In the period, or with the prefix of a history, before the project."""
    if fuel["fuel"] and fuel["unit"]:
        stage = Stage.PLAN if prefix else Stage.PERIOD
        yield from (replace(question, about=fuel["fuel"]) for question in _fuel_line(fuel, stage, prefix))


def draft_fuel_line(fuel: Node, prefix: str = "", **more: Any) -> Placed:
    # Density is asked in kg/m³, as invoices give it; a case holds tonnes per unit of the quantity.
    places = 6 if fuel["unit"] == "l" else 3
    return item(
        fuel,
        fuel=answer(fuel, "fuel"),
        quantity=answer(fuel, f"{prefix}quantity"),
        unit=answer(fuel, "unit"),
        ncv=answer(fuel, f"{prefix}ncv"),
        ef=answer(fuel, f"{prefix}ef"),
        density=answer(fuel, f"{prefix}density", lambda density: shifted(density, places)),
        startup=answer(fuel, "startup", is_yes),
        **more,
    )
