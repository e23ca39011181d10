"""Questions about a site that several rulebooks ask."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from calc.questions.asking import (
    condition,
    each_period,
    fact,
    number,
    option,
    per_cent,
    proof,
    requirement,
    text,
)
from calc.questions.model import Choice, Node, Origin, Question, QuestionKind, Stage
from calc.topics import Topic
from phrases import _

SCENARIOS = {
    "A": Choice("A", _("Scenario A: the grid only"), _("No captive plant supplies the site.")),
    "B": Choice(
        "B", _("Scenario B: captive plants only"), _("Fossil fuel plants on site, with no grid connection.")
    ),
    "C": Choice(
        "C",
        _("Scenario C: the grid and captive plants"),
        _("Both can supply the site. A standby diesel set counts as a captive plant."),
    ),
}

PUBLISHED_TDL = Choice(
    "published", _("A published figure"), _("From your utility or regulator. You enter it each period.")
)

NO_RENEWABLES = condition(
    "captive_renewable",
    _("Captive renewable power on site"),
    Topic.APPLICABILITY,
    _("Does a renewable plant of your own supply this site?"),
    must_be="no",
    help=_("For example rooftop solar, a wind turbine or a biomass boiler."),
)

COGENERATION = option(
    "cogeneration",
    _("Cogeneration on site"),
    Topic.HEAT_OPTION,
    _("Does any plant here also supply steam or hot water?"),
)

ALLOCATE = Choice(
    "allocate", _("Share the fuel between heat and power"), _("Always allowed. You report the heat.")
)


def scenario(scenarios: Mapping[str, Choice]) -> Question:
    prompt = _("Where does the site's electricity come from?")
    return option("scenario", _("Scenario"), Topic.SCENARIO, prompt, *scenarios.values())


def idle_plant(site: Node) -> Question:
    has_plant = site["idle_plant"] == "yes"
    return fact(
        "idle_plant",
        _("Captive plant that does not supply the site"),
        Topic.SCENARIO,
        _("Is there a captive plant here that is shut down, or cannot supply these loads?"),
        justification=_("Why does it not supply the site?") if has_plant else "",
        **proof(_("A single-line diagram or a shutdown record"), if_so=has_plant),
    )


def grid_option(default: str) -> Question:
    return option(
        "grid_option",
        _("Grid emission factor option"),
        Topic.GRID_FACTOR,
        _("Which emission factor will you use for the grid?"),
        Choice("A1", _("Option A1: the combined margin"), _("From CEA's database, each period.")),
        Choice("A2", _("Option A2: a conservative default"), default, Origin.DEFAULT),
    )


def captive_option(*choices: Choice) -> Question:
    prompt = _("How will the captive plants' emissions be found?")
    return option("captive_option", _("Captive plant option"), Topic.CAPTIVE_OPTION, prompt, *choices)


def heat_treatment(ignoring: str) -> Question:
    ignore = Choice("ignore", _("Ignore the heat"), ignoring)
    return option(
        "heat",
        _("Treatment of heat"),
        Topic.HEAT_OPTION,
        _("How should that heat be treated?"),
        ALLOCATE,
        ignore,
    )


BOILER_EFFICIENCY = per_cent(
    "boiler_efficiency",
    _("Boiler efficiency"),
    Stage.PLAN,
    Topic.BOILER_EFFICIENCY,
    symbol="η_boiler",
    origins=(Origin.MEASURED,),
    nonzero=True,
    **proof(_("The boiler's test report")),
)

HEAT_ONLY_BOILER = requirement(
    "heat_only_boiler",
    _("Test of a heat-only boiler on the site"),
    Topic.BOILER_EFFICIENCY,
    _("Was that efficiency measured on a boiler that runs on this site, and makes heat only?"),
    must_be="yes",
    otherwise=_("A measured efficiency must come from such a boiler. Otherwise the default applies."),
)


def tdl_option(*defaults: Choice) -> Question:
    return option(
        "tdl_option",
        _("Grid losses (TDL) option"),
        Topic.TDL,
        _("Which figure will you use for grid losses?"),
        PUBLISHED_TDL,
        *defaults,
        help=_(
            "Technical transmission and distribution losses (TDL): the power lost on the way to the site."
        ),
    )


def tdl_source(site: Node) -> Iterator[Question]:
    if site["tdl_option"] != "published":
        return
    example = _("Such as your distribution company's tariff order.")
    yield text("tdl_source", _("Source of the loss figure"), Topic.TDL, help=example)
    yield number(
        "connection_kv",
        _("Voltage of the grid connection"),
        Stage.PLAN,
        Topic.TDL,
        "kV",
        help=_("For 415 V, enter 0.415."),
        nonzero=True,
        maximum=Decimal(400),
    )
    yield requirement(
        "tdl_is_technical",
        _("Technical losses at that voltage"),
        Topic.TDL,
        _("Does that source give technical losses alone, for that voltage?"),
        must_be="yes",
        otherwise=_(
            "The loss figure must be for the connection's voltage, and leave out theft and other commercial "
            "losses."
        ),
        help=_("A figure for AT&C losses does not: it includes theft and unpaid bills."),
    )


def published_tdl(
    site: Node, age: str = _("The most recent available, and at most five years old.")
) -> Iterator[Question]:
    if site["tdl_option"] != "published":
        return
    published = (Origin.PUBLISHED,)
    yield per_cent(
        "tdl",
        _("Grid losses (TDL)"),
        Stage.PERIOD,
        Topic.TDL,
        help=_(
            "Technical losses only, at your connection's voltage. A figure that includes commercial losses, "
            "as the national one does, is not allowed."
        ),
        symbol="TDL",
        origins=published,
        evidence=_("The tariff order or utility report"),
        smallest=Decimal("0.5"),
        maximum=Decimal(50),
    )
    yield Question(
        "tdl_year",
        _("Year of the loss figure"),
        QuestionKind.YEAR,
        Stage.PERIOD,
        Topic.TDL,
        help=age,
        origins=published,
    )


def period_scenario(site: Node, scenarios: Mapping[str, Choice], possible: str) -> Question:
    departs = site["period_scenario"] not in (None, site["scenario"])
    return each_period(
        "period_scenario",
        _("Scenario in this period"),
        Topic.SCENARIO,
        _("Where did the site's electricity come from in this period?"),
        *(scenarios[name] for name in possible),
        help=_("Each period states afresh what the monitoring plan says."),
        justification=_("Why does this differ from the plan?") if departs else "",
        **proof(_("Records that show the change of supply"), if_so=departs),
    )
