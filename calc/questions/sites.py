"""Questions about a site and the sources that draw electricity there."""

from collections.abc import Iterator
from decimal import Decimal

from calc.questions.model import (
    YES_NO,
    Choice,
    ItemKind,
    Kind,
    Node,
    Origin,
    Part,
    Question,
    Stage,
)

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

CASES = (
    Choice(
        "C.I",
        "Case C.I: only the grid supply changes",
        "For example, demand always exceeds what the plants can make, so they run flat out either way.",
        doubtable=True,
    ),
    Choice(
        "C.II",
        "Case C.II: only the captive plants' output changes",
        "For example, the grid transformer is fully loaded at all hours, with or without the project.",
        doubtable=True,
    ),
    Choice(
        "C.III",
        "Case C.III: either may change",
        "Needs no proof. The more conservative of the grid and captive factors applies.",
    ),
)

FUEL_MIXES = (
    Choice(
        "extremes", "The lowest or the highest fuel", "Whichever is conservative, by para 21(b)(i) to (iii)."
    ),
    Choice("average", "The period's average", "Only if someone else, such as a regulator, decides the mix."),
    Choice(
        "conservative_average",
        "The more conservative of two averages",
        "The period's, or that of the three years before the project.",
    ),
)


def uses_plant_data(site: Node) -> bool:
    """Whether this period's factor may come from the plants' own fuel and output."""
    return bool(site["captive_option"] == "B1" and site["period_scenario"] != "A")


def uses_grid(site: Node) -> bool:
    # Case C.II too: the verifier's doubt turns it into C.III.
    return site["scenario"] in ("A", "C") and site["period_scenario"] != "B"


def has_baseline(site: Node) -> bool:
    return any(source["role"] == "baseline" for source in site.parts("source"))


def may_allocate(site: Node) -> bool:
    """With a baseline source, heat can be ignored only in periods when the project uses more."""
    return bool(site["heat"] == "allocate" or (site["heat"] == "ignore" and has_baseline(site)))


def _burns_several_fuels(plant: Node) -> bool:
    types = {fuel["fuel"] for fuel in plant.parts("fuel") if fuel["startup"] != "yes"}
    return len(types - {None}) > 1


def _supply(site: Node) -> Iterator[Question]:
    yield Question(
        "captive_renewable",
        "Captive renewable power on site",
        Kind.CHOICE,
        Stage.PLAN,
        "para 7",
        prompt="Does a renewable plant of your own supply this site?",
        help="For example rooftop solar, a wind turbine or a biomass boiler.",
        choices=(
            Choice(
                "yes",
                "Yes",
                refusal="This methodology does not cover a site supplied by captive renewable power. "
                "Leave the site out, or account for it under another methodology.",
            ),
            Choice("no", "No"),
        ),
        option=True,
    )
    yield Question(
        "scenario",
        "Scenario",
        Kind.CHOICE,
        Stage.PLAN,
        "para 5",
        prompt="Where does the site's electricity come from?",
        choices=tuple(SCENARIOS.values()),
        option=True,
    )
    if site["scenario"] == "A":
        has_plant = site["idle_plant"] == "yes"
        yield Question(
            "idle_plant",
            "Captive plant that does not supply the site",
            Kind.CHOICE,
            Stage.PLAN,
            "para 5(a)",
            prompt="Is there a captive plant here that is shut down, or cannot supply these loads?",
            choices=YES_NO,
            justification="Why does it not supply the site?" if has_plant else "",
            evidence="A single-line diagram or a shutdown record" if has_plant else "",
        )


def _captive_factor(site: Node) -> Iterator[Question]:
    yield Question(
        "captive_option",
        "Captive emission factor option",
        Kind.CHOICE,
        Stage.PLAN,
        "paras 17, 23",
        prompt="How will the captive plants' emission factor be found?",
        choices=(
            Choice("B1", "Option B1: from the plants' own fuel and output", "You report both each period."),
            Choice(
                "B2",
                "Option B2: a captive factor from CEA's database",
                "The editions held here print no such figure, so you state and justify one each period.",
            ),
        ),
        option=True,
    )
    if site["captive_option"] != "B1":
        return
    yield Question(
        "cogeneration",
        "Cogeneration on site",
        Kind.CHOICE,
        Stage.PLAN,
        "para 17",
        prompt="Does any plant here also supply steam or hot water?",
        choices=YES_NO,
        option=True,
    )
    if site["cogeneration"] == "yes":
        yield from _heat(site)


