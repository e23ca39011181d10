"""Parts a file into its documents, and proposes the fields of each."""

import re
from collections.abc import Iterator, Mapping

from importers.paperwork.bills.reader import BILL
from importers.paperwork.certificates.reader import CERTIFICATE
from importers.paperwork.finding import references
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.layout import Sheet
from importers.paperwork.finding.notation import date_from, normalised, written_out
from importers.paperwork.finding.suppliers import supplier_of
from importers.paperwork.fuel.reader import FUEL
from importers.paperwork.kinds import Blank, Kind
from importers.paperwork.recognition.text import Text
from importers.paperwork.results import Found, Proposal
from phrases import _

KINDS: dict[str, Kind] = {"bill": BILL, "fuel": FUEL, "certificate": CERTIFICATE}
_NO_WORDS = _("No words could be read. Scan the page again, flat and in good light, or type the figures.")
MOST_NUMBERS = 3_000
Labels = Mapping[str, Mapping[str, str]]


def propose(text: Text, kind: str, labels: Labels | None = None) -> list[Proposal]:
    """One for each document in the file. `labels` has what users pointed at, by supplier and field."""
    return [_proposal(document, KINDS[kind], labels or {}) for document in _documents(text, KINDS[kind])]


def choices(text: Text, kind: str, field: str, first_page: int, last_page: int) -> list[Found]:
    """All that a user could point at for this field, on those pages."""
    sheets = [Sheet(page) for page in text.pages if first_page <= page.number <= last_page]
    return KINDS[kind].choices[field](_within_limit(Document(sheets)))


def _within_limit(document: Document) -> Document:
    """An annex of quarter-hour blocks would take minutes to search."""
    if len(document.numbers) <= MOST_NUMBERS or len(document.sheets) == 1:
        return document
    beyond = document.sheets.index(document.numbers[MOST_NUMBERS].sheet)
    return Document(document.sheets[: max(beyond, 1)])


def _documents(text: Text, kind: Kind) -> Iterator[Document]:
    sheets: list[Sheet] = []
    known: dict[str, str] = {}
    for sheet in map(Sheet, text.pages):
        identity = kind.identity(Document([sheet])) if len(text.pages) > 1 else {}
        # The first name that both have decides, so an annex with other days stays with its bill's number.
        if next((known[name] != value for name, value in identity.items() if name in known), False):
            yield Document(sheets)
            sheets, known = [], {}
        sheets.append(sheet)
        known = {**identity, **known}
    yield Document(sheets)


def _proposal(document: Document, kind: Kind, labels: Labels) -> Proposal:
    first, last = document.sheets[0].page, document.sheets[-1].page
    warnings = []
    if (shorter := _within_limit(document)) is not document:
        document = shorter
        warnings.append(
            _("The document has over {most:,} numbers, so it was searched only to page {page}.").format(
                most=MOST_NUMBERS, page=document.sheets[-1].page.number
            )
        )
    fields, remarks = kind.read(document)
    supplier = supplier_of(document)
    for field, label in labels.get(supplier, {}).items() if supplier else ():
        own = fields.get(field)
        if field not in kind.choices or (own and own.label == label):
            continue
        pointed = next((found for found in kind.choices[field](document) if found.label == label), None)
        if not pointed or not _is_legible(document, pointed) or (own and own.value == pointed.value):
            continue
        fields[field] = pointed
        if own:
            warnings.append(
                _(
                    "{value} stands where you pointed on this supplier's earlier document, but this one's "
                    "own labels and arithmetic give {other}. {working} Check which is right."
                ).format(value=_shown(pointed), other=_shown(own), working=own.working)
            )
    for remark in remarks if document.words else [_NO_WORDS]:
        if isinstance(remark, Blank):
            remark = remark.doubt if any(field in fields for field in remark.fields) else remark.warning
        warnings += filter(None, [remark])
    return Proposal(first.number, last.number, supplier, fields, warnings)


def _is_legible(document: Document, found: Found) -> bool:
    if found.label == normalised(found.value):  # a name is its own label, so it reads as it did before
        return True
    mentions = (*document.numbers, *document.dates, *document.months, *document.references)
    there = [mention for mention in mentions if mention.place == found.place]
    if own := [m for m in there if m.kind == "reference" and references.text_of(m) == found.value]:
        return references.is_legible(own[0])
    return bool(there) and there[0].is_sure


def _shown(found: Found) -> str:
    if re.fullmatch(r"20\d\d-\d\d-\d\d", found.value) and (day := date_from(found.value)):
        return written_out(day)
    return f"{found.value} {found.unit}".strip()
