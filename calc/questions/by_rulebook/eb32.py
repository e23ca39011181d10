"""A site under the CDM tool of EB 32, which counts project consumption alone."""

from collections.abc import Iterator
from dataclasses import replace

from calc.questions import sites
from calc.questions.model import Choice, Node, Origin, Question
from calc.questions.needs import Needs
from phrases import _

# This text calls the scenarios cases.
CASES = {name: replace(s, label=s.label.replace("Scenario", "Case")) for name, s in sites.SCENARIOS.items()}
OPTIONS = {
    "B": (
        Choice("B1", _("Option B1: all the fuel that the plants burn"), _("Needs no electricity meter.")),
        Choice("B2", _("Option B2: from the plants' own fuel and output"), _("You report both each period.")),
        Choice("B3", _("Option B3: a default of 1.3 tCO₂/MWh"), origin=Origin.DEFAULT),
        Choice(
            "B4",
            _("Option B4: the plants' rated capacity"),
            _("11,400 tCO₂ a year for each MW."),
            Origin.DEFAULT,
        ),
    ),
    "C": (
        Choice(
            "C1",
            _("Option C1: the higher of the plants' factor and the grid's"),
            _("You report fuel and output."),
        ),
        Choice("C2", _("Option C2: a default of 1.3 tCO₂/MWh"), origin=Origin.DEFAULT),
    ),
}
OWN_FACTOR = ("B2", "C1")


def questions(site: Node) -> Iterator[Question]:
    case, chosen = site["scenario"], site["captive_option"]
    yield sites.NO_RENEWABLES
    yield replace(sites.scenario(CASES), label=_("Case"))
    if case == "A":
        yield sites.idle_plant(site)
    if case in OPTIONS:
        yield sites.captive_option(*OPTIONS[case])
    if chosen in OWN_FACTOR:
        yield sites.COGENERATION
        if site["cogeneration"] == "yes":
            yield sites.heat_treatment(_("Always allowed, and gives higher project emissions."))
    if case == "A" or chosen == "C1":
        yield sites.grid_option("1.3 tCO₂/MWh.")
    if case in ("A", "C"):
        yield sites.tdl_option(Choice("default", _("The default"), "20%.", Origin.DEFAULT))
        yield from sites.tdl_source(site)
    if case:
        yield replace(sites.period_scenario(site, CASES, case), label=_("Case in this period"))
        yield from sites.published_tdl(site)


def needs(site: Node) -> Needs:
    chosen = site["captive_option"]
    return Needs(
        roles=("project",),
        consumption=chosen not in ("B1", "B4"),
        plants=chosen in ("B1", "B4", *OWN_FACTOR),
        fuels=chosen in ("B1", *OWN_FACTOR),
        output=chosen in OWN_FACTOR,
        net_output=True,
        margins=site["grid_option"] == "A1",
    )
