"""All that a user could point at, for fields of any kind of document."""

from importers.paperwork.finding.document import Document
from importers.paperwork.finding.references import text_of
from importers.paperwork.results import Found


def every_date(document: Document) -> list[Found]:
    return [document.found(mention, str(mention.day)) for mention in document.dates]


def every_reference(document: Document) -> list[Found]:
    return [document.found(mention, text_of(mention)) for mention in document.references]
