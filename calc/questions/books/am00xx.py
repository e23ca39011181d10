"""The draft AM00XX: a plant that turns waste gas or heat into power and steam for its recipients."""

from collections.abc import Iterator
from typing import Any

from calc.questions.asking import condition, number, option, per_cent, proof, requirement
from calc.questions.drafting import Placed, answer, item, share
from calc.questions.fuels import draft_fuel_line, fuel_burnt, kind_of_fuel, was_burnt
from calc.questions.heat import draft_heat, heat_on_record, heat_option, heat_questions
from calc.questions.model import (
    Choice,
    Circumstances,
    ItemKind,
    Node,
    Origin,
    Part,
    Question,
    Questionnaire,
    Stage,
)
from calc.questions.opening import OPENING, OPENING_PART
from calc.questions.procedures import PROCEDURES
from calc.questions.project import GRID_DATA, draft_grid, project_kind
from calc.topics import Topic

APPLICABILITY = Topic.APPLICABILITY
DISPLACED = {
    "power": ("Power plant replaced", Topic.DISPLACED_POWER),
    "boiler": ("Boiler replaced", Topic.DISPLACED_BOILER),
    "cogen": ("Cogeneration plant replaced", Topic.DISPLACED_COGENERATION),
}

_SIMILAR = "The highest measured on similar {0}s, or the highest of two or more makers' figures, or 100."
EFFICIENCY_SOURCES = {
    "power": "That plant's average over the three years before the project.",
    "boiler": _SIMILAR.format("boiler"),
    "cogen": _SIMILAR.format("plant"),
}

PLANT_QUESTIONS = (
    condition(
        "cogenerates",
        "Steam and electricity from waste energy",
        APPLICABILITY,
        "Does the plant make both steam and electricity from waste gas or waste heat?",
        must_be="yes",
        **proof("The plant's process diagram"),
    ),
    condition(
        "on_site",
        "Plant at the source of the waste energy",
        APPLICABILITY,
        "Is the plant at the site that produces the waste gas or heat?",
        must_be="yes",
        **proof("The site plan"),
    ),
    condition(
        "surplus",
        "Waste energy is surplus",
        APPLICABILITY,
        "Is the waste energy surplus to that site's own needs, and flared or released without the project?",
        must_be="yes",
        **proof("The site's energy balance"),
    ),
    condition(
        "for_export",
        "Energy mainly for others",
        APPLICABILITY,
        "Does most of the plant's energy go to other plants?",
        must_be="yes",
        **proof("The energy balance, or the supply contracts"),
    ),
    option(
        "scenario",
        "Baseline scenario",
        Topic.SCENARIO,
        "Where would the recipients get their energy without the project?",
        Choice("1", "Scenario 1: power from the grid or a plant, and heat from a boiler"),
        Choice("2", "Scenario 2: both from a fossil fuel cogeneration plant"),
    ),
)


RECEIVED: dict[str, Any] = {
    "help": "As the recipient's own meter has it. It is a cross-check, and changes no figure.",
    "origins": (Origin.MEASURED, Origin.INVOICE),
    "evidence": "The recipient's meter records, and the sales receipts",
}


def _oxidation(field: str, label: str, clause: Topic) -> Question:
    about = "The share of the fuel's carbon that burns. Enter 100 if all does."
    return per_cent(field, label, Stage.PLAN, clause, help=about, symbol="OXID", nonzero=True)


def _displaced_plants(recipient: Node) -> list[str]:
    scenario = recipient.within("cogeneration")["scenario"]
    if scenario != "1":
        return ["cogen"] if scenario else []
    return ["power"] * (recipient["power"] == "plant") + ["boiler"] * (
        recipient["makes_heat"] in ("yes", "steam")
    )