def _heat(site: Node) -> Iterator[Question]:
    yield Question(
        "heat",
        "Treatment of heat",
        Kind.CHOICE,
        Stage.PLAN,
        "para 17",
        prompt="How should that heat be treated?",
        choices=(
            Choice(
                "allocate", "Share the fuel between heat and power", "Always allowed. You report the heat."
            ),
            Choice(
                "ignore",
                "Ignore the heat",
                "Allowed in a period with no baseline consumption, or when the project uses more than the "
                "baseline. In any other, the fuel is shared.",
            ),
        ),
        option=True,
    )
    if not may_allocate(site):
        return
    yield Question(
        "boiler_option",
        "Boiler efficiency option",
        Kind.CHOICE,
        Stage.PLAN,
        "table 7",
        prompt="How efficient is the boiler that would otherwise make the heat?",
        choices=(
            Choice(
                "default",
                "The default",
                "100% for project and leakage, 60% for the baseline.",
                Origin.DEFAULT,
            ),
            Choice(
                "measured", "Measured", "Only if a heat-only boiler runs on this site and has been tested."
            ),
        ),
        option=True,
    )
    if site["boiler_option"] == "measured":
        yield Question(
            "boiler_efficiency",
            "Boiler efficiency",
            Kind.NUMBER,
            Stage.PLAN,
            "table 7",
            symbol="η_boiler",
            unit="%",
            origins=(Origin.MEASURED,),
            evidence="The boiler's test report",
            nonzero=True,
            smallest=Decimal("1.01"),
            maximum=Decimal(100),
        )
    if any(_burns_several_fuels(plant) for plant in site.parts("plant")):
        outside_control = site["fuel_mix"] == "average"
        yield Question(
            "fuel_mix",
            "Fuel mix option",
            Kind.CHOICE,
            Stage.PLAN,
            "para 21(b)",
            prompt="A plant here burns more than one fuel. Which CO₂ factor applies to its mix?",
            choices=FUEL_MIXES,
            justification="Who decides the fuel mix, and why not you?" if outside_control else "",
            evidence="The rule or order that fixes the mix" if outside_control else "",
            option=True,
        )


TDL_OPTION = Question(
    "tdl_option",
    "Grid losses (TDL) option",
    Kind.CHOICE,
    Stage.PLAN,
    "table 3",
    prompt="Which figure will you use for grid losses?",
    help="Technical transmission and distribution losses (TDL) are the power lost on the way to the site.",
    choices=(
        Choice(
            "published", "A published figure", "From your utility or regulator. You enter it each period."
        ),
        Choice(
            "default",
            "The default",
            "3% on all sources if the project saves grid electricity; 20% on all if it uses more. "
            "Unless every grid site takes this option, it works as the next one.",
            Origin.DEFAULT,
        ),
        Choice(
            "default_by_role",
            "The default for each role",
            "Always 20% on project and leakage sources, and 3% on the baseline.",
            Origin.DEFAULT,
        ),
    ),
    option=True,
)


