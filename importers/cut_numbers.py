"""Noticing an unquoted 1,234 whose second half has fallen into a spare column."""

import re
from collections.abc import Sequence
from dataclasses import replace

from importers.doubts import Doubts
from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.units import is_apparent, is_price_or_share, unit_in
from importers.meters.vocabulary import Words
from importers.rows import Row
from phrases import _

_GROUPED = re.compile(r"-?[1-9]\d{0,2},(?:\d\d,)*(\d{3})(?:\.\d+)?(?: ?[^\W\d][^,]*)?(?:,|$)")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d\d?(?:,|$)")
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_UNGROUPED = re.compile(r"-?\d{4}")
_REMARKS = Words("remarks?|notes?|comments?|description|टिप्पणी")
_NAMES = Words("(?:supplier|vendor|party|operator|plant|site|station)(?: name)?|name|fuel|unit|uom|signature")
_CODES = Words("no|number|id|serial|code|invoice|bill|challan|ref|meter|time|block")
_FIGURES = Words(
    f"{vocabulary.FLOW.source}|{vocabulary.RIVAL.source}|{vocabulary.FACTOR.source}|{vocabulary.READING.source}"
    f"|{vocabulary.CLOSING.source}|volts?|voltage|v|amps?|rate|tariff|amount|price|cost|days|demand|md|load"
    "|schedule|irradiance|density|[gn]?cv|gross|tare"
)


def check_uncut(rows: Sequence[tuple[int, Row]], labels: Sequence[str], index: int, doubts: Doubts) -> None:
    """Refuses if the cells after column `index` must be the rest of its numbers, and asks if they may."""
    valued = [
        (number, [cell.strip() for cell in row[index:]])
        for number, row in rows
        if index < len(row) and _NUMBER.fullmatch(row[index].strip())
    ]
    followed = [(number, cells) for number, cells in valued if len(cells) > 1 and cells[1][:1].isdecimal()]
    if not followed or index + 1 >= len(labels):
        return
    beside = labels[index + 1]
    texts = [",".join(cells) for _, cells in followed]
    groups = [match[1] for match in map(_GROUPED.match, texts) if match]
    if len(groups) == len(texts) and not any(_UNGROUPED.match(cells[0]) for _, cells in valued):
        has_zeros = any(group[0] == "0" for group in groups) and not _CODES.are_in(beside)
        # The same digits in every row are the number of a site or a supplier.
        is_named = len(groups) > 1 and len(set(groups)) == 1 and _NAMES.are_all_of(beside)
        is_spare = not beside or (_is_for_words(beside) and not is_named)
        is_sure = is_spare or has_zeros or _spill(followed, labels[index:])
        # A row that stops before a column of figures may have lent it half a number.
        is_doubtful = any(len(cells) == 1 for _, cells in valued) or (
            bool(unit_in(labels[index])) and not (is_named or _is_for_figures(beside))
        )
    else:
        is_sure = (
            _REMARKS.are_in(beside) and len(texts) == len(valued) and all(map(_DECIMAL_COMMA.match, texts))
        )
        is_doubtful = False
    number, cells = followed[0]
    fault = _('may be one number that its comma has cut in two, leaving "{rest}" under "{column}".').format(
        rest=cells[1][:20], column=beside or f"Column {index + 2}"
    )
    problem = Problem.in_cell(number, labels[index], ",".join(cells[:2]), fault)
    if is_sure:
        advice = _(
            "Put quotes round numbers that have commas, or remove that column if it has figures of its own."
        )
        raise FileRefused(replace(problem, message=f"{problem.message} {advice}"))
    if is_doubtful:
        doubts.ask(
            problem, _("Put quotes round numbers that have commas. If these are two figures, keep row {row}.")
        )


def _is_for_words(label: str) -> bool:
    return _REMARKS.are_in(label) or _NAMES.are_all_of(label)


def _is_for_figures(label: str) -> bool:
    named = unit_in(label) or is_apparent(label) or is_price_or_share(label)
    return bool(named) or _FIGURES.are_in(label) or _CODES.are_in(label)


def _spill(rows: list[tuple[int, Row]], labels: Sequence[str]) -> bool:
    """Whether every row's later figures have been pushed along, into a column of remarks."""
    places = [place for place, label in enumerate(labels) if _REMARKS.are_in(label)]
    return any(
        all(place < len(cells) and _NUMBER.fullmatch(cells[place]) for _, cells in rows) for place in places
    )
