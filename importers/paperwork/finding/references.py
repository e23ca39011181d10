"""A document's own number, among those of accounts, meters and earlier documents."""

import re
from collections.abc import Sequence

from importers.paperwork.finding.document import Document, Mention

NUMBER_WORD = r"(?:(?:serial|s[li]|sr|s|ref|reference) )?(?:no|n 0|num|number|nbr|id|ref|reference)"
_ANOTHER_DOCUMENT = re.compile(
    r"\b(previous|prev|last|earlier|old|against|your|e ?way|supersedes|replaces|vide)\b"
)
_SAYS_WHAT_FOLLOWS = re.compile(r"\b(no|number|id|date|code|gstin|pan)$")
# Every reading of a scan may take a C for a c, a 5 among digits for an S, or a 0 for an O.
_MAY_BE_MISREAD = re.compile(r"[A-Z\d][a-z][A-Z\d/]|(?<![A-Za-z])S\d|\dS(?![A-Za-z])|O\d|\dO")


def labels_of(mention: Mention) -> list[str]:
    """The label before it and, unless that settles the matter, the one just over it."""
    is_labelled = mention.has_own_label or _SAYS_WHAT_FOLLOWS.search(mention.beside)
    is_alone = not mention.start and not re.search(
        "[A-Za-z]{3}", re.sub("(?i)dated", "", mention.cell.text[mention.end :])
    )
    if (
        not (is_alone or mention.cell.is_value)
        or not mention.above
        or mention.cell.line - mention.above[0].line > 2
    ):
        return [mention.beside]
    if is_labelled and mention.left and not any(cell.is_statement for cell in mention.left[0]):
        return [mention.beside]
    return [mention.beside, mention.column]


def labelled(document: Document, pattern: str) -> list[Mention]:
    """The references whose label ends with this."""
    ending = re.compile(rf"(?:{pattern})(?: (?:and )?(?:date|dt))?(?: is)?$")
    return [
        mention
        for mention in document.references
        for label in labels_of(mention)
        if (match := ending.search(label))
        and not _ANOTHER_DOCUMENT.search(" ".join(label[: match.start()].split()[-2:]))
    ]


def text_of(mention: Mention) -> str:
    return re.sub(r" ?([-/]) ?", r"\1", mention.text) if mention.sheet.page.is_scanned else mention.text


def is_legible(mention: Mention) -> bool:
    return mention.is_sure and not (mention.sheet.page.is_scanned and _MAY_BE_MISREAD.search(mention.text))


def is_whole(mention: Mention) -> bool:
    """Not if it begins with a sign that was misread, or more may follow after a space or on the next line."""
    if re.search(r"[^\s:.#(=-]$", mention.cell.text[: mention.start]) or re.fullmatch(
        r"\d+\.\d\d", mention.text
    ):
        return False
    return not re.match(
        r" ?[-/]$|[^\s,.;:)]|[.,:]\w| \d+( |$)| [-/] ?[A-Z\d]+(?![\w./-])", mention.cell.text[mention.end :]
    )


def own_number(document: Document, patterns: Sequence[str]) -> Mention | None:
    """By the first of these labels that the document has. None if it is unsure, or there are two."""
    for pattern in patterns:
        if mentions := labelled(document, pattern):
            sure = [mention for mention in mentions if is_legible(mention) and is_whole(mention)]
            is_only_one = len({text_of(mention) for mention in mentions if mention.is_sure}) == 1
            is_first = bool(sure) and (
                mentions[0].is_sure or len(text_of(sure[0])) == len(text_of(mentions[0]))
            )
            return sure[0] if is_only_one and is_first else None
    return None
