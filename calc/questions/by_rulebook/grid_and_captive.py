"""A site under BM-T-003 or CDM TOOL05, which differ only in their options."""

from collections.abc import Iterator
from dataclasses import dataclass

from calc.questions import sites
from calc.questions.asking import each_period, option, proof
from calc.questions.model import Choice, Node, Origin, Question
from calc.questions.needs import ALL_ROLES, NO_BASELINE, Needs, has_baseline
from calc.topics import Topic
from phrases import _

CASES = (
    Choice(
        "C.I",
        _("Case C.I: only the grid supply changes"),
        _("For example, demand always exceeds what the plants can make, so they run flat out either way."),
        doubtable=True,
    ),
    Choice(
        "C.II",
        _("Case C.II: only the captive plants' output changes"),
        _("For example, the grid transformer is fully loaded at all hours, with or without the project."),
        doubtable=True,
    ),
    Choice(
        "C.III",
        _("Case C.III: either may change"),
        _("Needs no proof. The more conservative of the grid and captive factors applies."),
    ),
)

FUEL_MIXES = (
    Choice("extremes", _("The lowest or the highest fuel"), _("Whichever is conservative.")),
    Choice(
        "average", _("The period's average"), _("Only if someone else, such as a regulator, decides the mix.")
    ),
    Choice(
        "conservative_average",
        _("The more conservative of two averages"),
        _("The period's, or that of the three years before the project."),
    ),
)


OWN_DATA = Choice(
    "B1", _("Option B1: from the plants' own fuel and output"), _("You report both each period.")
)

TDL_OPTION = sites.tdl_option(
    Choice(
        "default",
        _("The default"),
        _(
            "3% on all sources if the project saves grid electricity; 20% on all if it uses more. Unless "
            "every grid site takes this option, it works as the next one."
        ),
        Origin.DEFAULT,
    ),
    Choice(
        "default_by_role",
        _("The default for each role"),
        _("Always 20% on project and leakage sources, and 3% on the baseline."),
        Origin.DEFAULT,
    ),
)


def _uses_grid(site: Node) -> bool:
    # Case C.II too: the verifier's doubt turns it into C.III.
    return site["scenario"] in ("A", "C") and site["period_scenario"] != "B"


def _may_allocate(site: Node) -> bool:
    """With a baseline source, heat can be ignored only in periods when the project uses more."""
    return bool(site["heat"] == "allocate" or (site["heat"] == "ignore" and has_baseline(site)))


def _burns_several_fuels(plant: Node) -> bool:
    types = {fuel["fuel"] for fuel in plant.parts("fuel") if fuel["startup"] != "yes"}
    return len(types - {None}) > 1


def _heat(site: Node) -> Iterator[Question]:
    yield sites.heat_treatment(
        _(
            "Allowed in a period with no baseline consumption, or when the project uses more than the "
            "baseline. In any other, the fuel is shared."
        )
    )
    if not _may_allocate(site):
        return
    yield option(
        "boiler_option",
        _("Boiler efficiency option"),
        Topic.BOILER_EFFICIENCY,
        _("How efficient is the boiler that would otherwise make the heat?"),
        Choice(
            "default",
            _("The default"),
            _("100% for project and leakage, 60% for the baseline."),
            Origin.DEFAULT,
        ),
        Choice(
            "measured", _("Measured"), _("Only if a heat-only boiler runs on this site and has been tested.")
        ),
    )
    if site["boiler_option"] == "measured":
        yield sites.BOILER_EFFICIENCY
        yield sites.HEAT_ONLY_BOILER
    if any(_burns_several_fuels(plant) for plant in site.parts("plant")):
        outside_control = site["fuel_mix"] == "average"
        yield option(
            "fuel_mix",
            _("Fuel mix option"),
            Topic.FUEL_MIX,
            _("A plant here burns more than one fuel. Which CO₂ factor applies to its mix?"),
            *FUEL_MIXES,
            justification=_("Who decides the fuel mix, and why not you?") if outside_control else "",
            **proof(_("The rule or order that fixes the mix"), if_so=outside_control),
        )


def _period(site: Node) -> Iterator[Question]:
    # Only a scenario C plan holds the options that the other two scenarios need.
    yield sites.period_scenario(site, sites.SCENARIOS, "CAB" if site["scenario"] == "C" else site["scenario"])
    if site["period_scenario"] == "C":
        claimed = site["case"] in ("C.I", "C.II")
        yield each_period(
            "case",
            _("Case claimed"),
            Topic.CLAIMED_CASE,
            _("Which supply does the project change?"),
            *CASES,
            help=_(
                "Cases C.I and C.II need a justification and evidence. Without both, or if the verifier "
                "doubts them, case C.III applies."
            ),
            justification=_("Why does this case apply?") if claimed else "",
            evidence=_("A load study or dispatch records") if claimed else "",
        )
    if site["heat"] == "ignore" and _may_allocate(site) and site["period_scenario"] != "A":
        yield each_period(
            "period_heat",
            _("Treatment of heat in this period"),
            Topic.HEAT_OPTION,
            _("Did the project use more electricity here than the baseline?"),
            Choice("ignore", _("Yes: ignore the heat, as planned")),
            Choice("allocate", _("No: share the fuel between heat and power")),
            afresh=True,
        )
    if _uses_grid(site):
        yield from sites.published_tdl(site)


@dataclass(frozen=True)
class GridAndCaptive:
    option_b2: Choice
    b2_is_published: bool = False
    option_a2: str = ""  # how the text's default grid factor works, if it has one
    off_grid_options: tuple[Choice, ...] = ()

    def questions(self, site: Node) -> Iterator[Question]:
        yield sites.NO_RENEWABLES
        yield sites.scenario(sites.SCENARIOS)
        if site["scenario"] == "A":
            yield sites.idle_plant(site)
        if site["scenario"] in ("B", "C"):
            off_grid = self.off_grid_options if site["scenario"] == "B" else ()
            yield sites.captive_option(OWN_DATA, self.option_b2, *off_grid)
            if site["captive_option"] == "B1":
                yield sites.COGENERATION
                yield from _heat(site) if site["cogeneration"] == "yes" else ()
        if site["scenario"] in ("A", "C"):
            yield from [sites.grid_option(self.option_a2)] if self.option_a2 else ()
            yield TDL_OPTION
            yield from sites.tdl_source(site)
        if site["scenario"]:
            yield from _period(site)

    def needs(self, site: Node) -> Needs:
        chosen, idle = site["captive_option"], site["period_scenario"] == "A"
        whole_plant = chosen in ("B3", "B4")
        compares_fuels = site["fuel_mix"] in ("extremes", "conservative_average")
        return Needs(
            roles=NO_BASELINE if whole_plant else ALL_ROLES,
            consumption=not whole_plant,
            plants=site["scenario"] in ("B", "C"),
            fuels=chosen in ("B1", "B3"),
            output=chosen == "B1",
            rulers=True,
            history=chosen == "B1" and (has_baseline(site) or compares_fuels),
            startup_fuel=_may_allocate(site),
            idle=idle,
            margins=_uses_grid(site) and site["grid_option"] != "A2",
            hydro_share=_uses_grid(site) and site["grid_option"] == "A2",
            captive_factor=chosen == "B2" and self.b2_is_published and not idle,
        )
