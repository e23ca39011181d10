"""The days that a bill covers: its stated period, else its reading dates, else its month."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from importers.paperwork.bills.vocabulary import HISTORY, PAST, PRESENT
from importers.paperwork.finding import notation
from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.notation import end_of_month, normalised, written_out
from importers.paperwork.finding.references import labels_of
from phrases import _

_DAY = timedelta(1)
_MOST_DAYS = 370
_OTHER_DAYS = re.compile(
    r"\b(previous|prev|last|next|earlier|valid\w*|ppa|agreement|arrears?|interest|due|pay\w*|calibrat\w*"
    r"|outage|shutdown|no supply|interrupt\w*|history|financial|fy|tariff|rebate|disconnect\w*|cumulative"
    r"|banking|surcharge|year)\b"
)
_PERIOD = re.compile(r"\b(period|cycle|duration|supply|billing|bill|billed|consumption|service|month)\b")
_JOINING = re.compile(
    r"(?:at |time )?[\d ]*(?:hrs?|hours|am|pm|h)? ?(to|till|until|up ?to|through|thru|and|t 0)?"
    r"(?: [\d ]*(?:hrs?|hours) (?:of|on))?"
)
_FROM = re.compile(
    r"\b(from|start(ing)?|begin(ning)?|commencing|first day)( date| on| dt)?( of \w+( \w+)?)?$"
)
_TO = re.compile(r"\b(to|till|until|up ?to|end(ing|ed)?|last day)( date| on| dt)?( of \w+( \w+)?)?$")
_NOT_A_READING = re.compile(
    r"\b(bill date|invoice|due|pay\w*|paid|next|calibrat\w*|test\w*|receipt|connection|issue)\b"
)
_SHORT_START = re.compile(
    rf"(?<![\w./-])({notation.MONTH_NAME} )?{notation.DAY}([ -]?{notation.MONTH_NAME}|[./]\d\d)?"
    r"( ?- ?| to | till )$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Days:
    first: date
    last: date
    start: Mention
    end: Mention
    working: str = ""  # where the days are not simply those that are printed

    @property
    def is_sure(self) -> bool:
        return self.start.is_sure and self.end.is_sure


def days_of(document: Document) -> Days | None:
    stated = [days for days in _ranges(document) if _is_period(days)]
    named = [days for days in stated if _PERIOD.search(_label(days))]
    read = [days for days in _between_readings(document) if _is_period(days)]
    for found, are_readings in ((named, False), (stated, False), (read, True)):
        if found:
            whole = _whole(found, [*stated, *read])
            if whole and found is stated and (whole.last - whole.first).days < 20:
                continue  # a few days, with no label, may be those of anything
            if whole and _may_have_the_month_first(whole):
                return None
            return whole and _without_shared_day(whole, document, are_readings=are_readings)
    return _month(document)


def _may_have_the_month_first(days: Days) -> bool:
    """06/01/2025 to 07/01/2025 is more likely June than two days of January."""
    is_in_digits = re.fullmatch(r"\d\d?\W+\d\d?\W+\d+", days.start.text)
    return bool(is_in_digits) and days.last.day <= 12 and (days.last - days.first).days <= 2


def _label(days: Days) -> str:
    own = " ".join(days.start.beside.split()[-7:])
    return own if _PERIOD.search(own) else f"{' '.join(labels_of(days.start)[1:])} {days.start.row[-60:]}"


def _is_period(days: Days) -> bool:
    return 0 < (days.last - days.first).days < _MOST_DAYS and not HISTORY.search(days.start.title)


def _ranges(document: Document) -> Iterator[Days]:
    starts, ends = [], []
    found: list[Days] = []
    for one, other in pairwise([*document.dates, None]):
        assert one and one.day
        if found and found[-1].end is one:
            continue
        if other and other.day and _are_joined(one, other):
            found.append(Days(one.day, other.day, one, other))
        elif first := _short_start(one):
            found.append(Days(first, one.day, one, one))
        elif any(map(_FROM.search, labels_of(one))) or _FROM.search(one.column):
            starts.append(one)
        elif any(map(_TO.search, labels_of(one))) or _TO.search(one.column):
            ends.append(one)
    for start in starts:
        end = min(ends, key=lambda end: (not start.is_level_with(end), start.distance_to(end)), default=None)
        if end and start.day and end.day:
            found.append(Days(start.day, end.day, start, end))
    return (days for days in found if not _OTHER_DAYS.search(_label(days)))


def _are_joined(one: Mention, other: Mention) -> bool:
    if one.cell is other.cell:
        between = one.cell.text[one.end : other.start]
    else:
        cells = [c for c in one.sheet.lines[one.cell.line] if one.box.right < c.box.centre < other.box.left]
        between = " ".join(
            [one.cell.text[one.end :], *(c.text for c in cells), other.cell.text[: other.start]]
        )
        is_wrapped = (
            other.cell.line - one.cell.line in (1, 2) and other.cell.box.shared_width(one.cell.box) > 0
        )
        is_wrapped &= one.sheet is other.sheet and (
            not other.left or other.beside in (one.beside, f"{one.beside} to", "to", "")
        )
        if not (one.is_level_with(other) or is_wrapped) or re.search(
            r"\b(due|pay by)( date)?$", other.column
        ):
            return False
    joining = _JOINING.fullmatch(normalised(between.rpartition("/")[2]))  # after the other language's word
    # OCR often loses a dash.
    return bool(
        joining and (joining[1] or "-" in between or ("period" in one.beside and one.is_level_with(other)))
    )


def _short_start(end: Mention) -> date | None:
    """As in "1 to 31 August 2025", "Aug 1 - Aug 31, 2025" and "August 1-31, 2025"."""
    match = _SHORT_START.search(end.cell.text[: end.start]) or re.match(r"[A-Za-z.]+ \d\d? ?-", end.text)
    if match and end.day:
        day, *digits = map(int, re.findall(r"\d+", match[0]))
        month = notation.month_named(match[0]) or next(iter(digits), end.day.month)
        with suppress(ValueError):
            return date(end.day.year - (month > end.day.month), month, day)
    return None


def _between_readings(document: Document) -> Iterator[Days]:
    past, present = [], []
    for mention in document.dates:
        labels = [mention.beside, mention.column, mention.row]
        label = next((label for label in labels if PAST.search(label) or PRESENT.search(label)), "")
        is_of_reading = re.search(r"\b(read\w*|rdg|mr|as on)\b", " ".join(labels))
        if _NOT_A_READING.search(label or mention.beside):
            continue
        if PAST.search(label) and (is_of_reading or not re.search(r"\bbill", label)):
            past.append(mention)
        elif label or is_of_reading:
            present.append(mention)
    if not past and len({mention.day for mention in present}) == 2:  # "Reading on 1 May", "Reading on 1 June"
        first = min(mention.day or date.max for mention in present)
        past = [mention for mention in present if mention.day == first]
    for start in past:
        later = [end for end in present if end.day and start.day and end.day > start.day]
        end = min(later, key=lambda end: (not start.is_level_with(end), start.distance_to(end)), default=None)
        if end and start.day and end.day:
            yield Days(start.day, end.day, start, end)


def _whole(found: list[Days], others: list[Days]) -> Days | None:
    """The one period that holds the rest, or that they make up, as at a change of meter."""
    spans = sorted({(days.first, days.last) for days in found})
    start, end = (
        min(found, key=lambda d: (d.first, not d.is_sure)),
        max(found, key=lambda d: (d.last, d.is_sure)),
    )
    is_unbroken = all(0 <= (later[0] - earlier[1]).days <= 1 for earlier, later in pairwise(spans))
    is_one_month = (end.last - start.first).days <= 35
    if len(spans) > 1 and not (is_one_month and (is_unbroken or (start.first, end.last) in spans)):
        return None
    whole = Days(start.first, end.last, start.start, end.end)
    repeats = [days for days in others if (days.first, days.last) == (whole.first, whole.last)]
    is_calendar_month = whole.first.day == 1 and whole.last == end_of_month(whole.first)
    is_borne_out = len(repeats) > 1 or (is_calendar_month and (whole.start.is_sure or whole.end.is_sure))
    return whole if whole.is_sure or is_borne_out else None


def _without_shared_day(days: Days, document: Document, *, are_readings: bool) -> Days:
    """A day on which one bill ends and the next begins goes to the later, unless it ends its month."""
    first, last = days.first, days.last
    counted = {m.number for m in document.numbers if re.search(r"\bdays$", m.beside) or m.after[:4] == "days"}
    if (last - first).days + 1 in counted and not are_readings:
        return days
    if first == end_of_month(first) and last == end_of_month(last):
        first += _DAY
    elif last != end_of_month(last) and (are_readings or first.day == last.day):
        last -= _DAY
    else:
        return days
    working = _(
        "The bill runs from {start} to {end}. Two bills cannot share a day, so it is counted from "
        "{first} to {last}."
    ).format(
        start=written_out(days.first),
        end=written_out(days.last),
        first=written_out(first),
        last=written_out(last),
    )
    return Days(first, last, days.start, days.end, working)


def _month(document: Document) -> Days | None:
    named = [
        mention
        for mention in document.months
        for label in labels_of(mention)
        if re.search(r"\b(month|period|for|during)( of| month)?$", label)
        and not _OTHER_DAYS.search(" ".join(label.split()[-5:]))
        and not HISTORY.search(mention.title)
        and sum(mention.is_level_with(m) or mention.is_in_column_of(m) for m in document.months) < 3
    ]
    if len({mention.day for mention in named}) != 1 or not (
        month := next((m for m in named if m.is_sure), None)
    ):
        return None
    assert month.day
    last = end_of_month(month.day)
    # Some utilities name a bill after the month in which they read the meter or send it.
    if any(mention.day and month.day < mention.day < last for mention in document.dates):
        return None
    if any(re.search(r"\bperiod( from)?$", mention.beside) for mention in document.dates):
        return None  # it has days, which could not be read
    if any(other.cell is month.cell and other.day != month.day for other in document.months):
        return None
    working = _('The bill names no days, only "{month}", so that whole month is taken.').format(
        month=month.text
    )
    return Days(month.day, last, month, month, working)
