"""The largest error that a test found, before any adjustment."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from decimal import Decimal

from importers.paperwork.certificates.subjects import is_of_another
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.entries import Entry, is_data, is_label
from importers.paperwork.finding.layout import Cell
from importers.paperwork.finding.notation import normalised, plain, with_plain_dashes
from importers.paperwork.results import Found
from phrases import _

_ERROR = re.compile(r"\b(errors?|err|deviation)\b")
_NOT_FOUND = re.compile(
    r"\b(limits?|permissible|permitted|allow\w+|toleran\w+|specified|acceptance|mpe|uncertainty|class|fs|span"
    r"|full scale|within|than|below|exceed\w*|up ?to|previous|last|ratio|phase angle)\b"
)
_LEFT_OUT = re.compile(r"\b(as left|after|adjusted|post|reactive|apparent|[km]?va ?r?h)\b")
_COUNTED = re.compile(r"\b(as found|before|active|[km]?wh)\b")
# What tells apart the columns under one heading of "Error".
_CONDITION = re.compile(
    r"\b(upf|unity|lag|lead|import|export|phase|as found|before|active|trial|run|ib|imax)\b"
)
_SETTING = re.compile(r"^(pf|power factor|cos|load|current|voltage|test (point|current)|s[lr]? no)\b")
_PER_CENT = re.compile(r"\bper ?cent")
_NOTE = re.compile(r"\berrors? ([a-z]+ ){0,4}in per ?cent(age)?\b(?! of (full|span|fs))")
_LARGEST = Decimal("9.99")


@dataclass(frozen=True)
class Error:
    entry: Entry
    value: Decimal
    sign: str  # as it is printed

    @property
    def is_sure(self) -> bool:
        """Its sign too."""
        return all(word.is_sure for word in self.entry.mention.words)

    def is_below(self, size: Decimal) -> bool:
        """In every reading of it."""
        texts = [text for word in self.entry.mention.words for text in word.other_readings]
        others = [Decimal(f"{a}.{b}") for text in texts for a, b in re.findall(r"(\d)[.,]+(\d+)", text)]
        return max([abs(self.value), *others]) < size


def error_of(document: Document) -> Found | None:
    entries = [Entry(mention) for mention in document.numbers]
    is_noted = bool(_NOTE.search(document.words))
    errors = [_error(entry) for entry in entries if _is_error(entry, is_noted)]
    errors = [error for error in errors if error.sign != "±" or not error.entry.own_label]
    largest = _largest(errors, document)
    if not largest or _has_larger_beside(errors, entries, abs(largest.value)):
        return None
    working = _("It is the largest of the {count} errors that the test found.").format(count=len(errors))
    found = document.found(largest.entry.mention, plain(largest.value), "%", working if errors[1:] else "")
    return replace(found, label=_series(document, largest.entry))


def every_error(document: Document) -> list[Found]:
    """A column's figures share a label and the largest is first, so the next certificate gives its own."""
    series: dict[str, list[Error]] = defaultdict(list)
    for error in (_error(Entry(mention)) for mention in document.numbers):
        series[_series(document, error.entry)].append(error)
    choices = []
    for label, errors in series.items():
        is_plain = _largest(errors, document)
        for error in sorted(errors, key=lambda error: (-abs(error.value), not error.is_sure)):
            found = document.found(error.entry.mention, plain(error.value), "%")
            # Where the largest is in doubt, each label is one that no other certificate will have.
            own = label if is_plain else f"{label} | {found.value} at {found.place.top}"
            if abs(error.value) <= _LARGEST:
                choices.append(replace(found, label=own))
    return choices


def _largest(errors: list[Error], document: Document) -> Error | None:
    """None if its size or its sign is in doubt."""
    largest = max(errors, key=lambda error: (abs(error.value), error.is_sure), default=None)
    if not largest or abs(largest.value) > _LARGEST or largest.sign == "±":
        return None
    is_tied = largest.value and any(error.value == -largest.value for error in errors)
    return None if is_tied or (document.is_scanned and not _is_legible(largest, errors)) else largest


def _series(document: Document, entry: Entry) -> str:
    if entry.own_label or not (entry.row or entry.column):
        return document.label_of(entry.mention)
    row, column = normalised(entry.row), _column(entry)
    is_row = (
        not entry.column or _ERROR.search(row) or (_CONDITION.search(column) and not _CONDITION.search(row))
    )
    title = next((match[0] for text in _titles(entry) if (match := _LEFT_OUT.search(text))), "")
    return normalised(f"{title} {row if is_row and row else column}")


def _error(entry: Entry) -> Error:
    lead = re.search(r"(±|\+ ?/? ?-|[-+])?\)? ?(\.?)$", entry.before)
    sign, point = (lead[1] or "", lead[2]) if lead else ("", "")
    is_fraction = point and entry.mention.text.isdigit() and not re.search(r"[A-Za-z]\.$", entry.before)
    size = Decimal(f"0.{entry.mention.text}") if is_fraction else entry.mention.number
    if len(sign) > 1 or _is_sign_unclear(entry):
        sign = "±"
    if pace := re.match(r"(?i) ?%? ?\(?(slow|fast)", entry.after):
        sign = "-" if pace[1].lower() == "slow" else "+"
    size = _LARGEST + 1 if size is None else size
    return Error(entry, -size if sign == "-" else size, sign)


