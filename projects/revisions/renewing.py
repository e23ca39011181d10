"""Asking to renew a crediting period. A renewal is a revision, so `proposing` sends it or takes it back."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.questions.model import Answer, QuestionKind
from common import formats
from common.errors import Refused, Stale
from evidence.models import Evidence
from phrases import _
from projects.access import own_project
from projects.crediting import crediting_periods
from projects.models import Project, Revision
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import columns
from projects.plan.versions import approved_revisions
from projects.revisions import proposing
from projects.revisions.access import own_revision
from projects.revisions.renewal_limits import term_faults, why_not_renewed
from reference.vintages import DAY

USUAL_REASON = "The crediting period is renewed."


@dataclass(frozen=True)
class RenewalTerms:
    end: date
    document_id: UUID
    version: str
    validator: str
    validated_on: date
    tonnes: Sequence[Decimal]  # for each crediting year
    reason: str = ""


def starting_obstacles(project: Project) -> list[str]:
    return why_not_renewed(project) or proposing.starting_obstacles(project)


def first_day(project: Project) -> date:
    """Of a registered project's next crediting period. No day lies between two, so no loss goes uncounted."""
    return crediting_periods(project)[-1].end + DAY


def _document(project: Project, terms: RenewalTerms) -> Evidence:
    if document := project.documents.filter(id=terms.document_id).first():
        return document
    raise Refused(_("Choose among this project's documents."), field="document")


def _describe(renewal: Revision, terms: RenewalTerms, document: Evidence) -> None:
    renewal.design_document = document
    renewal.crediting_end, renewal.reason = terms.end, terms.reason.strip() or USUAL_REASON
    renewal.design_version, renewal.validator = terms.version, terms.validator
    renewal.validated_on = terms.validated_on
    renewal.estimates = [formats.plain(tonnes) for tonnes in terms.tonnes]
    for field, fault in term_faults(renewal):
        raise Refused(fault, field=field)
    renewal.save()


def _clear_fixed_figures(plan: AnswerSet) -> None:
    """They came from the old design document. An optional one stays, since a blank could lift a cap."""
    for node in plan.root.walk():
        carried = [q for q in plan.questions(node) if plan.is_carried_over(node, q) and not q.optional]
        # A factor that cites its page has its source beside it, in words.
        pages = [question.design_page for question in carried if question.design_page]
        kinds = (QuestionKind.NUMBER, QuestionKind.TEXT) if pages else (QuestionKind.NUMBER,)
        for field in (*(question.field for question in carried if question.kind in kinds), *pages):
            plan.write(node.id, field, columns(Answer(None)))


@transaction.atomic
def start_renewal(actor: Membership, project_id: UUID, terms: RenewalTerms) -> Revision:
    project = own_project(actor, project_id, lock=True)
    document = _document(project, terms)
    if in_the_way := starting_obstacles(project):
        raise Refused(*in_the_way)
    number = len(approved_revisions(project)) + 1
    renewal = Revision(project=project, number=number, applies_from=first_day(project))
    _describe(renewal, terms, document)
    _clear_fixed_figures(AnswerSet(project, number))
    proposing.note(renewal, actor, "revision.started", applies_from=renewal.applies_from)
    return renewal


@transaction.atomic
def change_renewal(actor: Membership, revision_id: UUID, terms: RenewalTerms, *, seen: str) -> None:
    renewal = own_revision(actor, revision_id, lock=True)
    document = _document(renewal.project, terms)
    if not renewal.is_renewal:
        raise Refused(_("This revision does not renew the crediting period."))
    if reasons := proposing.locked_because(renewal):
        raise Refused(*reasons)
    if seen != proposing.token(renewal):
        raise Stale(_("The renewal"))
    _describe(renewal, terms, document)
    proposing.note(renewal, actor, "revision.changed", applies_from=renewal.applies_from)
