"""What a file's dates and times mean: the order of day and month, the zone, and the length of a block."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np

from importers.errors import FileRefused, Problem, Problems, answer
from importers.meters import vocabulary
from importers.meters.clocks import (
    DAY,
    INDIAN_OFFSET,
    MINUTE,
    MOST_BLOCKS,
    block_in,
    clock_in,
    zone_name,
    zone_named,
)
from importers.meters.dates import ONE_DAY, Days
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Calendar, When
from importers.meters.notes import Warnings, choices, question
from importers.meters.options import DATE_ORDERS, Options
from importers.meters.proposing.header import Header
from importers.meters.reading.shapes import line_at
from importers.meters.reading.times import ISO_DATE, days_of, halves, placed, times_of, written
from importers.text import excerpt, tidy
from phrases import _

BLOCKS_A_DAY = 96
_ORDER_IN_HEADING = {"dmy": re.compile(r"dd\W?mm", re.I), "mdy": re.compile(r"mm\W?dd\W?yy", re.I)}
_ORDER_IN_WORDS = {"dmy": _("day"), "mdy": _("month")}
_ORDERS = (
    answer("date_order", "dmy", _("The day comes first")),
    answer("date_order", "mdy", _("The month comes first")),
)
_SHORT_YEAR = re.compile(r"\s*(\d\d\W\w+|[^\W\d]+)\W\d\d\b\W*")
_ONLY_DIGITS = re.compile(r"(?<![\d-])\d\d?[-/.]\d\d?[-/.]\d\d")
_ZONE = re.compile(r"(?<![a-z])(?:(?:utc|gmt)(?: ?[-+] ?\d\d?(?::?\d\d)?)?|ist)(?![a-z])", re.IGNORECASE)
_UTC = re.compile(
    r"(?<=[a-z])(?:UTC|GMT)|(?:UTC|GMT)(?=[A-Z][a-z])"
    r"|(?i:(?:time|date|stamp)(?:utc|gmt)|(?:utc|gmt)(?:time|date)"
    r"|universal (?:coordinated )?time|greenwich|zulu)"
)
_NOTES_TO_READ = 20  # at each end of the readings
_OTHER_ZONE = re.compile(r"\b(?:[CEW]ES?T|BST|[ECMP][SD]T|AE[SD]T|[SJ][GS]T|GST)\b")
_UNSURE_ZONE = _('The times may not be Indian time, as "{title}" says. Give their zone.')
_STATES_ZONE = re.compile(r"time ?zone\W*([\w/+:-]*)", re.IGNORECASE)


class _Dates:
    """Every date that is written, with the first row that has it."""

    def __init__(self, grid: Grid, rows: Array, when: When) -> None:
        self.places = written(grid, when).days.used(rows)
        if when.day_form == "stamp" and len(when.days) == 2:
            self.places |= halves(grid, when.days[1].at, "stamp")[0].used(rows)
        self._grid, self._column = grid, " and ".join(each.name for each in when.days)

    def under(self, calendar: Calendar) -> dict[str, Days]:
        return {text: days for text in self.places if (days := days_of(text, calendar))}

    def problem(self, text: str, fault: str) -> Problem:
        return Problem.in_cell(self._grid.number(self.places[text]), self._column, text, fault)


def find_calendar(
    grid: Grid, rows: Array, header: Header, when: When, is_1904: bool, options: Options, notes: Warnings
) -> Calendar:
    dates = _Dates(grid, rows, when)
    label = header.headings[when.days[0].at].label if when.days else ""
    hinted = next((key for key, hint in _ORDER_IN_HEADING.items() if hint.search(label)), None)
    calendar = Calendar(options.date_order or hinted or _order_shown(dates, label), is_1904=is_1904)
    calendar = replace(calendar, has_order=dates.under(Calendar("dmy")) != dates.under(Calendar("mdy")))
    _check_dates(dates, calendar)
    if when.day_form == "parts":
        _check_new_year(dates, calendar, notes)
    if _is_swapped(dates, calendar, is_order_known=bool(options.date_order or hinted)):
        notes.add(_("The dates whose day and month a spreadsheet had swapped are swapped back."))
        calendar = replace(calendar, is_swapped=True)
    if when.time_form != "none":
        calendar = replace(calendar, zone=_zone(grid, header, when, options))
    if when.time_form == "block":
        calendar = _with_blocks(grid, rows, when, calendar, len(dates.places), options, notes)
    if when.day_form == "stamp" and len(when.days) == 2:
        calendar = _with_bills(grid, rows, when, calendar)
    return calendar


def _order_shown(dates: _Dates, label: str) -> str:
    readings = {order: dates.under(Calendar(order)) for order in DATE_ORDERS}
    for order, found in readings.items() if vocabulary.MONTH.are_in(label) else ():
        # A spreadsheet turns Apr-25 into the first of April.
        if len(found) == len(dates.places) and all(days.last.day == 1 for days in found.values()):
            return order
    day_first, month_first = readings.values()
    for text in day_first if len(day_first) == len(month_first) == len(dates.places) else ():
        if day_first[text] != month_first[text]:
            fault = _(
                "could be {day_first} or {month_first}, and no date in the file settles it. Say "
                "whether the day or the month comes first."
            ).format(day_first=day_first[text], month_first=month_first[text])
            raise FileRefused(dates.problem(text, fault).answered_by(*_ORDERS))
    return max(DATE_ORDERS, key=lambda order: len(readings[order]))


def _check_dates(dates: _Dates, calendar: Calendar) -> None:
    found, problems = dates.under(calendar), Problems()
    fault = _("is not a date if the {part} comes first. Correct it, or the order of dates.")
    for text in dates.places:
        if text not in found:
            problem = dates.problem(text, fault.format(part=_ORDER_IN_WORDS[calendar.order]))
            problems.add(problem.answered_by(*(each for each in _ORDERS if each["value"] != calendar.order)))
    problems.refuse_if_any()
    # 25-04-01, 25-04-02 and so on are not one date in each year, and nor are Apr-01 and Apr-02.
    years, months, days = (
        {getattr(e.first, part) for e in found.values()} for part in ("year", "month", "day")
    )
    if len(years) > max(1, len(months)) and len(days) == 1 and all(map(_SHORT_YEAR.fullmatch, found)):
        fault = _("may not end with its year. Write the years with four digits.")
        raise FileRefused(dates.problem(next(iter(found)), fault))


def _check_new_year(dates: _Dates, calendar: Calendar, notes: Warnings) -> None:
    """A financial year is often written as one number."""
    for (__, earlier), (text, later) in pairwise(dates.under(calendar).items()):
        if (earlier.first.month, later.first.month) == (12, 1) and earlier.first.year == later.first.year:
            way_out = _("Write a financial year as 2025-26. If the year is right, keep row {row}.")
            notes.doubts.ask(dates.problem(text, _("follows December of the same year.")), way_out)


def _is_swapped(dates: _Dates, calendar: Calendar, *, is_order_known: bool) -> bool:
    """A spreadsheet in the other order makes 01/04/2025 a day of January, and leaves 13/04/2025 as text."""
    converted, left = (list(filter(form.search, dates.places)) for form in (ISO_DATE, _ONLY_DIGITS))
    if not converted or not left:
        return False
    found, swapped = dates.under(calendar), dates.under(replace(calendar, is_swapped=True))
    if len(swapped) < len(found) or _spread(swapped) >= _spread(found):
        return False
    if not is_order_known:
        text = next(text for text in converted if swapped[text] != found[text])
        fault = _(
            'may have been {day} until a spreadsheet swapped its day and month, as "{other}" is still '
            "text. Say which came first when the dates were written, and they will be swapped back."
        ).format(day=swapped[text], other=tidy(left[0]))
        raise FileRefused(dates.problem(text, fault).answered_by(*_ORDERS))
    return True


def _spread(found: dict[str, Days]) -> timedelta:
    """The days with no reading between the first and the last, and those covered twice."""
    spans = sorted(set(found.values()))
    return sum((abs(later.first - earlier.last - ONE_DAY) for earlier, later in pairwise(spans)), timedelta())


def _zone_in(text: str) -> str:
    named = _ZONE.search(_UTC.sub(" UTC ", text).replace("UTC  ", "UTC "))
    return named[0] if named else ""


def _zone(grid: Grid, header: Header, when: When, options: Options) -> int:
    if options.zone:
        return zone_named(options.zone) or 0
    for column in when.columns[::-1]:
        if (zone := zone_named(_zone_in(header.headings[column.at].label))) is not None:
            return zone
    times = written(grid, when).times
    if times and all(clock.zone is not None for clock in map(clock_in, times.texts[-9:]) if clock):
        return INDIAN_OFFSET
    if foreign := next(
        filter(_OTHER_ZONE.search, (header.headings[each.at].label for each in when.columns)), ""
    ):
        raise question(_UNSURE_ZONE.format(title=excerpt(foreign)), "zone", choices("zone", ["IST"]))
    beside = [f"{each.label}: {cell}" for each in header.headings for cell in each.samples[:1]]
    beside = [
        text for text in beside if _STATES_ZONE.match(text) or _ZONE.fullmatch(text.rpartition(": ")[2])
    ]
    others = (
        np.flatnonzero(~placed(grid, when)[header.rows :] & (grid.widths[header.rows :] > 0))
    ) + header.rows
    notes = (line_at(grid, place) for place in np.union1d(others[:_NOTES_TO_READ], others[-_NOTES_TO_READ:]))
    for text in [*header.titles, *beside, *notes]:
        stated = _STATES_ZONE.search(text)
        is_foreign = "time" in text.casefold() and _OTHER_ZONE.search(text)
        zone = zone_named(_zone_in(text) or (stated[1] if stated else "" if is_foreign else "ist"))
        if stated and zone is not None:
            return zone
        if zone != INDIAN_OFFSET:
            raise question(
                _UNSURE_ZONE.format(title=excerpt(text)),
                "zone",
                choices("zone", [zone_name(zone or 0), "IST"]),
            )
    return INDIAN_OFFSET


def _with_blocks(
    grid: Grid, rows: Array, when: When, calendar: Calendar, days: int, options: Options, notes: Warnings
) -> Calendar:
    name, times = when.times[0].name, written(grid, when).times
    assert times
    numbers = [clock.start for clock in map(block_in, times.used(rows)) if clock] or [1]
    first, block = min(1, *numbers), DAY // BLOCKS_A_DAY
    count = max(numbers) - first + 1
    if options.step_minutes:
        block = options.step_minutes * MINUTE
    elif vocabulary.HOUR.are_all_of(name):
        block = DAY // 24
    elif count in (144, MOST_BLOCKS):
        block = DAY // count
    # On a single day, these could as well be the first of 96 blocks.
    elif count in (24, 48) and days > 1:
        block = DAY // count
        said = _("The blocks run to {count}, so each is taken as {minutes} minutes.")
        notes.add(said.format(count=count, minutes=block // MINUTE))
    if count * block > DAY:
        message = _(
            '"{name}" runs from {lowest} to {highest}, which does not make a day. Correct it, or give the '
            "minutes in each block."
        ).format(name=name, lowest=min(numbers), highest=max(numbers))
        raise FileRefused(Problem(message, column=name, value=str(max(numbers)), option="step_minutes"))
    return replace(calendar, block=block, first_block=first)


def _with_bills(grid: Grid, rows: Array, when: When, calendar: Calendar) -> Calendar:
    """From one date and time to another: intervals if most lie within a day, and otherwise bills."""
    starts, lengths = (each[rows] for each in times_of(grid, when, calendar))
    if 2 * np.count_nonzero((lengths > 0) & (lengths < DAY)) > len(lengths):
        return calendar
    # Unless one row ends at the moment that another begins, 00:00 is only what a spreadsheet adds to a date.
    is_exact = len(starts) == 1 or np.isin((starts + lengths)[lengths > 0], starts).any()
    return replace(calendar, bills="to_midnight" if is_exact else "through")
