"""Who issued a document, by its letterhead."""

import re

from importers.paperwork.finding.document import Document
from importers.paperwork.finding.notation import normalised

_BODY = re.compile(
    r"^(?:m s )?(.{3,}? (?:limited|ltd|llp|company|corporation|nigam|board|department|undertaking|society"
    r"|laboratory|laboratories|labs|discom))\b"
)
_TITLE = re.compile(
    r"\b(invoice|bill|statement|reading|certificate|report|original|duplicate|page|challan)\b"
)
_ADDRESSEE = re.compile(r"^(to|bill(ed)? to|buyer|consumer|customer|name)\b")
_LETTERHEAD_LINES = 5


def supplier_of(document: Document) -> str:
    """A key that is the same on each of the supplier's documents, or "" if none is named."""
    names = []
    for cell in (cell for line in document.sheets[0].lines[:_LETTERHEAD_LINES] for cell in line):
        text = normalised(cell.text)
        if _ADDRESSEE.match(text):
            break
        if body := _BODY.match(text):
            return _key(body[1])
        if len(text.split()) > 1 and not _TITLE.search(text) and not re.search(r"\d", text) and cell.line < 2:
            names.append(text)
    return _key(names[0]) if names else ""


def _key(name: str) -> str:
    return " ".join(re.sub(r"\b(the|private|pvt|limited|ltd|llp|co)\b", "", name).split())[:100]
