"""Questions about a source that consumes electricity."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from calc.metering_policy import Use
from calc.questions.asking import number, option, per_cent, proof
from calc.questions.drafting import Placed, answer, item, share
from calc.questions.metered_case import draft_metered
from calc.questions.metering import metered, with_metering
from calc.questions.model import (
    Choice,
    Circumstances,
    ItemKind,
    Node,
    Origin,
    Part,
    Question,
    QuestionKind,
    Stage,
)
from calc.questions.needs import Needs, NeedsOf
from calc.topics import Topic
from phrases import _

ROLES = {
    "project": Choice("project", _("Project"), _("Electricity that the project's equipment uses.")),
    "baseline": Choice(
        "baseline", _("Baseline"), _("Electricity that would have been used without the project.")
    ),
    "leakage": Choice(
        "leakage", _("Leakage"), _("Extra electricity used outside the project, because of it.")
    ),
}
LABELS = {
    "baseline": _("Baseline consumption"),
    "project": _("Project consumption"),
    "leakage": _("Leakage consumption"),
}
SYMBOLS = {"project": "EC_PJ", "baseline": "EC_BL", "leakage": "EC_LE"}

METERED = Choice("metered", _("From a meter"))
PRODUCTION = Choice(
    "production", _("From production"), _("Units made, times the electricity that each used to take.")
)
ESTIMATES = (
    Choice(
        "proxy", _("Estimated from a proxy"), _("Something measured that tracks it, with R² of 0.75 or more.")
    ),
    Choice(
        "duty_cycle", _("Estimated from running hours"), _("The loads' capacity, times their measured hours.")
    ),
    Choice(
        "rated", _("Estimated at full load, all the time"), _("For a baseline source this counts as zero.")
    ),
)


def _topic(source: Node) -> Topic:
    return Topic.BASELINE_CONSUMPTION if source["role"] == "baseline" else Topic.PROJECT_CONSUMPTION


def _bases(source: Node, needs: Needs) -> tuple[Choice, ...]:
    production = (PRODUCTION,) if source["role"] == "baseline" else ()
    return (METERED, *production, *(ESTIMATES if source["role"] in needs.may_estimate else ()))


def _is_metered(source: Node, needs: Needs) -> bool:
    is_only_way = len(_bases(source, needs)) == 1
    return bool(needs.consumption and source["role"] and (is_only_way or source["basis"] == "metered"))


def _from_production(source: Node) -> Iterator[Question]:
    topic, unit = _topic(source), source["unit_name"] or "units"
    yield Question(
        "unit_name",
        _("Unit of production"),
        QuestionKind.TEXT,
        Stage.PLAN,
        topic,
        help=_("Such as “t of yarn”."),
        option=True,
    )
    yield number(
        "mwh_per_unit",
        _("Electricity for each unit, before the project"),
        Stage.PLAN,
        topic,
        "MWh",
        origins=(Origin.MEASURED,),
        help=_("1 MWh is 1,000 kWh, so 2.4 kWh for each kg is 2.4 MWh for each tonne."),
        evidence=_("The baseline study"),
        nonzero=True,
    )
    made = {"origins": (Origin.MEASURED,), "evidence": _("Production records"), "about": unit}
    yield number("units", _("Production ({unit})").format(unit=unit), Stage.PERIOD, topic, "", **made)
    cap = _("If the parent methodology caps it, the cap for these days. Otherwise leave it blank.")
    yield number(
        "max_units", _("Most production that counts"), Stage.PERIOD, topic, "", help=cap, optional=True
    )


def _estimated(source: Node) -> Iterator[Question]:
    topic, estimate = Topic.ESTIMATE, (Origin.ESTIMATE,)
    if source["basis"] == "proxy":
        yield number(
            "r_squared",
            _("R² of the proxy"),
            Stage.PLAN,
            topic,
            "",
            evidence=_("The regression"),
            maximum=Decimal(1),
        )
        yield number("proxy_mwh", _("Estimated consumption"), Stage.PERIOD, topic, "MWh", origins=estimate)
        return
    rated = {"origins": (Origin.NAMEPLATE,), **proof(_("Nameplates or the load list"))}
    yield number("mw", _("Capacity of the loads"), Stage.PLAN, topic, "MW", nonzero=True, **rated)
    if source["basis"] == "duty_cycle":
        measured = {"origins": (Origin.MEASURED,), "evidence": _("The hour meter's log")}
        yield number("hours", _("Running hours"), Stage.PERIOD, topic, "h", **measured)


def _consumption(source: Node, needs: Needs) -> Iterator[Question]:
    role, topic = source["role"], _topic(source)
    if len(bases := _bases(source, needs)) > 1:
        basis = option(
            "basis", _("How consumption is found"), topic, _("How will you find this consumption?"), *bases
        )
        # An estimate that outgrows its limit must be able to give way to a meter.
        yield replace(basis, option=role == "baseline")
    if _is_metered(source, needs):
        quantity = metered("mwh", LABELS[role], SYMBOLS[role], topic, "import")
        if role == "leakage":
            quantity = replace(quantity, help=_("The increase only: where consumption fell, enter 0."))
        yield from with_metering(source, quantity, Use[role.upper()])
    elif source["basis"] == "production":
        yield from _from_production(source)
    elif source["basis"]:
        yield from _estimated(source)


def _source_questions(needs_of: NeedsOf, source: Node) -> Iterator[Question]:
    needs = needs_of(source.within("site"))
    roles = (ROLES[role] for role in needs.roles)
    yield option("role", _("Role"), Topic.SCENARIO, _("What does this consumption stand for?"), *roles)
    if source["role"] and needs.consumption:
        yield from _consumption(source, needs)
    if source["role"] and needs.uncertainty:
        unassessed = {
            "optional": True,
            "smallest": Decimal(0),
            "help": _("Leave it blank if it is not assessed."),
        }
        yield per_cent(
            "mwh_uncertainty",
            _("Uncertainty of the consumption"),
            Stage.PERIOD,
            Topic.UNCERTAINTY,
            **unassessed,
        )
        yield per_cent(
            "ef_uncertainty",
            _("Uncertainty of the emission factor"),
            Stage.PERIOD,
            Topic.UNCERTAINTY,
            **unassessed,
        )


def _source_parts(needs_of: NeedsOf, source: Node) -> Iterator[Part]:
    if _is_metered(source, needs_of(source.within("site"))):
        yield Part("meter", required=False)
        yield Part("submeter", required=False)


def source_kind(needs_of: NeedsOf) -> ItemKind:
    about = _("Equipment, or a group of it, whose electricity is counted together.")
    questions, parts = partial(_source_questions, needs_of), partial(_source_parts, needs_of)
    return ItemKind(
        "source", _("consumption source"), about, "New compressors", questions, parts, is_equipment=True
    )


def _submeter_questions(point: Node) -> Iterator[Question]:
    source = point.within("source")
    yield option(
        "sign",
        _("Added or subtracted"),
        _topic(source),
        _("How does it change the readings of {source}?").format(source=source.name),
        Choice("add", _("Add it"), _("A second supply to the same equipment.")),
        Choice("subtract", _("Subtract it"), _("A sub-meter on loads that do not belong to this source.")),
    )
    if point["sign"] and source["role"]:
        use = Use[source["role"].upper()]
        if point["sign"] == "subtract":
            use = Use.BASELINE if use.is_high_side else Use.PROJECT
        label = _("Electricity to add") if point["sign"] == "add" else _("Electricity to subtract")
        yield from with_metering(point, metered("mwh", label, "EC", _topic(source), "import"), use)


SUBMETER = ItemKind(
    "submeter",
    _("metering point to add or subtract"),
    _("Use it where the source's consumption is one meter plus, or less, another."),
    "Canteen sub-meter",
    _submeter_questions,
    lambda point: (Part("meter", required=False),),
)


def _draft_mwh(source: Node, given: Circumstances) -> Placed:
    if source["basis"] == "production":
        names = ("mwh_per_unit", "units", "unit_name", "max_units")
        return Placed((source.id, "units"), {name: answer(source, name) for name in names})
    own = draft_metered(source, "mwh", given)
    if not (points := source.parts("submeter")):
        return own
    add, subtract = (
        [draft_metered(p, "mwh", given) for p in points if p["sign"] == s] for s in ("add", "subtract")
    )
    return Placed(own.place, {"add": [own, *add], "subtract": subtract or None})


def draft_source(source: Node, given: Circumstances) -> Placed:
    fields: dict[str, Any] = {"mwh": _draft_mwh(source, given)}
    if source["basis"] in [choice.value for choice in ESTIMATES]:
        figures = {name: answer(source, name) for name in ("r_squared", "mw", "hours")}
        estimate = {"method": source["basis"], "mwh": answer(source, "proxy_mwh"), **figures}
        fields = {"estimate": Placed((source.id, "basis"), estimate)}
    if source["mwh_uncertainty"] or source["ef_uncertainty"]:
        fields["uncertainty"] = {name: answer(source, f"{name}_uncertainty", share) for name in ("mwh", "ef")}
    return item(
        source, id=source.name, role=answer(source, "role"), site=source.within("site").name, **fields
    )
