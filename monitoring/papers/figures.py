"""A paper's figures, each with its place: those offered, those to point at, and those confirmed."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import TypedDict
from uuid import UUID

from common import formats
from evidence.recognition import kept_text
from importers import paperwork
from monitoring.models import Paper
from monitoring.papers.kinds import Entry, Found, PaperKind
from projects.models import Item
from snapshots.schema import Place


class Confirmed(TypedDict):
    value: str
    place: Place | None
    is_pointed: bool  # here, or on the supplier's earlier document


def spelt(value: object) -> str:
    """The one spelling in which a proposed value and a confirmed one are compared."""
    return formats.plain(value) if isinstance(value, Decimal) else "" if value is None else str(value)


class Texts(dict[UUID, paperwork.Text | None]):
    """By document. The papers of a bundle share one, which is slow to load."""

    def pages_of(self, paper: Paper) -> paperwork.Text | None:
        if paper.document_id not in self:
            self[paper.document_id] = kept_text(paper.document)
        text = self[paper.document_id]
        return text and paperwork.Text(text.pages[paper.first_page - 1 : paper.last_page])


@dataclass
class PaperFigures:
    kind: PaperKind
    paper: Paper
    texts: Texts = field(default_factory=Texts)

    @cached_property
    def offered(self) -> dict[str, tuple[str, Found]]:
        return self.kind.filled(self.paper.offered)

    def choices(self, column: str) -> list[Found]:
        """A page names the one that was pointed at by its position here."""
        if column not in self.kind.fields or (text := self.texts.pages_of(paper := self.paper)) is None:
            return []
        found = paperwork.choices(
            text, paper.kind, self.kind.fields[column], paper.first_page, paper.last_page
        )
        return [asdict(each) for each in found]

    def _source(self, column: str, value: str, position: int | None) -> tuple[Found | None, bool]:
        """Where a value that was not offered stands, and whether the person pointed at it there."""
        choices = enumerate(self.choices(column) if value else ())
        alike = {n: found for n, found in choices if self.kind.values(column, found)[column] == value}
        if position is not None and position in alike:
            return alike[position], True
        return next(iter(alike.values())) if len(alike) == 1 else None, False

    def confirmed(
        self, entry: Entry, pointed: Mapping[str, int]
    ) -> tuple[dict[str, Confirmed], dict[str, str]]:
        """By column, how each value was come by; and by field, the labels that this teaches."""
        confirmed, labels = {}, {}
        for column, value in ((column, spelt(given)) for column, given in entry.items()):
            offered, source = self.offered.get(column, ("", None))
            name = self.kind.fields.get(column, "")
            is_pointed = name in self.paper.remembered
            if value != offered:
                source, is_pointed = self._source(column, value, pointed.get(column))
                if source and is_pointed:
                    labels[name] = source["label"]
                elif name in self.paper.remembered:
                    labels[name] = ""
            confirmed[column] = Confirmed(
                value=value, place=source["place"] if source else None, is_pointed=is_pointed
            )
        return confirmed, labels


def under_label(
    kind: PaperKind, papers: Iterable[Paper], column: str, label: str
) -> dict[str, tuple[int, Found]]:
    """By paper, the choice that has a label just pointed at. One click so serves a whole year's bills."""
    texts, name, found = Texts(), kind.fields[column], {}
    for paper in papers:
        if not (paper.supplier and (text := texts.pages_of(paper))):
            continue
        # The reader alone knows whether what stands there in a scan is legible.
        read = paperwork.propose(text, paper.kind, {paper.supplier: {name: label}})[0].fields.get(name)
        if read is None:
            continue
        for position, choice in enumerate(PaperFigures(kind, paper, texts).choices(column)):
            if (choice["label"], choice["value"]) == (label, read.value):
                found[paper.id.hex] = position, choice
                break
    return found


def places_of(item: Item) -> dict[tuple[object, str, str, str], Place]:
    """Of each value confirmed from a bill: by its document, the bill's first day, its column and itself."""
    return {
        (str(paper.document_id), paper.confirmed["first_day"]["value"], column, each["value"]): each["place"]
        for paper in item.papers.filter(state=Paper.State.CONFIRMED)
        for column, each in paper.confirmed.items()
    }
