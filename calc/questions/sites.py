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
from calc.questions.model import Choice, Kind, Node, Origin, Question, Stage
from calc.topics import Topic

SCENARIOS = {
    "A": Choice("A", "Scenario A: the grid only", "No captive plant supplies the site."),
    "B": Choice(
        "B", "Scenario B: captive plants only", "Fossil fuel plants on site, with no grid connection."
    ),
    "C": Choice(
        "C",
        "Scenario C: the grid and captive plants",
        "Both can supply the site. A standby diesel set counts as a captive plant.",
    ),
}

PUBLISHED_TDL = Choice(
    "published", "A published figure", "From your utility or regulator. You enter it each period."
)

NO_RENEWABLES = condition(
    "captive_renewable",
    "Captive renewable power on site",
    Topic.APPLICABILITY,
    "Does a renewable plant of your own supply this site?",
    must_be="no",
    help="For example rooftop solar, a wind turbine or a biomass boiler.",
)

COGENERATION = option(
    "cogeneration",
    "Cogeneration on site",
    Topic.HEAT_OPTION,
    "Does any plant here also supply steam or hot water?",
)

ALLOCATE = Choice("allocate", "Share the fuel between heat and power", "Always allowed. You report the heat.")


def scenario(scenarios: Mapping[str, Choice]) -> Question:
    prompt = "Where does the site's electricity come from?"
    return option("scenario", "Scenario", Topic.SCENARIO, prompt, *scenarios.values())


def idle_plant(site: Node) -> Question:
    has_plant = site["idle_plant"] == "yes"
    return fact(
        "idle_plant",
        "Captive plant that does not supply the site",
        Topic.SCENARIO,
        "Is there a captive plant here that is shut down, or cannot supply these loads?",
        justification="Why does it not supply the site?" if has_plant else "",
        **proof("A single-line diagram or a shutdown record", if_so=has_plant),
    )


def grid_option(default: str) -> Question:
    return option(
        "grid_option",
        "Grid emission factor option",
        Topic.GRID_FACTOR,
        "Which emission factor will you use for the grid?",
        Choice("A1", "Option A1: the combined margin", "From CEA's database, each period."),
        Choice("A2", "Option A2: a conservative default", default, Origin.DEFAULT),
    )


def captive_option(*choices: Choice) -> Question:
    prompt = "How will the captive plants' emissions be found?"
    return option("captive_option", "Captive plant option", Topic.CAPTIVE_OPTION, prompt, *choices)


def heat_treatment(ignoring: str) -> Question:
    ignore = Choice("ignore", "Ignore the heat", ignoring)
    return option(
        "heat", "Treatment of heat", Topic.HEAT_OPTION, "How should that heat be treated?", ALLOCATE, ignore
    )


BOILER_EFFICIENCY = per_cent(
    "boiler_efficiency",
    "Boiler efficiency",
    Stage.PLAN,
    Topic.BOILER_EFFICIENCY,
    symbol="η_boiler",
    origins=(Origin.MEASURED,),
    nonzero=True,
    **proof("The boiler's test report"),
)

HEAT_ONLY_BOILER = requirement(
    "heat_only_boiler",
    "Test of a heat-only boiler on the site",
    Topic.BOILER_EFFICIENCY,
    "Was that efficiency measured on a boiler that runs on this site, and makes heat only?",
    must_be="yes",
    otherwise="A measured efficiency must come from such a boiler. Otherwise the default applies.",
)


def tdl_option(*defaults: Choice) -> Question:
    return option(
        "tdl_option",
        "Grid losses (TDL) option",
        Topic.TDL,
        "Which figure will you use for grid losses?",
        PUBLISHED_TDL,
        *defaults,
        help="Technical transmission and distribution losses (TDL): the power lost on the way to the site.",
    )


def tdl_source(site: Node) -> Iterator[Question]:
    if site["tdl_option"] != "published":
        return
    example = "Such as your distribution company's tariff order."
    yield text("tdl_source", "Source of the loss figure", Topic.TDL, help=example)
    yield number(
        "connection_kv",
        "Voltage of the grid connection",
        Stage.PLAN,
        Topic.TDL,
        "kV",
        help="For 415 V, enter 0.415.",
        nonzero=True,
        maximum=Decimal(400),
    )
    yield requirement(
        "tdl_is_technical",
        "Technical losses at that voltage",
        Topic.TDL,
        "Does that source give technical losses alone, for that voltage?",
        must_be="yes",
        otherwise="The loss figure must be for the connection's voltage, and leave out theft and other "
        "commercial losses.",
        help="A figure for AT&C losses does not: it includes theft and unpaid bills.",
    )


def published_tdl(
    site: Node, age: str = "The most recent available, and at most five years old."
) -> Iterator[Question]:
    if site["tdl_option"] != "published":
        return
    published = (Origin.PUBLISHED,)
    yield per_cent(
        "tdl",
        "Grid losses (TDL)",
        Stage.PERIOD,
        Topic.TDL,
        help="Technical losses only, at your connection's voltage. A figure that includes commercial "
        "losses, as the national one does, is not allowed.",
        symbol="TDL",
        origins=published,
        evidence="The tariff order or utility report",
        smallest=Decimal("0.5"),
        maximum=Decimal(50),
    )
    yield Question(
        "tdl_year", "Year of the loss figure", Kind.YEAR, Stage.PERIOD, Topic.TDL, help=age, origins=published
    )


def period_scenario(site: Node, scenarios: Mapping[str, Choice], possible: str) -> Question:
    departs = site["period_scenario"] not in (None, site["scenario"])
    return each_period(
        "period_scenario",
        "Scenario in this period",
        Topic.SCENARIO,
        "Where did the site's electricity come from in this period?",
        *(scenarios[name] for name in possible),
        help="Each period states afresh what the monitoring plan says.",
        justification="Why does this differ from the plan?" if departs else "",
        **proof("Records that show the change of supply", if_so=departs),
    )
