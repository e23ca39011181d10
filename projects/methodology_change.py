"""Moving a draft project to a published methodology, or to another version of its own."""

from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.methodology.definition import Given
from calc.questions.methodology.parameters import metered_kind
from calc.questions.model import ROOT
from common.errors import Refused
from methodologies.identity import folded
from methodologies.models import Methodology
from methodologies.publishing import keep
from methodologies.selectors import offered
from phrases import _
from projects.access import record
from projects.models import Project
from projects.plan.answer_set import AnswerSet
from projects.services import add_presets, draft_project


def other_versions(project: Project) -> list[Methodology]:
    """Answers are stored by symbol, and another methodology's symbols mean other things."""
    own = project.methodology
    return [
        each
        for each in offered()
        if each.id != project.methodology_id
        and (own is None or folded(each.code) == folded(own.code))
        and each.definition.tools.rulebook == project.rulebook
        and project.sector in (None, each.sector)
    ]


def _series(methodology: Methodology | None) -> set[tuple[str, str, bool]]:
    parameters = methodology.definition.parameters if methodology else ()
    return {(metered_kind(p), p.unit, p.intensive) for p in parameters if p.given is Given.METERED}


@transaction.atomic
def change_methodology(actor: Membership, project_id: UUID, *, seen: str, methodology_id: UUID) -> None:
    """Its answers stay wherever the new version asks the same. Nothing that counts is dropped unseen."""
    project = draft_project(actor, project_id, seen)
    if (chosen := next((m for m in other_versions(project) if m.id == methodology_id), None)) is None:
        raise Refused(_("Choose one of the methodologies offered."), field="methodology")
    before = AnswerSet(project)
    entered = [node for node in before.root.walk() if not before.questionnaire.kind(node.kind).is_preset]
    for item in project.items.filter(
        kind__in=[kind for kind, *__ in _series(project.methodology) - _series(chosen)]
    ):
        if item.readings.exists() or item.children.exists():
            message = _(
                "{methodology} does not measure “{item}” in the same way. Remove its readings and meters "
                "first."
            )
            raise Refused(message.format(methodology=chosen.name, item=item.name))
        item.delete()
    project.methodology, project.parent_methodology = keep(chosen), chosen.name
    project.save(update_fields=["methodology", "parent_methodology"])
    add_presets(project, project.items.get(kind=ROOT))
    kept = {node.id for node in AnswerSet(project).root.walk()}
    if lost := [
        node.name for node in entered if node.id not in kept and node.parent and node.parent.id in kept
    ]:
        message = _("{methodology} has no place for: {items}. Remove those from the plan first.")
        raise Refused(message.format(methodology=chosen.name, items=", ".join(lost)))
    record(project, actor, "project.changed", parent_methodology=chosen.name, methodology=chosen.sha256)
