"""Discarding a document that nothing cites. It leaves the project, and its bytes and log entries stay."""

from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import Refused, find
from evidence.models import Evidence, Recognition, Scan
from monitoring.models import Batch, Delivery, Paper, Parameter, Reading
from monitoring.records import citations
from phrases import _
from projects.access import own_project, record
from projects.models import PlanAnswer, Project, Revision
from projects.plan.answer_set import AnswerSet, approved_answer_sets
from projects.plan.versions import open_revision
from projects.snapshot_rows import evidence_ids

# These name a document without resting on it, or are asked more closely below.
NOT_CITING = (Scan, Recognition, Paper, Batch, Project.documents.through)
CAN_LET_GO = {
    Project: _("It is the project's design document. Upload the right one in its place first."),
    Delivery: _("A fuel delivery comes from it. Change or remove that delivery first."),
    Revision: _("It is the design document of a renewal of the crediting period."),
    Revision.evidence.through: _("It is evidence for a revision of the plan."),
}
ON_RECORD = _("It is part of something that is on record, so it must stay.")


def _relations(document: Evidence) -> Iterator[str]:
    """Every table that names it, so that one added later is not missed."""
    for relation in Evidence._meta.get_fields(include_hidden=True):
        model: Any = relation.related_model
        if (
            relation.auto_created
            and (relation.one_to_many or relation.one_to_one)
            and model not in NOT_CITING
        ):
            assert relation.remote_field
            if model._default_manager.filter(**{relation.remote_field.name: document}).exists():
                yield CAN_LET_GO.get(model, ON_RECORD)


def obstacles(project: Project, document: Evidence) -> list[str]:
    key, found = str(document.id), list(dict.fromkeys(_relations(document)))
    if ON_RECORD in found:
        return [ON_RECORD]
    held = Reading.objects.filter(item__project=project)
    if held.filter(batch__file=document).exists() or held.filter(particulars__document=key).exists():
        found.append(_("Readings or bills come from it. Change or remove those first."))
    revision = open_revision(project)
    plans = [*approved_answer_sets(project), *([AnswerSet(project, revision.number)] if revision else [])]
    is_attached = any(key in citable.pages for citable in citations.citable_parameters(project))
    if is_attached or any(key in evidence_ids(plan.rows()) for plan in plans):
        found.append(_("It is attached to a parameter. Detach it first."))
    return found


@transaction.atomic
def discard_document(actor: Membership, project_id: UUID, document_id: UUID) -> None:
    project = own_project(actor, project_id, lock=True)
    document = find(project.documents.all(), id=document_id)
    if in_the_way := obstacles(project, document):
        raise Refused(*in_the_way)
    # An answer that is no longer asked for has no page on which to detach it.
    for model in (PlanAnswer, Parameter):
        for answer in model.objects.filter(item__project=project).exclude(citations=[]):
            if (kept := [c for c in answer.citations if c["id"] != str(document.id)]) != answer.citations:
                model.objects.filter(id=answer.id).update(citations=kept)
    Paper.objects.filter(document=document, state=Paper.State.WAITING).update(state=Paper.State.REMOVED)
    project.documents.remove(document)
    record(project, actor, "evidence.discarded", evidence=document.id, name=document.name)
