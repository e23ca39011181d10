"""Questions about electricity that the project generates, and the units that generate it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from calc.metering_policy import Use
from calc.questions.asking import day, fact, number, option, per_cent, proof, requirement, text
from calc.questions.drafting import Placed, answer, item, share
from calc.questions.metered_case import draft_metered
from calc.questions.metering import metered, with_metering
from calc.questions.model import (
    ROOT,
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
from calc.questions.needs import has_baseline
from calc.topics import Topic
from phrases import _

FROM_CEA = ("combined_margin", "weighted")
DESIGN = _("Design document")


def fixed_factor(field: str, label: str, symbol: str, topic: Topic | str) -> Iterator[Question]:
    """One that the design document states, and where it came from."""
    yield number(
        field,
        label,
        Stage.PLAN,
        topic,
        "tCO₂/MWh",
        symbol=symbol,
        justification=_("How does the design document arrive at it?"),
        nonzero=True,
        maximum=Decimal(3),
        option=True,
        design_page="fixed_ef_page",
        **proof(_("The design document, at the page that states it")),
    )
    edition = _("Such as 19.0. If the factor is not from CEA's database, name its source.")
    yield text("fixed_ef_edition", _("CEA edition behind the factor"), topic, help=edition, option=True)
    years = _("Such as 2020-21 to 2022-23.")
    yield text("fixed_ef_years", _("Data years behind the factor"), topic, help=years, option=True)
    page = _("Page of the design document that states it")
    yield number("fixed_ef_page", page, Stage.PLAN, topic, "", whole=True, nonzero=True)


def _factor(supply: Node) -> Iterator[Question]:
    topic, label, unit = Topic.GENERATION_BASELINE, _("Baseline emission factor"), "tCO₂/MWh"
    yield option(
        "factor_option",
        _("Baseline emission factor option"),
        topic,
        _("Which emission factor does this electricity displace?"),
        Choice(
            "combined_margin",
            _("CEA's combined margin, each year"),
            _("Operating and build margins, weighted 50:50."),
        ),
        Choice(
            "weighted",
            _("CEA's margins each year, with other weights"),
            _("Only if your parent methodology sets them."),
        ),
        Choice(
            "fixed", _("One factor, fixed for the crediting period"), _("As the design document states it.")
        ),
        Choice("stated", _("A factor of your own, each period"), _("You enter and justify it each time.")),
        help=_(
            "Keep the combined margin unless your parent methodology requires another factor. A higher one "
            "blocks the report until the lead verifier records that the methodology allows it."
        ),
        default="combined_margin",
    )
    match supply["factor_option"]:
        case "weighted":
            rest = _("In the combined margin it is 50. The build margin takes the rest.")
            weight = _("Weight of the operating margin")
            yield per_cent("om_weight", weight, Stage.PLAN, topic, help=rest, symbol="w_OM", option=True)
        case "fixed":
            yield from fixed_factor("fixed_ef", label, "EF_BL", topic)
        case "stated":
            why = {
                "justification": _("How does the parent methodology arrive at it?"),
                **proof(_("The calculation")),
            }
            yield number("baseline_ef", label, Stage.PERIOD, topic, unit, symbol="EF_BL", **why)


def _supply_questions(supply: Node) -> Iterator[Question]:
    topic, pooled = Topic.SUPPLIED_ELECTRICITY, supply["pooled"] == "yes"
    yield option(
        "recipient",
        _("Recipient"),
        Topic.RECIPIENT,
        _("Who receives the electricity?"),
        Choice("grid", _("The grid (scenario I)")),
        Choice("facility", _("A consumer's facility (scenario II)")),
        help=_("If it goes to both (scenario III), add a delivery point for each."),
    )
    yield fact(
        "pooled",
        _("Meter pooled with other owners"),
        topic,
        _("Is this meter shared with other owners' plants?"),
        help=_("As at a wind farm's pooling substation. You then give your share of each reading."),
        justification=_("Who works out the shares?") if pooled else "",
        **proof(_("The third party's apportioning method"), if_so=pooled),
    )
    if pooled:
        yield requirement(
            "shared_by_third_party",
            _("Shares worked out by a third party"),
            topic,
            _("Are the shares worked out by a third party, such as the utility?"),
            must_be="yes",
            otherwise=_("A shared meter must be apportioned by a third party, not by one of its owners."),
        )
    if any(has_baseline(site) for site in supply.within(ROOT).parts("site")):
        yield requirement(
            "also_baseline",
            _("Also counted as baseline consumption"),
            Topic.GENERATION_BASELINE,
            _("Is any of this electricity also in the readings of one of this project's baseline sources?"),
            must_be="no",
            otherwise=_("The same electricity would earn credits twice. Take it out of the baseline source."),
        )
    yield from _factor(supply)
    for direction in ("export", "import"):
        quantity = metered(
            f"{direction}_mwh",
            _("Electricity exported") if direction == "export" else _("Electricity imported"),
            f"EG_{direction}",
            topic,
            direction,
        )
        yield from with_metering(supply, replace(quantity, pooled=pooled), Use[direction.upper()])


GENERATION = ItemKind(
    "generation",
    _("delivery point"),
    _("Where the project's own power plant delivers electricity, through an export and import meter."),
    "220 kV substation",
    _supply_questions,
    lambda supply: (Part("unit"), Part("meter", required=False)),
)

UNIT_QUESTIONS = (
    Question("owner", _("Owner"), QuestionKind.TEXT, Stage.PLAN, DESIGN),
    Question(
        "place", _("Place"), QuestionKind.TEXT, Stage.PLAN, DESIGN, help=_("Village, district and state.")
    ),
    number(
        "capacity_mw",
        _("Capacity"),
        Stage.PLAN,
        DESIGN,
        "MW",
        help=_("For solar, the AC capacity."),
        origins=(Origin.NAMEPLATE,),
        evidence=_("The commissioning certificate or nameplate"),
        nonzero=True,
    ),
    day("commissioned_on", _("Commissioning date"), DESIGN),
)

UNIT = ItemKind(
    "unit",
    _("generating unit"),
    _("A turbine, a solar block or another unit that feeds this delivery point."),
    "Block 1",
    lambda unit: UNIT_QUESTIONS,
    is_equipment=True,
    in_numbers=True,
)


def running_units(supply: Node, last_day: str) -> list[Node]:
    units = supply.parts("unit")
    return [unit for unit in units if (unit["commissioned_on"] or "") <= last_day] or units


def draft_generation(supply: Node, given: Circumstances) -> Placed:
    capacities = [unit["capacity_mw"] for unit in running_units(supply, given.end)]
    rated_mw = format(sum(map(Decimal, capacities)), "f") if capacities and all(capacities) else None
    factor = {
        "weighted": answer(supply, "om_weight", lambda weight: {"om_weight": share(weight)}),
        "fixed": answer(supply, "fixed_ef"),
        "stated": answer(supply, "baseline_ef"),
    }.get(supply["factor_option"], answer(supply, "factor_option"))
    return item(
        supply,
        id=supply.name,
        recipient=answer(supply, "recipient"),
        export_mwh=draft_metered(supply, "export_mwh", given, rated_mw),
        import_mwh=draft_metered(supply, "import_mwh", given),
        baseline_ef=factor,
    )
