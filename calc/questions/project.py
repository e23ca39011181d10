"""Questions about the project as a whole, and terms that its parent methodology works out."""

from collections.abc import Callable, Iterable, Mapping

from calc.questions.asking import number, option, per_cent, proof
from calc.questions.drafting import Placed, answer, share
from calc.questions.model import ROOT, Choice, ItemKind, Node, Origin, Part, Question, QuestionKind, Stage
from calc.questions.procedures import procedures_part
from calc.topics import Topic
from phrases import _

GRID_DATA = Question(
    "grid_data",
    _("Grid emission factor"),
    QuestionKind.GRID_DATA,
    Stage.PERIOD,
    Topic.GRID_FACTOR,
    prompt=_("Which CEA edition and data year apply?"),
    help=_(
        "From the Central Electricity Authority's CO₂ Baseline Database. Use the latest edition and its "
        "most recent year, or explain why not."
    ),
    symbol="EF_grid",
    origins=(Origin.CEA,),
)

HYDRO_SHARE = per_cent(
    "hydro_share",
    _("Hydro's share of the grid"),
    Stage.PERIOD,
    Topic.DEFAULT_GRID_FACTOR,
    help=_("Of all the grid's generation, averaged over the last five years. Option A2 depends on it."),
    origins=(Origin.PUBLISHED,),
    **proof(_("The generation statistics for each of the five years")),
)

HYDRO_YEAR = Question(
    "hydro_year",
    _("Last year of the hydro average"),
    QuestionKind.YEAR,
    Stage.PERIOD,
    Topic.DEFAULT_GRID_FACTOR,
    prompt=_("Which is the last of those five years?"),
    origins=(Origin.PUBLISHED,),
)


def project_kind(questions: Callable[[Node], Iterable[Question]], *parts: Part) -> ItemKind:
    about = _("Factors that serve the whole project.")
    return ItemKind(
        ROOT, _("emission factors"), about, "", questions, lambda project: (*parts, procedures_part(project))
    )


def draft_grid(project: Node, cea_captive: Mapping[str, str] | None = None) -> Placed:
    margins = project["grid_data"] or {}
    grid = {name: margins.get(name) for name in ("combined_margin", "operating_margin", "build_margin")}
    captive = cea_captive and {bound: cea_captive[bound] for bound in ("low", "high")}
    grid |= {
        # A submission from before CEA's figures were held has a typed one.
        "captive": answer(project, "captive_factor") if project["captive_factor"] else captive,
        "hydro_share": answer(project, "hydro_share", share),
    }
    return Placed((project.id, "grid_data"), grid)


OTHER_QUESTIONS = (
    option(
        "role",
        _("Role"),
        Topic.OTHER_EMISSIONS,
        _("Which total does it add to?"),
        Choice("baseline", _("Baseline emissions")),
        Choice("project", _("Project emissions")),
        Choice("leakage", _("Leakage emissions")),
    ),
    number(
        "tco2",
        _("Emissions"),
        Stage.PERIOD,
        Topic.OTHER_EMISSIONS,
        "tCO₂e",
        origins=(Origin.MEASURED, Origin.ESTIMATE),
        justification=_("How was it worked out?"),
        **proof(_("The calculation under the parent methodology")),
    ),
)

OTHER = ItemKind(
    "other",
    _("term from the parent methodology"),
    _("Emissions that the parent methodology works out elsewhere, such as methane avoided."),
    "Methane avoided",
    lambda term: OTHER_QUESTIONS,
)
