"""Questions about the project as a whole, and terms that its parent methodology works out."""

from collections.abc import Iterator

from calc.questions.generation import FROM_CEA
from calc.questions.model import ROOT, Choice, ItemKind, Kind, Node, Origin, Part, Question, Stage
from calc.questions.sites import uses_grid


def _project_questions(project: Node) -> Iterator[Question]:
    sites = project.parts("site")
    generation = project.parts("generation")
    if any(map(uses_grid, sites)) or any(supply["factor_option"] in FROM_CEA for supply in generation):
        yield Question(
            "grid_data",
            "Grid emission factor",
            Kind.GRID_DATA,
            Stage.PERIOD,
            "para 15, table 2",
            prompt="Which CEA edition and data year apply?",
            help="From the Central Electricity Authority's CO₂ Baseline Database. Use the latest edition "
            "and its most recent year, or explain why not.",
            symbol="EF_grid",
            origins=(Origin.CEA,),
        )
    if any(site["captive_option"] == "B2" and site["period_scenario"] != "A" for site in sites):
        yield Question(
            "captive_factor",
            "Captive emission factor",
            Kind.NUMBER,
            Stage.PERIOD,
            "para 23",
            help="For the sites that use option B2.",
            unit="tCO₂/MWh",
            justification="Where in CEA's data does it come from?",
            evidence="The page or sheet that shows it",
        )


PROJECT = ItemKind(
    ROOT,
    "emission factors",
    "Factors that serve the whole project.",
    "",
    _project_questions,
    lambda project: (Part(kind, required=False) for kind in ("generation", "site", "other")),
)

OTHER_QUESTIONS = (
    Question(
        "role",
        "Role",
        Kind.CHOICE,
        Stage.PLAN,
        "para 4",
        prompt="Which total does it add to?",
        choices=(
            Choice("baseline", "Baseline emissions"),
            Choice("project", "Project emissions"),
            Choice("leakage", "Leakage emissions"),
        ),
        option=True,
    ),
    Question(
        "tco2",
        "Emissions",
        Kind.NUMBER,
        Stage.PERIOD,
        "parent methodology",
        unit="tCO₂e",
        origins=(Origin.MEASURED, Origin.ESTIMATE),
        justification="How was it worked out?",
        evidence="The calculation under the parent methodology",
    ),
)

OTHER = ItemKind(
    "other",
    "term from the parent methodology",
    "Emissions that the parent methodology works out elsewhere, such as methane avoided.",
    "Methane avoided",
    lambda term: OTHER_QUESTIONS,
)
