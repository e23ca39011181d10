"""A paper's figures, each with its place: those proposed, those to point at, and those confirmed."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from decimal import Decimal
from functools import cached_property

from common import formats
from evidence.recognition import kept_text
from importers import paperwork
from monitoring.models import Paper
from monitoring.papers.kinds import Entry, Found, PaperKind
from projects.models import Item
from snapshots.schema import Place, Transcribed


def spelt(value: object) -> str:
    """The one spelling in which a proposed value and a confirmed one are compared."""
    return formats.plain(value) if isinstance(value, Decimal) else "" if value is None else str(value)


@dataclass
class PaperFigures:
    kind: PaperKind
    paper: Paper

    @cached_property
    def proposed(self) -> dict[str, tuple[str, Found]]:
        """By column, its value and where that was read."""
        read = self.paper.proposed or {}
        return {
            filled: (value, read[field])
            for column, field in self.kind.fields.items()
            if field in read
            for filled, value in self.kind.values(column, read[field]).items()
            if value
        }

    @cached_property
    def _text(self) -> paperwork.Text | None:
        return kept_text(self.paper.document)

    def choices(self, column: str) -> list[Found]:
        """A page names the one that was pointed at by its position here."""
        if self._text is None or column not in self.kind.fields:
            return []
        paper, field = self.paper, self.kind.fields[column]
        found = paperwork.choices(self._text, paper.kind, field, paper.first_page, paper.last_page)
        return [asdict(each) for each in found]

    def under_label(self, column: str, label: str) -> tuple[int, Found] | None:
        """The choice that a label just pointed at in another of this supplier's papers finds here."""
        paper, field = self.paper, self.kind.fields[column]
        if self._text is None:
            return None
        proposals = paperwork.propose(self._text, paper.kind, {paper.supplier: {field: label}})
        read = [each.fields.get(field) for each in proposals if each.first_page == paper.first_page]
        if not (read and read[0]):
            return None
        alike = (
            (position, found)
            for position, found in enumerate(self.choices(column))
            if (found["label"], found["value"]) == (label, read[0].value)
        )
        return next(alike, None)

    def _source(self, column: str, value: str, position: int | None) -> tuple[Found | None, bool]:
        """Where a value that was not proposed stands, and whether the person pointed at it there."""
        choices = enumerate(self.choices(column) if value else ())
        alike = {n: found for n, found in choices if self.kind.values(column, found)[column] == value}
        if position is not None and position in alike:
            return alike[position], True
        return next(iter(alike.values())) if len(alike) == 1 else None, False

    def confirmed(
        self, entry: Entry, pointed: Mapping[str, int]
    ) -> tuple[dict[str, Transcribed], dict[str, str]]:
        """The paper's transcript, and the labels that it teaches."""
        transcript, labels = {}, {}
        for column, value in ((c, spelt(given)) for c, given in entry.items() if not isinstance(given, bool)):
            proposed, read = self.proposed.get(column, ("", None))
            source, is_pointed = (
                (read, False) if value == proposed else self._source(column, value, pointed.get(column))
            )
            if source and is_pointed:
                labels[self.kind.fields[column]] = source["label"]
            elif proposed not in ("", value) and column in self.kind.fields:
                # What was typed over may have come from a remembered label.
                labels[self.kind.fields[column]] = ""
            transcript[column] = Transcribed(
                column=column,
                unit=self.kind.unit(column),
                value=value,
                proposed=proposed,
                working=read["working"] if read else "",
                is_pointed=is_pointed,
                place=source["place"] if source else None,
                proposed_place=read["place"] if read else None,
            )
        return transcript, labels


def places_of(item: Item) -> dict[tuple[object, int, str, str], Place]:
    """Of each confirmed value, by its document, its page, its column and the value itself."""
    return {
        (str(paper.document_id), paper.first_page, column, each["value"]): each["place"]
        for paper in item.papers.exclude(confirmed_at=None)
        for column, each in paper.transcript.items()
    }
