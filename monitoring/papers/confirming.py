"""Confirming papers. Each is saved by the service that saves a typed one, and all of them or none."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from uuid import UUID

from django.utils import timezone

from accounts.models import Membership
from common.errors import Refused, Stale, Unavailable
from evidence.store import PDF
from monitoring.models import Paper
from monitoring.papers.figures import PaperFigures, Texts
from monitoring.papers.kinds import Entry, PaperKind
from monitoring.papers.reading import unconfirmed
from phrases import _
from projects.access import locked_item
from projects.amending import amending


@dataclass(frozen=True)
class Confirmation:
    paper_id: UUID
    entry: Entry
    pointed: Mapping[str, int]  # by column, a position among its choices


class PapersRefused(Refused):
    """With no refusals, a question about a likely slip is still to be answered."""

    def __init__(self, refusals: Mapping[UUID, Refused]) -> None:
        super().__init__(_("Nothing is saved yet."))
        self.refusals = refusals


def _save(actor: Membership, figures: PaperFigures, given: Confirmation) -> None:
    paper = figures.paper
    paper.confirmed, paper.labels = figures.confirmed(given.entry, given.pointed)
    pages = [each["place"]["page"] for each in paper.confirmed.values() if each["place"]]
    page = min(pages, default=paper.first_page) if paper.document.blob.media_type == PDF else None
    figures.kind.save(actor, paper, given.entry, page)
    paper.state, paper.confirmed_at = Paper.State.CONFIRMED, timezone.now()
    paper.save(update_fields=["confirmed", "labels", "state", "confirmed_at"])


@amending()
def confirm_papers(
    actor: Membership,
    kind: PaperKind,
    confirmations: Sequence[Confirmation],
    *,
    accepts: Callable[[list[str]], bool],
) -> None:
    """`accepts` says whether the person stands by what looks mistyped."""
    item = locked_item(actor, kind.item.project_id, kind.item.id)
    waiting = {paper.id: paper for paper in unconfirmed(item) if not paper.is_being_read}
    slips: list[str] = []
    refusals, texts = {}, Texts()
    for given in confirmations:
        if (paper := waiting.pop(given.paper_id, None)) is None:
            raise Stale(_("This list"))
        try:
            slips += kind.slips(paper, given.entry)
            _save(actor, PaperFigures(kind, paper, texts), given)
        except Unavailable:
            raise
        except Refused as refusal:
            refusals[paper.id] = refusal
    if refusals or not accepts(slips):
        raise PapersRefused(refusals)
