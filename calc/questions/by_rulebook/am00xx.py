"""The draft AM00XX: a plant that turns waste gas or heat into power and steam for its recipients."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from calc.questions.asking import condition, day, fact, number, option, per_cent, proof, requirement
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
from phrases import _

APPLICABILITY = Topic.APPLICABILITY
DISPLACED = {
    "power": (_("Power plant replaced"), Topic.DISPLACED_POWER),
    "boiler": (_("Boiler replaced"), Topic.DISPLACED_BOILER),
    "cogen": (_("Cogeneration plant replaced"), Topic.DISPLACED_COGENERATION),
}

EFFICIENCY_SOURCES = {
    "power": _("That plant's average over the three years before the project."),
    "boiler": _(
        "The highest measured on similar boilers, or the highest of two or more makers' figures, or 100."
    ),
    "cogen": _(
        "The highest measured on similar plants, or the highest of two or more makers' figures, or 100."
    ),
}

LIFE_ENDS = ("power_life_ends", "cogen_life_ends")
# The text demands these. They are optional so that older programs can still submit, and a blank blocks.
OWED = (*LIFE_ENDS, "cogen_exists", "running_hours")
RATINGS = ("rated_mw", "rated_gj_per_hour")
_IF_BLANK = _("If you leave it blank, the verifier cannot sign without giving a reason.")

PLANT_QUESTIONS = (
    condition(
        "cogenerates",
        _("Steam and electricity from waste energy"),
        APPLICABILITY,
        _("Does the plant make both steam and electricity from waste gas or waste heat?"),
        must_be="yes",
        **proof(_("The plant's process diagram")),
    ),
    condition(
        "on_site",
        _("Plant at the source of the waste energy"),
        APPLICABILITY,
        _("Is the plant at the site that produces the waste gas or heat?"),
        must_be="yes",
        **proof(_("The site plan")),
    ),
    condition(
        "surplus",
        _("Waste energy is surplus"),
        APPLICABILITY,
        _(
            "Is the waste energy surplus to that site's own needs, and flared or released without the "
            "project?"
        ),
        must_be="yes",
        **proof(_("The site's energy balance")),
    ),
    condition(
        "for_export",
        _("Energy mainly for others"),
        APPLICABILITY,
        _("Does most of the plant's energy go to other plants?"),
        must_be="yes",
        **proof(_("The energy balance, or the supply contracts")),
    ),
    option(
        "scenario",
        _("Baseline scenario"),
        Topic.SCENARIO,
        _("Where would the recipients get their energy without the project?"),
        Choice("1", _("Scenario 1: power from the grid or a plant, and heat from a boiler")),
        Choice("2", _("Scenario 2: both from a fossil fuel cogeneration plant")),
    ),
)


RECEIVED: dict[str, Any] = {
    "help": _("As the recipient's own meter has it. It is a cross-check, and changes no figure."),
    "origins": (Origin.MEASURED, Origin.INVOICE),
    "evidence": _("The recipient's meter records, and the sales receipts"),
}


def _plant_questions(plant: Node) -> Iterator[Question]:
    yield from PLANT_QUESTIONS
    topic = Topic.RUNNING_HOURS
    rating: dict[str, Any] = {
        "origins": (Origin.NAMEPLATE,),
        "evidence": _("A photo of the nameplate, or the maker's specification"),
        "nonzero": True,
        "optional": True,
    }
    about = _("From the nameplate. What the plant supplies is checked against it.")
    yield number("rated_mw", _("Rated output of electricity"), Stage.PLAN, topic, "MW", help=about, **rating)
    about = _("One tonne of steam an hour is about 3 GJ/h, and 1 MW of heat is 3.6 GJ/h.")
    label = _("Rated output of heat")
    yield number("rated_gj_per_hour", label, Stage.PLAN, topic, "GJ/h", help=about, **rating)
    yield number(
        "running_hours",
        _("Running hours"),
        Stage.PERIOD,
        topic,
        "hours",
        help=_("The hours that the plant ran on these days, added up from its daily log.") + " " + _IF_BLANK,
        origins=(Origin.MEASURED,),
        evidence=_("The operator's log book"),
        optional=True,
    )


def _lifetime(recipient: Node, plant: str) -> Iterator[Question]:
    """The text asks it of an existing power or cogeneration plant, and not of a boiler."""
    name, topic = DISPLACED[plant][0], Topic.BASELINE_LIFETIME
    if plant == "cogen":
        yield fact(
            "cogen_exists",
            _("{name}: existing or new").format(name=name),
            topic,
            _("Does that cogeneration plant already exist?"),
            Choice("yes", _("Yes, it is an existing plant")),
            Choice("no", _("No, it would have been built without the project")),
            help=_IF_BLANK,
            optional=True,
            **proof(_("The design document's choice of baseline"), if_so=recipient["cogen_exists"] == "no"),
        )
    if plant == "power" or (plant == "cogen" and recipient["cogen_exists"] == "yes"):
        field = f"{plant}_life_ends"
        document = _("The maker's stated life and the commissioning date, or a study of its remaining life")
        yield day(
            field,
            _("{name}: last day of its life").format(name=name),
            topic,
            help=_("When it would have closed without the project. This must be after the crediting period.")
            + " "
            + _IF_BLANK,
            optional=True,
            **{"evidence": document} | proof(document, if_so=recipient[field] is not None),
        )


def short_lives(project: Node, crediting_end: date) -> Iterator[tuple[Node, date]]:
    """Each recipient whose baseline plant would not outlast the crediting period, and its last day."""
    for recipient in (node for node in project.walk() if node.kind == "recipient"):
        for last in map(date.fromisoformat, filter(None, (recipient[field] for field in LIFE_ENDS))):
            if last <= crediting_end:
                yield recipient, last


def _oxidation(field: str, label: str, clause: Topic) -> Question:
    about = _("The share of the fuel's carbon that burns. Enter 100 if all does.")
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
        _("Agreement not to claim"),
        APPLICABILITY,
        _("Has this recipient agreed not to claim the same reductions?"),
        must_be="yes",
        **proof(_("The signed agreement")),
    )
    yield requirement(
        "is_producer",
        _("The producer's own use"),
        APPLICABILITY,
        _("Is this recipient part of the works that produces the waste energy?"),
        must_be="no",
        otherwise=_("The producer's own use earns nothing. Remove this recipient, or report 0 for it."),
    )
    if recipient.within("cogeneration")["scenario"] == "1":
        yield option(
            "power",
            _("Power without the project"),
            Topic.DISPLACED_POWER,
            _("Where would its electricity come from without the project?"),
            Choice("grid", _("The grid")),
            Choice("plant", _("A particular fossil fuel plant")),
            Choice("none", _("It takes no electricity from the project")),
        )
    yield heat_option(_("Does it take steam or hot water from the project?"))
    for plant in _displaced_plants(recipient):
        name, clause = DISPLACED[plant]
        fuel = _("Of its fuel. Natural gas is about 0.056, oil 0.077 and coal 0.095.")
        yield number(
            f"{plant}_ef",
            _("{name}: CO₂ emission factor").format(name=name),
            Stage.PLAN,
            clause,
            "tCO₂/GJ",
            help=fuel,
        )
        yield _oxidation(f"{plant}_oxidation", _("{name}: oxidation factor").format(name=name), clause)
        source = {
            "justification": _("Where does this efficiency come from?"),
            "help": EFFICIENCY_SOURCES[plant],
            **proof(_("The tests, or the makers' data"), if_so=recipient[f"{plant}_efficiency"] != "100"),
        }
        yield per_cent(
            f"{plant}_efficiency",
            _("{name}: efficiency").format(name=name),
            Stage.PLAN,
            clause,
            nonzero=True,
            **source,
        )
        yield from _lifetime(recipient, plant)
    if recipient["power"] != "none":
        topic = Topic.SUPPLIED_ELECTRICITY
        yield number(
            "mwh",
            _("Electricity supplied"),
            Stage.PERIOD,
            topic,
            "MWh",
            symbol="EG",
            origins=(Origin.MEASURED, Origin.INVOICE),
            evidence=_("The plant's meter records"),
        )
        yield number("received_mwh", _("Electricity received"), Stage.PERIOD, topic, "MWh", **RECEIVED)
    yield from heat_questions(recipient, ("condensate",))
    yield from heat_on_record(recipient, "received", **RECEIVED)


def _fuel_questions(fuel: Node) -> Iterator[Question]:
    yield from kind_of_fuel()
    yield _oxidation("oxidation", _("Oxidation factor"), Topic.PROJECT_EMISSIONS)
    yield from fuel_burnt(fuel)


def _project_questions(project: Node) -> Iterator[Question]:
    if any(node["power"] == "grid" for node in project.walk()):
        yield GRID_DATA


def _draft_recipient(recipient: Node) -> Placed:
    plants: dict[str, Any] = {"power": answer(recipient, "power")} if recipient["power"] == "grid" else {}
    for plant in _displaced_plants(recipient):
        shares = {name: answer(recipient, f"{plant}_{name}", share) for name in ("oxidation", "efficiency")}
        plants[plant] = {"ef": answer(recipient, f"{plant}_ef"), **shares}
        if (field := f"{plant}_life_ends") in LIFE_ENDS:
            plants[plant]["life_ends"] = answer(recipient, field)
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
            **{field: answer(plant, field) for field in ("running_hours", *RATINGS)},
        )
    return case


QUESTIONS = Questionnaire(
    (
        project_kind(_project_questions, Part("cogeneration", single=True), OPENING_PART),
        ItemKind(
            "cogeneration",
            _("cogeneration plant"),
            _("The project's plant, which runs on waste gas or waste heat."),
            "Waste heat plant",
            _plant_questions,
            lambda plant: (Part("recipient"), Part("fuel", required=False)),
        ),
        ItemKind(
            "recipient",
            _("recipient"),
            _("Another plant that takes the electricity or heat. The producer's own use earns nothing."),
            "Tyre works",
            _recipient_questions,
            is_equipment=True,
        ),
        ItemKind(
            "fuel",
            _("supplementary fuel"),
            _("Fossil fuel burnt beside the waste energy."),
            "Natural gas",
            _fuel_questions,
            added_later=True,
        ),
        OPENING,
        PROCEDURES,
    ),
    _draft_case,
)
