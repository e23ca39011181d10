"""Whose bill it is, which tells the direction of a figure that names none."""

import re

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.notation import normalised

_TO_A_UTILITY = re.compile(rf"\b(to|buyer) (the |m s )?([a-z]+ ){{0,2}}{words.UTILITY.pattern}")


def is_sale(document: Document) -> bool | None:
    """Whether it is a generator's invoice, and not a consumer's bill. None if its words do not tell."""
    text = document.words
    issuer = normalised(" ".join(cell.text for line in document.sheets[0].lines[:1] for cell in line))
    is_from_utility = bool(words.UTILITY.search(issuer))
    sale, purchase = (len({m[0] for m in pattern.finditer(text)}) for pattern in (words.SALE, words.PURCHASE))
    if not is_from_utility:  # a utility also names a plant when it bills the plant's import
        sale += len({match[0] for match in words.A_PLANT.finditer(text)})
        sale += bool(words.RENEWABLE.search(issuer)) + bool(_TO_A_UTILITY.search(text))
    if sale or purchase:
        return sale > purchase if abs(sale - purchase) > min(sale, purchase) / 2 else None

    may_be_sale = any(
        p.search(text) for p in (words.OF_A_PLANT, words.RENEWABLE, words.EXPORT, words.TO_GRID)
    )
    if is_from_utility:
        return None if may_be_sale else False
    if words.EXPORT.search(issuer) or re.search(r"\b(units|energy|power|electricity) sold\b", text):
        return None if words.IMPORT.search(issuer) else True
    # A plant's meter has two directions, and its invoice names the utility.
    may_be_sale = may_be_sale or any(p.search(text) for p in (words.UTILITY, words.GIVEN))
    return False if not may_be_sale and re.search(r"\bbill\b.*\b(readings?|kvah?)\b", text) else None
