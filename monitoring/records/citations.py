"""Which parameters a document supports, and at which page of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from uuid import UUID

from accounts.models import Membership
from calc.questions.model import Answer, Node, Question
from common.canonical import fingerprint
from common.errors import Stale, find
from monitoring.models import EDITABLE, Period
from monitoring.periods.answer_set import answer_sets_of
from phrases import _
from projects.access import own_project, record
from projects.amending import about_to_change, amending
from projects.models import Project
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import columns
from projects.snapshot_rows import cited, heading
from snapshots.values import row_key


@dataclass(frozen=True)
class CitableParameter:
    """A parameter to which evidence can be attached."""

    answer_set: AnswerSet
    period: Period | None
    node: Node
    question: Question

    @property
    def key(self) -> str:
        number = self.period.number if self.period else ""
        return f"{number}.{row_key(self.answer_set.vintage, self.node.id, self.question.field)}"

    @property
    def stage(self) -> str:
        return (
            _("Period {period_number}, vintage {vintage}").format(
                period_number=self.period.number, vintage=self.answer_set.vintage
            )
            if self.period
            else _("Monitoring plan")
        )

    @property
    def heading(self) -> str:
        return heading(self.node)

    @property
    def stored(self) -> Answer:
        held = self.answer_set.stored.get((self.node.id, self.question.field))
        return held or Answer(None, self.question.origins[0], unit=self.question.unit)

    @property
    def pages(self) -> dict[str, int | None]:
        """By document, what a person attached."""
        return {document["id"]: document["page"] for document in self.stored.evidence}

    @property
    def documents(self) -> set[str]:
        """Those too that come with its readings, bills and deliveries."""
        answer = self.node.answers.get(self.question.field) or self.stored
        return {document["id"] for document in answer.evidence}


def citable_parameters(project: Project) -> Iterator[CitableParameter]:
    """The parameters that can still change: those of open periods, then the plan's."""
    periods = project.periods.filter(status__in=EDITABLE).select_related("scheme")
    open_sheets: list[tuple[AnswerSet, Period | None]] = [
        (s, period) for period in periods for s in answer_sets_of(period)
    ]
    if project.status != Project.Status.SUBMITTED:
        open_sheets.append((AnswerSet(project), None))
    for answer_set, period in open_sheets:
        for node in answer_set.root.walk():
            yield from (
                CitableParameter(answer_set, period, node, question)
                for question in answer_set.questions(node)
            )


def supported(offered: list[CitableParameter], document_id: str) -> dict[str, int | None]:
    return {citable.key: citable.pages[document_id] for citable in offered if document_id in citable.pages}


def revision(offered: list[CitableParameter], document_id: str) -> str:
    return fingerprint(supported(offered, document_id))


@amending()
def cite(
    actor: Membership, project_id: UUID, document_id: UUID, pages: Mapping[str, int | None], *, seen: str
) -> None:
    """Attach it to the parameters in `pages`, and detach it from the rest."""
    project = own_project(actor, project_id, lock=True)
    document, key = find(project.documents.select_related("blob"), id=document_id), str(document_id)
    offered = list(citable_parameters(project))
    if seen != revision(offered, key) or pages.keys() - {citable.key for citable in offered}:
        raise Stale(_("What this document supports"))
    for citable in offered:
        if (citable.key in pages, pages.get(citable.key)) != (key in citable.pages, citable.pages.get(key)):
            if citable.period is None:
                about_to_change(actor, project)
            evidence = [other for other in citable.stored.evidence if other["id"] != key]
            evidence += [cited(document, pages[citable.key])] if citable.key in pages else []
            answer = replace(citable.stored, evidence=tuple(evidence))
            citable.answer_set.cite(
                citable.node.id, citable.question.field, columns(answer), is_opening=citable.question.opening
            )
    record(project, actor, "evidence.cited", evidence=document.id, pages=dict(pages))
