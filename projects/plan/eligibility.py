"""Whether a project qualifies, which can be asked before there is any project."""

from collections.abc import Mapping

from calc.questions.methodology.parameters import ELIGIBILITY
from calc.questions.model import ROOT
from methodologies.models import Methodology
from projects.models import Item, Project
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput, apply
from projects.snapshot_rows import make_row
from snapshots.schema import PlanContents, Row


class Enquiry(AnswerSet):
    """The plan of a project that is only being thought of. Nothing of it is stored."""

    is_enquiry = True

    def __init__(self, rulebook: str, methodology: Methodology | None) -> None:
        self.project = Project(rulebook=rulebook, methodology=methodology)
        self.version, self.revisions, self.has_other_versions, self.proposal = 0, [], False, None
        self.rulebook = self.project.rules
        self.questionnaire = self.rulebook.questionnaire
        root = Item(kind=ROOT)
        stated = Item(
            kind=ELIGIBILITY, parent_id=root.id, name=self.questionnaire.kind(ELIGIBILITY).usual_name
        )
        self.item_id = str(stated.id)
        self.items = {str(root.id): root, self.item_id: stated}
        self.documents, self.stored = {}, {}

    def take(self, entries: Mapping[str, AnswerInput]) -> None:
        self.stored = apply(self, self.item_id, entries)[1]
        self.root = self.tree()


def conditions_of(contents: PlanContents) -> list[Row]:
    """With the figures that decide them."""
    stated = {item["id"] for item in contents["items"] if item["kind"] == ELIGIBILITY}
    return [row for row in contents["parameters"] if row["item"] in stated]


def failed_conditions(contents: PlanContents) -> list[Row]:
    """Those that need no calculation to tell."""
    return [row for row in conditions_of(contents) if "objection" in row]


def failed_so_far(plan: AnswerSet) -> list[Row]:
    """The same of a working copy, without making the rest of its rows."""
    return [
        make_row(node, question, node.answers[question.field], plan.vintage, plan.days)
        for node in plan.root.parts(ELIGIBILITY)
        for question in plan.questions(node)
        if (value := node[question.field]) is not None and question.objection_to(value)
    ]
