"""Questions about fuel that is burnt outside a power plant: in a boiler, a kiln or a vehicle."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal

from calc.questions.asking import option, per_cent, proof
from calc.questions.drafting import Placed, answer, item, share
from calc.questions.fuel_quality import gas_conditions, laboratory, ruler_gauge
from calc.questions.fuels import VOLUMES, density, draft_fuel_line, fuel_burnt, kind_of_fuel, was_burnt
from calc.questions.model import Choice, ItemKind, Node, Origin, Part, Question, Stage
from calc.rules.combustion import citations
from calc.topics import Topic
from phrases import _

COMBUSTION = "combustion"
_CLAUSES: dict[Topic | str, Topic] = {
    Topic.FUEL_QUANTITY: citations.FUEL.quantity,
    Topic.FUEL_NCV: citations.FUEL.ncv,
    Topic.FUEL_EF: citations.FUEL.ef,
}
ROLES = (
    Choice("project", _("Project"), _("Fuel that is burnt now, with the project.")),
    Choice("baseline", _("Baseline"), _("Fuel that would have been burnt without the project.")),
    Choice("leakage", _("Leakage"), _("Extra fuel burnt outside the project, because of it.")),
)
_METHOD = option(
    "co2_method",
    _("How its CO₂ is found"),
    citations.OPTIONS,
    _("How will you find the CO₂ from this fuel?"),
    Choice("energy", _("From its calorific value and emission factor"), _("Option B. IPCC has both.")),
    Choice(
        "carbon", _("From its carbon content"), _("Option A. Use it if your invoices or tests give that.")
    ),
    default="energy",
)
_OF_THE_QUANTITY = ("quantity", "opening_stock", "closing_stock")


def combustion_kind(roles: Collection[str]) -> ItemKind:
    role = option(
        "role",
        _("Role"),
        citations.SCOPE,
        _("What does this fuel stand for?"),
        *(choice for choice in ROLES if choice.value in roles),
    )
    return ItemKind(
        COMBUSTION,
        _("place where fuel is burnt"),
        _("A boiler, furnace, dryer or vehicle that burns a fossil fuel. A power plant belongs to a site."),
        "Boiler 1",
        lambda place: (role,),
        lambda place: (Part("fuel"),),
        is_equipment=True,
    )


def is_baseline_fuel(fuel: Node) -> bool:
    return bool(fuel.parent and fuel.parent.kind == COMBUSTION and fuel.parent["role"] == "baseline")


def _carbon(fuel: Node) -> Iterator[Question]:
    if fuel["unit"] in VOLUMES:
        yield density(fuel, _("Carbon content is by mass, so the volume must be turned into mass."))
    yield per_cent(
        "carbon_fraction",
        _("Carbon content"),
        Stage.PERIOD,
        citations.CARBON_FRACTION,
        help=_("By mass, averaged over deliveries by quantity. Furnace oil is about 85."),
        symbol="w_C",
        origins=(Origin.INVOICE, Origin.MEASURED),
        evidence=_("The supplier's invoice or a laboratory report"),
        smallest=Decimal(10),
        nonzero=True,
        about=fuel["fuel"],
    )


def _not_burnt(quantity: Question) -> Question:
    """Nobody can meter it, so the entity must show its working."""
    return replace(
        quantity,
        label=_("Fuel that would have been burnt"),
        help=_("For what was made in these days, at the rate from before the project."),
        origins=(Origin.ESTIMATE,),
        justification=_("How did you work it out?"),
        **proof(_("The fuel and production records from before the project")),
    )


def _questions(fuel: Node) -> Iterator[Question]:
    yield from kind_of_fuel()
    yield from gas_conditions(fuel)
    yield laboratory(fuel)
    yield _METHOD
    by_carbon = fuel["co2_method"] == "carbon"
    for question in fuel_burnt(fuel):
        if question.field == "quantity" and is_baseline_fuel(fuel):
            yield _not_burnt(question)
        elif question.field in _OF_THE_QUANTITY or not by_carbon:
            yield question
    if by_carbon and fuel["fuel"] and fuel["unit"] and was_burnt(fuel, ""):
        yield from _carbon(fuel)
    if not is_baseline_fuel(fuel):
        yield from ruler_gauge(fuel, is_read=was_burnt(fuel, ""))


def fuel_questions(fuel: Node) -> Iterator[Question]:
    """A captive plant's, but cited to the tool for combustion."""
    for question in _questions(fuel):
        own = citations.FUEL.density if question.field == "density" else _CLAUSES.get(question.clause)
        yield replace(question, clause=own or question.clause)


def draft_combustion(place: Node) -> Placed:
    fuels = [
        draft_fuel_line(fuel, carbon_fraction=answer(fuel, "carbon_fraction", share))
        for fuel in place.parts("fuel")
        if was_burnt(fuel, "")
    ]
    return item(place, id=place.name, role=answer(place, "role"), fuels=fuels)
