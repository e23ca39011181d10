"""Questions about the project as a whole, and terms that its parent methodology works out."""

from collections.abc import Callable, Iterable

from calc.questions.asking import number, option, per_cent, proof
from calc.questions.drafting import Placed, answer, share
from calc.questions.model import ROOT, Choice, ItemKind, Kind, Node, Origin, Part, Question, Stage
from calc.questions.procedures import procedures_part
from calc.topics import Topic

GRID_DATA = Question(
    "grid_data",
    "Grid emission factor",
    Kind.GRID_DATA,
    Stage.PERIOD,
    Topic.GRID_FACTOR,
    prompt="Which CEA edition and data year apply?",
    help="From the Central Electricity Authority's CO₂ Baseline Database. Use the latest edition "
    "and its most recent year, or explain why not.",
    symbol="EF_grid",
    origins=(Origin.CEA,),
)

CAPTIVE_FACTOR = number(
    "captive_factor",
    "Captive emission factor",
    Stage.PERIOD,
    Topic.PUBLISHED_CAPTIVE_FACTOR,
    "tCO₂/MWh",
    help="For the sites that use option B2.",
    justification="Where in CEA's data does it come from? Name the edition and the data year.",
    **proof("The page or sheet that shows it"),
)

HYDRO_SHARE = per_cent(
    "hydro_share",
    "Hydro's share of the grid",
    Stage.PERIOD,
    Topic.DEFAULT_GRID_FACTOR,
    help="Of all the grid's generation, averaged over the last five years. Option A2 depends on it.",
    origins=(Origin.PUBLISHED,),
    **proof("The generation statistics for each of the five years"),
)

HYDRO_YEAR = Question(
    "hydro_year",
    "Last year of the hydro average",
    Kind.YEAR,
    Stage.PERIOD,
    Topic.DEFAULT_GRID_FACTOR,
    prompt="Which is the last of those five years?",
    origins=(Origin.PUBLISHED,),
)


def project_kind(questions: Callable[[Node], Iterable[Question]], *parts: Part) -> ItemKind:
    about = "Factors that serve the whole project."
    return ItemKind(
        ROOT, "emission factors", about, "", questions, lambda project: (*parts, procedures_part(project))
    )


def draft_grid(project: Node) -> Placed:
    margins = project["grid_data"] or {}
    grid = {name: margins.get(name) for name in ("combined_margin", "operating_margin", "build_margin")}
    grid |= {
        "captive": answer(project, "captive_factor"),
        "hydro_share": answer(project, "hydro_share", share),
    }
    return Placed((project.id, "grid_data"), grid)


OTHER_QUESTIONS = (
    option(
        "role",
        "Role",
        Topic.OTHER_EMISSIONS,
        "Which total does it add to?",
        *(Choice(role, f"{role.capitalize()} emissions") for role in ("baseline", "project", "leakage")),
    ),
    number(
        "tco2",
        "Emissions",
        Stage.PERIOD,
        Topic.OTHER_EMISSIONS,
        "tCO₂e",
        origins=(Origin.MEASURED, Origin.ESTIMATE),
        justification="How was it worked out?",
        **proof("The calculation under the parent methodology"),
    ),
)

OTHER = ItemKind(
    "other",
    "term from the parent methodology",
    "Emissions that the parent methodology works out elsewhere, such as methane avoided.",
    "Methane avoided",
    lambda term: OTHER_QUESTIONS,
)
