"""The name of the firm that issued a document, as it is printed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.layout import Cell, Sheet
from importers.paperwork.finding.notation import normalised
from importers.paperwork.results import Found
from phrases import _

_LEGAL_FORM = r"\b(?:limited|ltd|llp|inc|llc|gmbh|fze|& co)\b\.?"
_TITLE = re.compile(
    r"\b(invoice|bill|memo|challan|receipt|certificate|report|original|duplicate|triplicate|copy|page|note"
    r"|statement|slip|welcome|welcomes|gstin|subject|dated?|government of|govt of|shree ganesh\w*|format)\b"
)
_ADDRESSEE = re.compile(
    r"^(?:(?:name|details) (?:and address )?of (?:the )?)?(to|(bill|billed|ship|shipped|sold|issued) to|buyer"
    r"|consignee|customer|client|party|purchaser|receiver|recipient|consumer|owner|transporter)\b"
)
_UNFINISHED = re.compile(r"(?i)(\b(and|of|for|pvt|private)\.?|&)$")
_LETTERHEAD_LINES = 5


class Name(NamedTuple):
    mention: Mention
    text: str
    is_sure: bool


def issuer(document: Document, labels: str, trades: str) -> Name | None:
    """By one of these labels, or else the letterhead or the signature. A name has a word of these trades."""
    firm = re.compile(rf"(?i){_LEGAL_FORM}|\b(?:company|corporation|{trades})\b")
    names = list(_labelled(document, labels))
    if not names:
        signed = [name for name in _labelled(document, "for(?: and on behalf of)?") if firm.search(name.text)]
        names = [*_letterhead(document.sheets[0], firm)][:1] + signed
    if len({normalised(name.text) for name in names if name.is_sure}) != 1:
        return None
    return next(name for name in names if name.is_sure)


def found_name(name: Name, text: str = "") -> Found:
    working = _('The document states "{text}".').format(text=name.text)
    return Found(text or name.text, "", name.mention.place, normalised(name.text), working)


def every_name(document: Document) -> list[Found]:
    cells = ((sheet, cell) for sheet in document.sheets for cell in sheet.cells)
    names = (_name(sheet, cell, cell.text.find(":") + 1) for sheet, cell in cells)
    return [found_name(name) for name in names if name]


def _labelled(document: Document, labels: str) -> Iterator[Name]:
    label = re.compile(
        rf"(?i)(?:(?:name|details) of (?:the )?)?(?:{labels})(?:'s)?(?: name| details)?( ?:|$| )"
    )
    for sheet in document.sheets:
        for cell in sheet.cells:
            if not (match := label.match(cell.text)):
                continue
            if cell.text[match.end() :].strip():
                is_labelled = match[1] != " " or match[0].lower().startswith("for")
                name = _name(sheet, cell, match.end()) if is_labelled else None
            else:
                line = sheet.lines[cell.line]
                beside = [c for c in line[line.index(cell) + 1 :][:1] if not _is_label(c)]
                name = next((_name(sheet, c) for c in beside or _under(sheet, cell)), None)
            if name:
                yield name


def _letterhead(sheet: Sheet, firm: re.Pattern[str]) -> Iterator[Name]:
    """Its firms, the largest type first. Whatever follows "Bill to" is the customer's."""
    theirs: set[Cell] = set()
    names = []
    lines = [_phrases(line) for line in sheet.lines[:_LETTERHEAD_LINES]]
    for line in lines:
        for at, cell in enumerate(line):
            if cell in theirs or _ADDRESSEE.match(normalised(cell.text)):
                theirs.update(
                    [cell, *_under(sheet, cell), *([] if cell in theirs else line[at + 1 : at + 2])]
                )
            elif (
                not re.search("(?i):|^for ", cell.text)
                and (name := _name(sheet, cell))
                and firm.search(name.text)
            ):
                names.append(name)
    for name in names:
        # A name in smaller type may be the customer's, under a letterhead that was not understood.
        higher = [c for line in lines[: name.mention.cell.line] for c in line if c not in theirs]
        is_largest = all(name.mention.box.height > 1.15 * c.box.height for c in higher if not _is_label(c))
        if is_largest and not any(n.mention.box.height > 1.15 * name.mention.box.height for n in names):
            yield name


def _phrases(line: list[Cell]) -> list[Cell]:
    """On a dark band, the spaces between words pass for rules."""
    phrases = line[:1]
    for cell in line[1:]:
        if cell.box.left - phrases[-1].box.right < 0.4 * cell.box.height:
            phrases[-1] = Cell(phrases[-1].words + cell.words, cell.line)
        else:
            phrases.append(cell)
    return phrases


def _is_label(cell: Cell) -> bool:
    text = normalised(cell.text)
    return bool(_TITLE.search(text) or _ADDRESSEE.match(text) or ":" in cell.text)


def _under(sheet: Sheet, cell: Cell) -> list[Cell]:
    return [
        other
        for other in sheet.near(cell, 2)
        if other.line > cell.line
        and other.box.shared_width(cell.box) > 0
        and other.box.top - cell.box.bottom < cell.box.height
    ][:1]


def _name(sheet: Sheet, cell: Cell, start: int = 0) -> Name | None:
    """Without the address or the number that may follow it."""
    match = re.compile(rf"(?i) *((?:.*{_LEGAL_FORM})|[^,]+?(?=,| \([^)]*\d|$))").match(cell.text, start)
    if not match or len(match[1].split()) < 2 or _TITLE.search(normalised(match[1])):
        return None
    mention = Mention("name", sheet, cell, *match.span(1))
    text, words = mention.text, mention.words
    for below in _under(sheet, cell) if mention.end == len(cell.text) else ():
        if _UNFINISHED.search(text) or re.fullmatch(
            rf"(?i)(\w+ )?((pvt|private)\.? )?{_LEGAL_FORM}", below.text
        ):
            text, words = f"{text} {below.text}", [*words, *below.words]
    if not re.fullmatch(r"[A-Z][A-Za-z.&'()/ -]+" if sheet.page.is_scanned else r"[^\W\d][^:]+", text):
        return None
    return Name(mention, text, all(word.is_sure for word in words))
