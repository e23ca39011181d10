"""Dropping documents on an item, and the worker's reading of them."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any
from uuid import UUID, uuid4

from django.core.files import File
from django.db import transaction
from django.db.models import Count, QuerySet
from django.urls import reverse

from accounts.models import Membership
from calc.questions.model import Node
from common.errors import find
from evidence.recognition import recognised_text
from importers import paperwork
from importers.errors import FileRefused
from jobs import queue
from monitoring.models import Paper
from monitoring.papers.kinds import PaperKind
from monitoring.periods.answer_set import VintageAnswerSet
from projects.access import locked_item
from projects.models import Item
from projects.services import add_documents

JOB = "papers.read"


def unconfirmed(item: Item) -> QuerySet[Paper]:
    return item.papers.filter(state=Paper.State.WAITING).select_related("document__blob", "job")


def awaiting_confirmation(answer_set: VintageAnswerSet, nodes: Iterable[Node]) -> list[tuple[str, int, str]]:
    """Each of those items that has unconfirmed papers: its name, how many, and the page for them."""
    names = {node.id: node.name for node in nodes}
    waiting = Paper.objects.filter(item__in=names, state=Paper.State.WAITING).order_by("item")
    return [
        (names[str(item)], count, reverse("papers", args=[answer_set.period.id, answer_set.vintage, item]))
        for item, count in waiting.values_list("item").annotate(Count("id"))
    ]


@transaction.atomic
def drop_papers(
    actor: Membership, kind: PaperKind, uploads: "Sequence[File[Any]]", series: str = ""
) -> list[Paper]:
    item, dropped = locked_item(actor, kind.item.project_id, kind.item.id), []
    for document in add_documents(actor, item.project_id, uploads, kind.document_kind(series)):
        key = uuid4()
        job = queue.enqueue(JOB, key)
        dropped.append(item.papers.create(id=key, kind=kind.name, series=series, document=document, job=job))
    return dropped


def remembered_labels(paper: Paper) -> dict[str, dict[str, str]]:
    """By supplier and field, what this organisation last pointed at."""
    taught = Paper.objects.filter(document__owner=paper.document.owner_id, kind=paper.kind).exclude(labels={})
    labels: dict[str, dict[str, str]] = {}
    for supplier, latest in (
        taught.exclude(supplier="").order_by("confirmed_at").values_list("supplier", "labels")
    ):
        known = labels.get(supplier, {}) | latest
        labels[supplier] = {field: label for field, label in known.items() if label}
    return labels


def _proposals(paper: Paper) -> list[dict[str, Any]]:
    try:
        text = recognised_text(paper.document)
    except FileRefused as refusal:
        return [{"proposed": {}, "fault": str(refusal)}]
    own = paperwork.propose(text, paper.kind)
    labels = {key: known for key, known in remembered_labels(paper).items() if known}
    is_known = any(proposal.supplier in labels for proposal in own)
    found = []
    for alone, taught in zip(
        own, paperwork.propose(text, paper.kind, labels) if is_known else own, strict=True
    ):
        stated, proposed = asdict(taught), asdict(alone)["fields"]
        remembered = {name: each for name, each in stated.pop("fields").items() if each != proposed.get(name)}
        found.append({**stated, "proposed": proposed, "remembered": remembered})
    return found


def read_paper(paper_id: UUID) -> None:
    """A file that holds several documents becomes a paper for each."""
    unread = Paper.objects.filter(id=paper_id, proposed__isnull=True, state=Paper.State.WAITING)
    if (paper := unread.select_related("document__blob").first()) is None:
        return
    first, *others = _proposals(paper)
    with transaction.atomic():
        if unread.update(**first):
            Paper.objects.bulk_create(_sibling(paper, **other) for other in others)


def _sibling(paper: Paper, **own: Any) -> Paper:
    shared = ("item_id", "kind", "series", "document_id", "job_id", "created_at")
    return Paper(**{name: getattr(paper, name) for name in shared}, **own)


def _locked(actor: Membership, item: Item) -> QuerySet[Paper]:
    return unconfirmed(locked_item(actor, item.project_id, item.id))


@transaction.atomic
def add_blank_paper(actor: Membership, item: Item, paper_id: UUID) -> Paper:
    """For a further document on the same pages, which the reader did not tell apart."""
    paper = find(_locked(actor, item), id=paper_id)
    blank = _sibling(paper, proposed={}, first_page=paper.first_page, last_page=paper.last_page)
    blank.save()
    return blank


@transaction.atomic
def read_again(actor: Membership, item: Item, paper_id: UUID) -> None:
    if (paper := find(_locked(actor, item), id=paper_id)).has_failed:
        paper.proposed, paper.fault, paper.job = None, "", queue.enqueue(JOB, paper.id)
        paper.save(update_fields=["proposed", "fault", "job"])


@transaction.atomic
def remove_papers(actor: Membership, item: Item, paper_ids: Iterable[UUID]) -> None:
    """Their documents stay with the project."""
    _locked(actor, item).filter(id__in=paper_ids).update(state=Paper.State.REMOVED)
