"""The opening position of a project whose earlier periods were reported elsewhere."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calc.questions.asking import day, number
from calc.questions.fields import METERED_FIELDS
from calc.questions.metered_case import quantity_key
from calc.questions.model import ItemKind, Node, Part, Stage
from calc.topics import Topic
from phrases import _

_REPORTS = _("The earlier verification reports")

_QUESTIONS = (
    number(
        "periods",
        _("Periods reported so far"),
        Stage.PLAN,
        _("Opening position"),
        "",
        whole=True,
        nonzero=True,
        maximum=Decimal(500),
    ),
    day("last_day", _("Last day reported"), _("Opening position"), evidence=_REPORTS),
    number(
        "credits",
        _("Credits issued so far"),
        Stage.PLAN,
        _("Opening position"),
        "",
        whole=True,
        evidence=_REPORTS,
    ),
    number(
        "deficit_tco2",
        _("Deficit brought forward"),
        Stage.PLAN,
        Topic.CREDITS,
        "tCO₂",
        help=_("Negative reductions not yet repaid, as a positive number. Enter 0 for none."),
    ),
)

OPENING_PART = Part("opening", required=False, single=True)
OPENING = ItemKind(
    "opening",
    _("opening position"),
    _(
        "Only for a project that has reported periods of this crediting period elsewhere. Once it is added, "
        "each metered item and mixed fuel in the plan also asks what it carries over."
    ),
    "Periods reported elsewhere",
    lambda opening: (replace(question, opening=True) for question in _QUESTIONS),
)


def opening_of(project: Node) -> Node | None:
    return next(iter(project.parts("opening")), None)


def _earlier_metering(node: Node) -> Iterator[tuple[str, dict[str, Any]]]:
    for field in METERED_FIELDS:
        # Only the extreme that this quantity can draw on is asked, so it stands for both.
        extreme = node[f"{field}_highest"] or node[f"{field}_lowest"]
        earlier = {
            "earlier_daily": extreme and {"lowest": extreme, "highest": extreme},
            "earlier_gap": node[f"{field}_last_gap"],
        }
        if stated := {name: value for name, value in earlier.items() if value}:
            yield quantity_key(node.id, field), stated


def opening_position(project: Node) -> dict[str, Any]:
    """What the first period brings forward, in the form in which one period carries over to the next."""
    if (opening := opening_of(project)) is None:
        return {}
    fuels: dict[str, dict[str, list[dict[str, str]]]] = {}
    for fuel in (node for node in project.walk() if node["earlier_ef"]):
        fired = fuels.setdefault(fuel.within("site").name, {}).setdefault(fuel.within("plant").name, [])
        fired.append({"fuel": fuel["fuel"], "ef": fuel["earlier_ef"]})
    quantities = dict(entry for node in project.walk() for entry in _earlier_metering(node))
    return {"deficit_tco2": opening["deficit_tco2"], "earlier_fuels": fuels, "quantities": quantities}