def _is_sign_unclear(entry: Entry) -> bool:
    """It is in brackets, or after a dash that may end a label or stand for an empty cell."""
    cell = entry.mention.cell
    line = next(line for line in entry.mention.sheet.page.lines if line[-1].box.bottom > cell.box.middle)
    earlier = [word.text for word in line if word.box.right <= cell.box.left][-1:]
    is_after_dash = not entry.before and any(with_plain_dashes(text) in ("-", "(-)") for text in earlier)
    return is_after_dash or bool(re.search(r"[A-Za-z:)] ?- $|[A-Za-z:]-$|^\($", entry.before))


def _titles(entry: Entry) -> list[str]:
    """The lines of words over its table, nearest first."""
    titles: list[str] = []
    for line in reversed(entry.mention.sheet.lines[: entry.mention.cell.line]):
        is_row = len(line) > 1 and any(re.fullmatch(r"[-+±\d.,% ]+", cell.text) for cell in line)
        if is_row and titles:
            break
        if not is_row:
            titles.append(normalised(" ".join(cell.text for cell in line)))
            if len(line) == 1 and len(titles) > 1:
                break
    return titles[:4]


def _column(entry: Entry) -> str:
    """With a heading such as "0.5 lag", which is not all words."""
    conditions = [c.text for c in entry.mention.above[:1] if _CONDITION.search(normalised(c.text))]
    return normalised(" ".join([entry.column, *conditions]))


def _is_error(entry: Entry, is_noted: bool) -> bool:
    """`is_noted` if a note says that errors are in per cent."""
    row, column = normalised(entry.row), _column(entry)
    is_bare = _ERROR.search(column) or re.match(r"(?i) ?(%|$|[*)]|\(?(slow|fast))", entry.after)
    if not is_bare or re.search(r"[<≤] ?[-+±]?$", entry.before):
        return False
    labels = f"{row} {column}" if _ERROR.search(row) or len(entry.line) <= 2 else column
    if _NOT_FOUND.search(labels) or _LEFT_OUT.search(f"{row} {column}") or _SETTING.search(column):
        return False
    is_per_cent = bool(_PER_CENT.search(labels)) or "%" in entry.after[:2]
    is_per_cent = is_per_cent or (is_noted and bool(_ERROR.fullmatch(column)))
    if entry.own_label or (len(entry.line) == 2 and _ERROR.search(row)):
        return bool(_ERROR.search(row)) and is_per_cent and not is_of_another(entry)
    titles = _titles(entry)
    section = next((t for t in titles if _LEFT_OUT.search(t) or _COUNTED.search(t)), "")
    if _LEFT_OUT.search(section) and not _COUNTED.search(f"{section} {labels}"):
        return False
    if _ERROR.search(labels):
        return is_per_cent
    is_under_error = any(_ERROR.search(title) and _PER_CENT.search(title) for title in titles)
    return is_under_error and bool(_CONDITION.search(column)) and "." in entry.mention.text


def _has_larger_beside(errors: list[Error], entries: list[Entry], size: Decimal) -> bool:
    """Whether a row of results has a larger figure, written like its error, that no heading explains."""
    counted = {error.entry for error in errors}
    places = {(e.entry.mention.sheet, e.entry.mention.cell.line): e.value.as_tuple().exponent for e in errors}
    for entry in entries:
        mention, column = entry.mention, _column(entry)
        if entry in counted or not mention.number or not size < mention.number <= _LARGEST:
            continue
        is_alike = places.get((mention.sheet, mention.cell.line)) == mention.number.as_tuple().exponent
        is_named = re.search(r"[a-z]{2}", column) and not _CONDITION.search(column)
        is_explained = is_named or _NOT_FOUND.search(column) or _LEFT_OUT.search(column)
        if is_alike and mention.cell.is_figure and not is_explained and "±" not in entry.before:
            return True
    return False


def _is_legible(largest: Error, errors: list[Error]) -> bool:
    """OCR can lose a minus, and it reads ± as +. So a plus needs other errors to show how signs read."""
    others = [error for error in errors if error is not largest]
    signs = {error.sign for error in others if error.value}
    is_signed = largest.sign == "-" or (
        bool(signs) and signs <= {"-", largest.sign} and ("-" in signs or largest.sign == "+")
    )
    is_clear = all(error.is_sure or error.is_below(abs(largest.value)) for error in others)
    return (
        is_signed and largest.is_sure and "." in largest.entry.mention.text and is_clear and _is_whole(errors)
    )


def _is_whole(errors: list[Error]) -> bool:
    """Whether every row of each column, or every cell of each row, gave a figure."""
    cells = {error.entry.mention.cell for error in errors}
    columns: dict[Cell, list[Entry]] = defaultdict(list)
    for entry in (error.entry for error in errors if not error.entry.own_label):
        if _ERROR.search(normalised(entry.row)):
            row = [cell for cell in entry.line if not is_label(cell) or cell in entry.to_the_right]
            above = entry.mention.sheet.lines[entry.mention.cell.line - 1]
            if len(entry.line) > 2 and (not cells.issuperset(row) or len(above) > len(entry.line)):
                return False
        elif heading := entry.headings or entry.mention.above:
            columns[heading[0]].append(entry)
    for top, column in columns.items():
        filled = {entry.mention.cell.line for entry in column}
        lines = column[0].mention.sheet.lines
        for number in range(top.line + 1, len(lines)):
            is_row = len(lines[number]) > 1 and any(map(is_data, lines[number]))
            if number > max(filled) and not (is_row and len(lines[number]) >= len(column[0].line) - 1):
                break
            if is_row and number not in filled:
                return False
    return True