def _recipient_questions(recipient: Node) -> Iterator[Question]:
    yield condition(
        "agreement",
        "Agreement not to claim",
        APPLICABILITY,
        "Has this recipient agreed not to claim the same reductions?",
        must_be="yes",
        **proof("The signed agreement"),
    )
    yield requirement(
        "is_producer",
        "The producer's own use",
        APPLICABILITY,
        "Is this recipient part of the works that produces the waste energy?",
        must_be="no",
        otherwise="The producer's own use earns nothing. Remove this recipient, or report 0 for it.",
    )
    if recipient.within("cogeneration")["scenario"] == "1":
        yield option(
            "power",
            "Power without the project",
            Topic.DISPLACED_POWER,
            "Where would its electricity come from without the project?",
            Choice("grid", "The grid"),
            Choice("plant", "A particular fossil fuel plant"),
            Choice("none", "It takes no electricity from the project"),
        )
    yield heat_option("Does it take steam or hot water from the project?")
    for plant in _displaced_plants(recipient):
        name, clause = DISPLACED[plant]
        fuel = "Of its fuel. Natural gas is about 0.056, oil 0.077 and coal 0.095."
        yield number(f"{plant}_ef", f"{name}: CO₂ emission factor", Stage.PLAN, clause, "tCO₂/GJ", help=fuel)
        yield _oxidation(f"{plant}_oxidation", f"{name}: oxidation factor", clause)
        source = {
            "justification": "Where does this efficiency come from?",
            "help": EFFICIENCY_SOURCES[plant],
            **proof("The tests, or the makers' data", if_so=recipient[f"{plant}_efficiency"] != "100"),
        }
        yield per_cent(
            f"{plant}_efficiency", f"{name}: efficiency", Stage.PLAN, clause, nonzero=True, **source
        )
    if recipient["power"] != "none":
        topic = Topic.SUPPLIED_ELECTRICITY
        yield number(
            "mwh",
            "Electricity supplied",
            Stage.PERIOD,
            topic,
            "MWh",
            symbol="EG",
            origins=(Origin.MEASURED, Origin.INVOICE),
            evidence="The plant's meter records",
        )
        yield number("received_mwh", "Electricity received", Stage.PERIOD, topic, "MWh", **RECEIVED)
    yield from heat_questions(recipient, ("condensate",))
    yield from heat_on_record(recipient, "received", **RECEIVED)


def _fuel_questions(fuel: Node) -> Iterator[Question]:
    yield from kind_of_fuel()
    yield _oxidation("oxidation", "Oxidation factor", Topic.PROJECT_EMISSIONS)
    yield from fuel_burnt(fuel)


def _project_questions(project: Node) -> Iterator[Question]:
    if any(node["power"] == "grid" for node in project.walk()):
        yield GRID_DATA


def _draft_recipient(recipient: Node) -> Placed:
    plants: dict[str, Any] = {"power": answer(recipient, "power")} if recipient["power"] == "grid" else {}
    for plant in _displaced_plants(recipient):
        shares = {name: answer(recipient, f"{plant}_{name}", share) for name in ("oxidation", "efficiency")}
        plants[plant] = {"ef": answer(recipient, f"{plant}_ef"), **shares}
    mwh = Placed((recipient.id, "power"), "0") if recipient["power"] == "none" else answer(recipient, "mwh")
    heat = (
        Placed((recipient.id, "makes_heat"), "0")
        if recipient["makes_heat"] == "no"
        else draft_heat(recipient)
    )
    return item(recipient, id=recipient.name, mwh=mwh, heat_gj=heat, **plants)


def _draft_case(project: Node, given: Circumstances) -> dict[str, Any]:
    case: dict[str, Any] = {"grid": draft_grid(project)}
    for plant in project.parts("cogeneration"):
        recipients, burnt = (
            plant.parts("recipient"),
            [fuel for fuel in plant.parts("fuel") if was_burnt(fuel, "")],
        )
        case["cogeneration"] = item(
            plant,
            scenario=answer(plant, "scenario", int),
            agreement=all(recipient["agreement"] == "yes" for recipient in recipients),
            recipients=[_draft_recipient(recipient) for recipient in recipients],
            fuels=[draft_fuel_line(fuel, oxidation=answer(fuel, "oxidation", share)) for fuel in burnt],
        )
    return case


QUESTIONS = Questionnaire(
    (
        project_kind(_project_questions, Part("cogeneration", single=True), OPENING_PART),
        ItemKind(
            "cogeneration",
            "cogeneration plant",
            "The project's plant, which runs on waste gas or waste heat.",
            "Waste heat plant",
            lambda plant: PLANT_QUESTIONS,
            lambda plant: (Part("recipient"), Part("fuel", required=False)),
        ),
        ItemKind(
            "recipient",
            "recipient",
            "Another plant that takes the electricity or heat. The producer's own use earns nothing.",
            "Tyre works",
            _recipient_questions,
            is_equipment=True,
        ),
        ItemKind(
            "fuel",
            "supplementary fuel",
            "Fossil fuel burnt beside the waste energy.",
            "Natural gas",
            _fuel_questions,
            added_later=True,
        ),
        OPENING,
        PROCEDURES,
    ),
    _draft_case,
)
