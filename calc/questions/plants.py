"""Questions about a captive plant and the fuels that it burns."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from calc.questions.asking import day, fact, number, proof, requirement
from calc.questions.drafting import Placed, answer, item
from calc.questions.fuel_quality import gas_conditions, laboratory, ruler_gauge
from calc.questions.fuels import HISTORY, draft_fuel_line, fuel_burnt, kind_of_fuel, was_burnt
from calc.questions.heat import draft_heat, heat_in_gj, heat_on_record, heat_option, heat_questions
from calc.questions.model import ROOT, Choice, Circumstances, ItemKind, Node, Origin, Part, Question, Stage
from calc.questions.needs import Needs, NeedsOf
from calc.topics import Topic
from phrases import _


def _generated(field: str, label: str, stage: Stage) -> Question:
    about = _("Enter 0 if the plant never ran. 1 MWh is 1,000 units (kWh).")
    measured = {"origins": (Origin.MEASURED,), "evidence": _("The plant's generation log")}
    return number(field, label, stage, Topic.PLANT_GENERATION, "MWh", help=about, symbol="EG", **measured)


def _history(plant: Node) -> Iterator[Question]:
    topic = Topic.FACTOR_PERIOD
    yield fact(
        "has_history",
        _("Ran before the project"),
        topic,
        _("Do you have this plant's records from before the project?"),
        help=_(
            "Totals for the last three years before the project began. The baseline's factor may rest on "
            "them. Where they only name the lowest fuel, one year is enough."
        ),
    )
    if plant["has_history"] == "yes":
        yield day("history_from", _("First day of those records"), topic)
        yield day("history_to", _("Last day of those records"), topic)
        yield _generated("history_generated_mwh", _("Electricity generated before the project"), Stage.PLAN)
        if plant["makes_heat"] in ("yes", "steam"):
            yield heat_in_gj("history_heat_gj", _("Heat supplied before the project"), Stage.PLAN)


NET_OUTPUT = requirement(
    "is_net",
    _("Generation is net"),
    Topic.PLANT_GENERATION,
    _("Will the generation that you report leave out what the plant uses itself?"),
    must_be="yes",
    otherwise=_("This methodology takes net generation. Subtract the plant's auxiliary consumption."),
)


def _sells(plant: Node) -> Question:
    heat = (Choice("heat", _("Yes, heat")), Choice("both", _("Yes, electricity and heat")))
    return fact(
        "sells",
        _("Output sold"),
        Topic.PLANT_GENERATION,
        _("Is any of this plant's output sold?"),
        Choice("no", _("No")),
        Choice("power", _("Yes, electricity")),
        *(heat if plant["makes_heat"] in ("yes", "steam") else ()),
        help=_("If so, each period's output is cross-checked with the sales."),
    )


def _sales(plant: Node) -> Iterator[Question]:
    invoiced: dict[str, Any] = {"origins": (Origin.INVOICE,), "evidence": _("The sales invoices")}
    if plant["sells"] in ("power", "both"):
        yield number(
            "sold_mwh", _("Electricity sold"), Stage.PERIOD, Topic.PLANT_GENERATION, "MWh", **invoiced
        )
    if plant["sells"] in ("heat", "both"):
        yield from heat_on_record(plant, "sold", **invoiced)


def _plant_questions(needs_of: NeedsOf, plant: Node) -> Iterator[Question]:
    site = plant.within("site")
    needs = needs_of(site)
    yield number(
        "rated_mw",
        _("Rated capacity"),
        Stage.PLAN,
        Topic.RATED_CAPACITY,
        "MW",
        help=_("From the nameplate. A 1,250 kVA set at a power factor of 0.8 is 1 MW."),
        symbol="PP_CP",
        origins=(Origin.NAMEPLATE,),
        nonzero=True,
        **proof(_("A photo of the nameplate, or the maker's specification")),
    )
    if site["cogeneration"] == "yes":
        yield heat_option(_("Does this plant supply steam or hot water?"))
    if needs.output:
        yield from [NET_OUTPUT] if needs.net_output else ()
        yield _sells(plant)
    if needs.history:
        yield from _history(plant)
    if needs.output and not needs.idle:
        yield _generated("generated_mwh", _("Electricity generated"), Stage.PERIOD)
        yield from heat_questions(plant, ("condensate", "feed"))
        yield from _sales(plant)


def _fuel_questions(needs_of: NeedsOf, fuel: Node) -> Iterator[Question]:
    needs = needs_of(fuel.within("site"))
    yield from kind_of_fuel()
    yield from gas_conditions(fuel)
    yield laboratory(fuel)
    if needs.startup_fuel:
        limit = _("Start-up fuel may be at most 3% of the plant's fuel energy.")
        yield fact(
            "startup",
            _("Start-up fuel"),
            Topic.STARTUP_FUEL,
            _("Is it used only to start the plant?"),
            help=limit,
        )
        if fuel["startup"] == "no" and fuel.within(ROOT).parts("opening"):
            yield number(
                "earlier_ef",
                _("CO₂ emission factor in earlier periods"),
                Stage.PLAN,
                Topic.FUEL_EXTREMES,
                "tCO₂/GJ",
                help=_(
                    "The highest in the periods reported elsewhere. Leave it blank if none was burnt then."
                ),
                optional=True,
                opening=True,
            )
    if fuel.within("plant")["has_history"] == "yes":
        yield from fuel_burnt(fuel, HISTORY)
    if not needs.idle:
        yield from fuel_burnt(fuel)
    if needs.rulers:
        yield from ruler_gauge(fuel, is_read=not needs.idle and was_burnt(fuel, ""))


def plant_kinds(needs_of: NeedsOf) -> tuple[ItemKind, ItemKind]:
    plant = ItemKind(
        "plant",
        _("captive plant"),
        _(
            "A fossil fuel generator that supplies the site, such as a diesel set or a coal boiler and "
            "turbine."
        ),
        "Diesel set 1",
        partial(_plant_questions, needs_of),
        lambda plant: [Part("fuel")] if needs_of(plant.within("site")).fuels else [],
        added_later=True,
        is_equipment=True,
    )
    about = _("A fuel that the plant burns now, or burnt in the three years before the project.")
    return plant, ItemKind(
        "fuel", _("fuel"), about, "Diesel", partial(_fuel_questions, needs_of), added_later=True
    )


def _fuels(plant: Node, prefix: str) -> list[Placed]:
    return [draft_fuel_line(fuel, prefix) for fuel in plant.parts("fuel") if was_burnt(fuel, prefix)]


def draft_plant(plant: Node, needs: Needs, given: Circumstances) -> Placed:
    fields: dict[str, Any] = {"rated_mw": answer(plant, "rated_mw")}
    if needs.fuels:
        fired = given.brought_forward.get("earlier_fuels", {}).get(plant.within("site").name, {})
        fields |= {"fuels": _fuels(plant, ""), "earlier_fuels": fired.get(plant.name) or None}
    if needs.output:
        fields |= {"generated_mwh": answer(plant, "generated_mwh"), "heat_gj": draft_heat(plant)}
    if plant["has_history"] == "yes":
        history = {name: answer(plant, HISTORY + name) for name in ("from", "to", "generated_mwh", "heat_gj")}
        fields["history"] = Placed((plant.id, "has_history"), {**history, "fuels": _fuels(plant, HISTORY)})
    return item(plant, id=plant.name, **fields)
