"""Questions about a captive plant and the fuels that it burns."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from calc.ipcc import FUELS
from calc.questions.model import (
    YES_NO,
    Choice,
    ItemKind,
    Kind,
    Node,
    Origin,
    Part,
    Question,
    Stage,
)
from calc.questions.sites import has_baseline, may_allocate, uses_plant_data

UNITS = {"t": "tonnes", "kg": "kilograms", "kl": "kilolitres", "l": "litres", "m3": "cubic metres"}
VOLUMES = ("kl", "l", "m3")
HISTORY = "history_"

# The names that Indian plants use, for the fuels that most of them burn.
FAMILIAR = {
    "gas_diesel_oil": "Diesel (HSD, LDO)",
    "residual_fuel_oil": "Furnace oil (residual fuel oil)",
    "natural_gas": "Natural gas",
    "other_bituminous_coal": "Coal, bituminous",
    "sub_bituminous_coal": "Coal, sub-bituminous",
    "lignite": "Lignite",
    "petroleum_coke": "Petroleum coke",
}
FUEL_TYPES = (
    *(Choice(fuel, name) for fuel, name in FAMILIAR.items()),
    *(Choice(fuel.id, fuel.name) for fuel in FUELS.values() if fuel.id not in FAMILIAR),
    Choice("other_fossil", "Another fossil fuel, with its own values"),
)


def _history_matters(site: Node) -> bool:
    return has_baseline(site) or site["fuel_mix"] in ("extremes", "conservative_average")


def _output(plant: Node, stage: Stage, prefix: str, when: str) -> Iterator[Question]:
    yield Question(
        f"{prefix}generated_mwh",
        f"Electricity generated{when}",
        Kind.NUMBER,
        stage,
        "table 5",
        help="" if prefix else "Enter 0 if the plant never ran. 1 MWh is 1,000 units (kWh).",
        symbol="EG",
        unit="MWh",
        origins=(Origin.MEASURED,),
        evidence="The plant's generation log",
    )
    if plant["makes_heat"] == "yes":
        yield Question(
            f"{prefix}heat_gj",
            f"Heat supplied{when}",
            Kind.NUMBER,
            stage,
            "table 6",
            help="The heat in the steam or hot water, less that in feed-water and returned condensate.",
            symbol="HG",
            unit="GJ",
            origins=(Origin.MEASURED,),
            evidence="The steam log",
        )


def _history(plant: Node) -> Iterator[Question]:
    yield Question(
        "has_history",
        "Ran before the project",
        Kind.CHOICE,
        Stage.PLAN,
        "paras 20(b), 21(b)",
        prompt="Do you have this plant's records from before the project?",
        help="Totals for the last three years. They set the baseline factor in a period when no plant "
        "runs, and some fuel mix options compare with them.",
        choices=YES_NO,
    )
    if plant["has_history"] == "yes":
        yield Question("history_from", "First day of those records", Kind.DATE, Stage.PLAN, "para 20(b)")
        yield Question("history_to", "Last day of those records", Kind.DATE, Stage.PLAN, "para 20(b)")
        yield from _output(plant, Stage.PLAN, HISTORY, " before the project")


def _plant_questions(plant: Node) -> Iterator[Question]:
    site = plant.within("site")
    yield Question(
        "rated_mw",
        "Rated capacity",
        Kind.NUMBER,
        Stage.PLAN,
        "table 1",
        help="From the nameplate. A 1,250 kVA set at a power factor of 0.8 is 1 MW.",
        symbol="PP_CP",
        unit="MW",
        origins=(Origin.NAMEPLATE,),
        evidence="A photo of the nameplate",
        nonzero=True,
    )
    if site["cogeneration"] == "yes":
        yield Question(
            "makes_heat",
            "Supplies heat",
            Kind.CHOICE,
            Stage.PLAN,
            "para 17",
            prompt="Does this plant supply steam or hot water?",
            choices=YES_NO,
        )
    if site["captive_option"] == "B1" and _history_matters(site):
        yield from _history(plant)
    if uses_plant_data(site):
        yield from _output(plant, Stage.PERIOD, "", "")


def _plant_parts(plant: Node) -> Iterator[Part]:
    if plant.within("site")["captive_option"] == "B1":
        yield Part("fuel")


PLANT = ItemKind(
    "plant",
    "captive plant",
    "A fossil fuel generator on the site, such as a diesel set or a coal boiler and turbine.",
    "Diesel set 1",
    _plant_questions,
    _plant_parts,
    added_later=True,
)


def was_burnt(fuel: Node, prefix: str) -> bool:
    """True unless the quantity is stated as 0: a blank is not 0."""
    quantity = fuel[f"{prefix}quantity"]
    return quantity is None or Decimal(quantity) != 0


def _is_liquid(fuel: Node) -> bool:
    return fuel["fuel"] in FUELS and FUELS[fuel["fuel"]].state == "liquid"


def _value_origins(fuel: Node) -> tuple[Origin, ...]:
    national = (Origin.DEFAULT,) if _is_liquid(fuel) else ()
    ipcc = (Origin.IPCC,) if fuel["fuel"] in FUELS else ()
    return (Origin.INVOICE, Origin.MEASURED, *national, *ipcc)


def _fuel_line(fuel: Node, stage: Stage, prefix: str, when: str) -> Iterator[Question]:
    unit = fuel["unit"].replace("3", "³")
    yield Question(
        f"{prefix}quantity",
        f"Fuel burnt{when}",
        Kind.NUMBER,
        stage,
        "table 4",
        help="Enter 0 if none was." + (" Give gas at 0 °C and 1 atm." if fuel["unit"] == "m3" else ""),
        symbol="FC",
        unit=unit,
        origins=(Origin.MEASURED, Origin.INVOICE),
        evidence="Fuel invoices and the stock register",
    )
    if not was_burnt(fuel, prefix):
        return
    from_ipcc = {name: fuel[f"{prefix}{name}"] == Origin.IPCC for name in ("ncv", "ef")}
    yield Question(
        f"{prefix}ncv",
        f"Net calorific value (NCV){when}",
        Kind.NUMBER,
        stage,
        "table 8",
        help="The fuel's usable heat, averaged over deliveries by quantity. Not the gross value (GCV).",
        symbol="NCV",
        unit=f"GJ/{unit}",
        origins=_value_origins(fuel),
        evidence="" if from_ipcc["ncv"] else "The supplier's invoice or a laboratory report",
        nonzero=True,
    )
    if from_ipcc["ncv"] and fuel["unit"] in VOLUMES:
        yield Question(
            f"{prefix}density",
            f"Density{when}",
            Kind.NUMBER,
            stage,
            "table 8",
            help="IPCC's value is per tonne, so the volume must be turned into mass. Diesel is about 830.",
            unit="kg/m³",
            origins=(Origin.INVOICE, Origin.MEASURED, Origin.DEFAULT),
            evidence="The supplier's invoice",
            # No liquid fuel is lighter than this, so 0.83 is a slip for 830.
            minimum=Decimal(400 if _is_liquid(fuel) else 0),
            maximum=Decimal(2000),
            nonzero=True,
        )
    yield Question(
        f"{prefix}ef",
        f"CO₂ emission factor{when}",
        Kind.NUMBER,
        stage,
        "table 9",
        help="Diesel is about 0.074, coal 0.095 and natural gas 0.056.",
        symbol="EF_CO2",
        unit="tCO₂/GJ",
        origins=_value_origins(fuel),
        evidence="" if from_ipcc["ef"] else "The supplier's invoice or a laboratory report",
        nonzero=True,
    )


def _fuel_questions(fuel: Node) -> Iterator[Question]:
    site = fuel.within("site")
    yield Question("fuel", "Fuel type", Kind.CHOICE, Stage.PLAN, "para 18", choices=FUEL_TYPES, option=True)
    yield Question(
        "unit",
        "Unit of measure",
        Kind.CHOICE,
        Stage.PLAN,
        "table 4",
        prompt="In what unit do you record it?",
        choices=tuple(Choice(unit, name.capitalize()) for unit, name in UNITS.items()),
    )
    if may_allocate(site):
        yield Question(
            "startup",
            "Start-up fuel",
            Kind.CHOICE,
            Stage.PLAN,
            "para 21(a), footnote 4",
            prompt="Is it used only to start the plant?",
            help="Start-up fuel may be at most 3% of the plant's fuel energy.",
            choices=YES_NO,
        )
    if not (fuel["fuel"] and fuel["unit"]):
        return
    lines: list[Question] = []
    if fuel.within("plant")["has_history"] == "yes":
        lines += _fuel_line(fuel, Stage.PLAN, HISTORY, " before the project")
    if uses_plant_data(site):
        lines += _fuel_line(fuel, Stage.PERIOD, "", "")
    yield from (replace(question, about=fuel["fuel"]) for question in lines)


FUEL = ItemKind(
    "fuel",
    "fuel",
    "A fuel that the plant burns now, or burnt in the three years before the project.",
    "Diesel",
    _fuel_questions,
    added_later=True,
)
