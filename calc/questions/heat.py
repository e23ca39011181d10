"""Questions about heat supplied: in GJ, or worked out from steam and water flows."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from calc.questions.asking import each_period, fact, number
from calc.questions.drafting import Placed, answer
from calc.questions.model import Choice, Node, Origin, Question, Stage
from calc.topics import Topic
from phrases import _

TOPIC = Topic.PLANT_HEAT
MEASURED = (Origin.MEASURED,)
RETURNS = {
    "condensate": (_("Condensate returned"), _("Enter 0 if none comes back.")),
    "feed": (_("Feed-water"), _("The make-up water only, so that the condensate is not counted twice.")),
}


def heat_option(prompt: str) -> Question:
    return fact(
        "makes_heat",
        _("Heat supplied"),
        TOPIC,
        prompt,
        Choice("no", _("No")),
        Choice("yes", _("Yes, and we record the heat in GJ")),
        Choice("steam", _("Yes, and we record the steam's tonnes and conditions")),
    )


def heat_in_gj(field: str, label: str, stage: Stage) -> Question:
    about = _("The heat in the steam or hot water, less that in the water returned.")
    return number(
        field,
        label,
        stage,
        TOPIC,
        "GJ",
        help=about,
        symbol="HG",
        origins=MEASURED,
        evidence=_("The steam log"),
    )


def _flow(field: str, label: str, unit: str, **more: Any) -> Question:
    return number(field, label, Stage.PERIOD, TOPIC, unit, origins=MEASURED, **more)


def heat_questions(node: Node, returns: tuple[str, ...]) -> Iterator[Question]:
    if node["makes_heat"] == "yes":
        yield heat_in_gj("heat_gj", _("Heat supplied"), Stage.PERIOD)
    if node["makes_heat"] != "steam":
        return
    yield _flow("steam_tonnes", _("Steam supplied"), "t", evidence=_("The steam log"))
    states = Choice("superheated", _("Superheated")), Choice("saturated", _("Saturated"))
    yield each_period("steam_state", _("State of the steam"), TOPIC, "", *states)
    yield _flow("steam_celsius", _("Steam temperature"), "°C", help=_("The average, weighted by flow."))
    if node["steam_state"] == "superheated":
        conversion = _("Absolute pressure. From a gauge in kg/cm², multiply by 0.0981 and add 0.101.")
        yield _flow("steam_mpa", _("Steam pressure"), "MPa", help=conversion, nonzero=True)
    for flow in returns:
        label, about = RETURNS[flow]
        yield _flow(f"{flow}_tonnes", label, "t", help=about)
        if node[f"{flow}_tonnes"] != "0":
            yield _flow(
                f"{flow}_celsius", _("{label}: temperature").format(label=label), "°C", maximum=Decimal(370)
            )


def heat_on_record(node: Node, how: str, **more: Any) -> Iterator[Question]:
    """The heat as another record has it, such as that "sold", in the unit in which it is measured."""
    if node["makes_heat"] == "yes":
        yield number(f"{how}_gj", _("Heat {how}").format(how=how), Stage.PERIOD, TOPIC, "GJ", **more)
    if node["makes_heat"] == "steam":
        yield number(f"{how}_tonnes", _("Steam {how}").format(how=how), Stage.PERIOD, TOPIC, "t", **more)


def draft_heat(node: Node) -> Placed:
    if node["makes_heat"] != "steam":
        return answer(node, "heat_gj")

    def flow(name: str, **state: Any) -> dict[str, Any]:
        return {"tonnes": answer(node, f"{name}_tonnes"), "celsius": answer(node, f"{name}_celsius"), **state}

    is_saturated = node["steam_state"] == "saturated"
    steam = (
        flow("steam", saturated="vapour") if is_saturated else flow("steam", mpa=answer(node, "steam_mpa"))
    )
    returned = [
        flow(name, saturated="liquid") for name in RETURNS if node[f"{name}_tonnes"] not in (None, "0")
    ]
    return Placed((node.id, "steam_tonnes"), {"steam": steam, "returned": returned})