def _period(site: Node) -> Iterator[Question]:
    planned = site["scenario"]
    # Only a scenario C plan holds the options that the other two scenarios need.
    possible = "CAB" if planned == "C" else planned
    departs = site["period_scenario"] not in (None, planned)
    yield Question(
        "period_scenario",
        "Scenario in this period",
        Kind.CHOICE,
        Stage.PERIOD,
        "paras 5, 11",
        prompt="Where did the site's electricity come from in this period?",
        help=f"The monitoring plan says scenario {planned}. Each period states it afresh.",
        choices=tuple(SCENARIOS[scenario] for scenario in possible),
        justification="Why does this differ from the plan?" if departs else "",
        evidence="Records that show the change of supply" if departs else "",
    )
    if site["period_scenario"] == "C":
        claimed = site["case"] in ("C.I", "C.II")
        yield Question(
            "case",
            "Case claimed",
            Kind.CHOICE,
            Stage.PERIOD,
            "paras 24, 25",
            prompt="Which supply does the project change?",
            help="Cases C.I and C.II need a justification and evidence. Without both, or if the verifier "
            "doubts them, case C.III applies.",
            choices=CASES,
            justification="Why does this case apply?" if claimed else "",
            evidence="A load study or dispatch records" if claimed else "",
        )
    if site["heat"] == "ignore" and may_allocate(site) and uses_plant_data(site):
        yield Question(
            "period_heat",
            "Treatment of heat in this period",
            Kind.CHOICE,
            Stage.PERIOD,
            "para 17",
            prompt="Did the project use more electricity here than the baseline?",
            choices=(
                Choice("ignore", "Yes: ignore the heat, as planned"),
                Choice("allocate", "No: share the fuel between heat and power"),
            ),
        )
    if site["tdl_option"] == "published" and uses_grid(site):
        yield Question(
            "tdl",
            "Grid losses (TDL)",
            Kind.NUMBER,
            Stage.PERIOD,
            "table 3",
            help="Technical losses only, at your connection's voltage. A figure that includes commercial "
            "losses, as the national one does, is not allowed.",
            symbol="TDL",
            unit="%",
            origins=(Origin.PUBLISHED,),
            evidence="The tariff order or utility report",
            smallest=Decimal("0.5"),
            maximum=Decimal(50),
        )
        yield Question(
            "tdl_year",
            "Year of the loss figure",
            Kind.YEAR,
            Stage.PERIOD,
            "table 3",
            help="The most recent available, and at most five years old.",
            origins=(Origin.PUBLISHED,),
        )


def _site_questions(site: Node) -> Iterator[Question]:
    yield from _supply(site)
    if site["scenario"] in ("B", "C"):
        yield from _captive_factor(site)
    if site["scenario"] in ("A", "C"):
        yield TDL_OPTION
    if site["scenario"]:
        yield from _period(site)


def _site_parts(site: Node) -> Iterator[Part]:
    yield Part("source")
    if site["scenario"] in ("B", "C"):
        yield Part("plant")


SITE = ItemKind(
    "site",
    "site",
    "A place where the project, or its baseline, consumes electricity.",
    "Spinning mill",
    _site_questions,
    _site_parts,
)

CONSUMPTION = {
    "project": ("Project consumption", "EC_PJ", "table 10"),
    "baseline": ("Baseline consumption", "EC_BL", "table 11"),
    "leakage": ("Leakage consumption", "EC_LE", "table 10"),
}


def _source_questions(source: Node) -> Iterator[Question]:
    yield Question(
        "role",
        "Role",
        Kind.CHOICE,
        Stage.PLAN,
        "paras 11, 13",
        prompt="What does this consumption stand for?",
        choices=(
            Choice("project", "Project", "Electricity that the project's equipment uses."),
            Choice("baseline", "Baseline", "Electricity that would have been used without the project."),
            Choice("leakage", "Leakage", "Extra electricity used outside the project, because of it."),
        ),
        option=True,
    )
    if source["role"]:
        label, symbol, clause = CONSUMPTION[source["role"]]
        yield Question(
            "mwh",
            label,
            Kind.METERED,
            Stage.PERIOD,
            clause,
            symbol=symbol,
            unit="MWh",
            origins=(Origin.MEASURED, Origin.INVOICE),
            evidence="Electricity bills and the meter's calibration certificate",
            direction="import",
            help="The increase only: where consumption fell, enter 0." if source["role"] == "leakage" else "",
        )


SOURCE = ItemKind(
    "source",
    "consumption source",
    "Equipment, or a group of it, with its own electricity meter.",
    "New compressors",
    _source_questions,
)
