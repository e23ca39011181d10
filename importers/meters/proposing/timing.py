"""Which columns say when a row was metered."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from importers.meters import vocabulary
from importers.meters.cells import CellContent
from importers.meters.clocks import MINUTE, UNIX_TIME, block_in, clock_in, split_stamp
from importers.meters.dates import YEARS, days_in, financial_year_in, month_named, names_days
from importers.meters.grid import Array, Grid, coded, filled
from importers.meters.mapping import DayForm, TimeForm, When
from importers.meters.notes import choices, question, quoted
from importers.meters.options import DATE_ORDERS, NO_TIME, Options
from importers.meters.proposing.columns import named
from importers.meters.proposing.header import Header, Heading
from importers.meters.reading.times import SHORT_MONTH, STAMPED, halves, placed, written
from importers.text import words
from phrases import _

_FIRST_BLOCKS = {str(number) for number in range(1, 25)}
_DAY_COUNT = re.compile(r"[3-6]\d{4}[.,]\d+")
_SHARE_OF_DAY = re.compile(r"0[.,]\d+")
_HOURS = vocabulary.Words("hours|hrs")
_MANY_TIMES = 20
_MOSTLY = 0.95  # a stamp at midnight may bear the day after its row's date

Clocks = tuple[TimeForm, tuple[Heading, ...]]


def find_when(grid: Grid, header: Header, options: Options) -> When:
    """The file's own dates, or else the form "given", which `options.date` may still have to fill."""
    headings, sources = header.headings, date_sources(header.headings)
    if options.date_column:
        when = _source_named(named(options.date_column, headings, "date_column"), sources)
    else:
        when = _only_source(grid, header, sources) if sources else When("given", date=options.date)
    form, times = _clocks(grid, when, headings, options.time_column)
    when = replace(when, time_form=form, times=tuple(each.column for each in times))
    return replace(when, carried_by=_carriers(grid, header, when))


def check_dated(when: When | None, header: Header) -> None:
    if not when:
        return
    has_machines = any(vocabulary.IDENTITY.are_all_of(each.name) for each in header.headings)
    if when.day_form == "given" and when.time_form == "none" and not has_machines:
        raise question(_("No column holds dates or times. Add one, with dates such as 2025-04-01."), None)
    if when.day_form == "given" and not when.date:
        raise question(_("No column holds dates. If the file is for one day, give that date."), "date")
    if when.date and when.date.year not in YEARS:
        raise question(_("{date} is too far off to be the file's date.").format(date=when.date), "date")


def has_times(headings: list[Heading]) -> bool:
    return bool(date_sources(headings) or _clock_columns(headings, ())[1])


def name_of(when: When) -> str:
    """The column by which an option names these dates."""
    return when.days[1 if when.day_form in ("parts", "financial_year") else 0].name


def _most(heading: Heading, test: Callable[[str], object]) -> bool:
    samples = heading.samples[:25] + heading.samples[25:][-25:]
    return 2 * sum(bool(test(cell)) for cell in samples) > len(samples)


def _form(heading: Heading, *, is_named: bool = False) -> DayForm | None:
    """45748 and 04.2025 are dates only under a heading that says so, or in a column that a person names."""
    label = heading.label
    if _holds_financial_years(heading):
        return None
    if heading.holds in (CellContent.DATE, CellContent.STAMP):
        return "date" if heading.holds is CellContent.DATE else "stamp"
    if (is_named or vocabulary.MONTH.are_all_of(label)) and _most(heading, SHORT_MONTH.fullmatch):
        return "short_month"
    if heading.holds is not CellContent.NUMBER or (_names_energy(heading) and not is_named):
        return None
    if (is_named or not label or vocabulary.UNIX.are_in(label)) and _most(heading, UNIX_TIME.fullmatch):
        return "unix"
    if (is_named or vocabulary.WHEN.are_in(label)) and _most(heading, _DAY_COUNT.fullmatch):
        return "day_count"
    is_named = is_named or vocabulary.DATE.are_in(label) or vocabulary.MONTH.are_in(label)
    return "date" if is_named and _most(heading, names_days) else None


def _names_energy(heading: Heading) -> bool:
    """Under "Day generation", 45748 is no date. Under "Generation date" it is."""
    label = heading.label
    is_date = "date" in words(label) or words(label).endswith(("month", "period", "time", "from", "to"))
    return heading.sought.has_unit(label) or (vocabulary.FLOW.are_in(label) and not is_date)


def _holds_financial_years(heading: Heading) -> bool:
    return vocabulary.FINANCIAL_YEAR.are_in(heading.name) and _most(heading, financial_year_in)


def _counts(heading: Heading, names: vocabulary.Words, numbers: range) -> bool:
    is_named = names.are_in(heading.name) and not _names_energy(heading)
    return is_named and _most(heading, lambda cell: cell.isdecimal() and int(cell) in numbers)


def date_sources(headings: list[Heading]) -> list[When]:
    """Every way in which the file dates its rows. From and To come first."""
    forms = {each: form for each in headings if (form := _form(each))}
    if not forms:
        counted = (each for each in headings if not _names_energy(each) and _most(each, UNIX_TIME.fullmatch))
        forms = {
            each: "unix"
            for each in counted
            if not vocabulary.NUMBERED.are_in(each.name) and len(set(each.samples)) > 1
        }
    sources = [When(form, (each.column,)) for each, form in forms.items()]
    if ends := _from_and_to([each for each in forms if forms[each] in ("date", "stamp")]):
        form = "stamp" if "stamp" in (forms[ends[0]], forms[ends[1]]) else "range"
        sources.insert(0, When(form, (ends[0].column, ends[1].column)))
    rest = [each for each in headings if each not in forms]
    years = [each for each in rest if _counts(each, vocabulary.YEAR, YEARS) or _holds_financial_years(each)]
    day = next(
        (e for e in rest if vocabulary.DAY.are_all_of(e.name) and _counts(e, vocabulary.DAY, range(32))), None
    )
    for month in headings:
        if day and forms.get(month) == "date" and vocabulary.MONTH.are_in(month.name):
            sources[sources.index(When("date", (month.column,)))] = When(
                "day_of_month", (month.column, day.column)
            )
        if month in forms or not (
            _most(month, month_named) or _counts(month, vocabulary.MONTH, range(1, 13))
        ):
            continue
        beside = min(years or forms, key=lambda each: abs(each.index - month.index), default=None)
        if beside in forms and beside and _most(month, month_named):
            sources.append(When("month_by_date", (month.column, beside.column)))
        elif beside and beside in years:
            form = "financial_year" if _holds_financial_years(beside) else "parts"
            sources.append(When(form, tuple(each.column for each in (beside, month, day) if each)))
    return sources


def _from_and_to(headings: list[Heading]) -> tuple[Heading, Heading] | None:
    starts = [heading for heading in headings if vocabulary.FROM.are_in(heading.label)]
    ends = [heading for heading in headings if vocabulary.TO.are_in(heading.label) and heading not in starts]
    return (starts[0], ends[0]) if starts and ends else None


def _source_named(heading: Heading, sources: list[When]) -> When:
    own = [each for each in sources if name_of(each) == heading.name]
    if found := own or [each for each in sources if heading.column in each.days]:
        return found[0]
    if form := _form(heading, is_named=True):
        return When(form, (heading.column,))
    message = _('"{column}" holds no dates, nor months with a year beside them. Choose another column.')
    raise question(
        message.format(column=heading.name), "date_column", choices("date_column", map(name_of, sources))
    )


def _only_source(grid: Grid, header: Header, sources: list[When]) -> When:
    """The most detailed, if every other agrees with it or is plainly not when the row was metered."""
    if len(sources) == 1 or (sources[0].day_form in ("range", "stamp") and len(sources[0].days) == 2):
        return sources[0]
    metered = [each for each in sources if not vocabulary.PAPERWORK_DATE.are_in(name_of(each))] or sources
    days = {each: _days_both_ways(grid, header.rows, each) for each in metered}
    counts = {each: int(np.count_nonzero(np.unique(days[each][0][0]))) for each in metered}

    has_clock = _clock_columns(header.headings, ())[0] == "clock"

    def detail(source: When) -> tuple[bool, int, bool, bool]:
        first, last = days[source][0]
        return (
            source.day_form != "month_by_date",
            counts[source],
            (first < last).any(),
            (source.day_form in STAMPED) != has_clock,
        )

    def is_aside(source: When) -> bool:
        """As the date of the report is, or one that few rows have."""
        is_constant = counts[source] == 1 < counts[best] and not vocabulary.DATE.are_all_of(name_of(source))
        return is_constant or bool(
            2 * np.count_nonzero(days[source][0][0]) < np.count_nonzero(days[best][0][0])
        )

    def agrees(source: When) -> bool:
        least = _MOSTLY if best.day_form in STAMPED or source.day_form in STAMPED else 1
        return any(max(_within(a, b), _within(b, a)) >= least for a, b in product(days[source], days[best]))

    best = max(metered, key=detail)
    if all(each == best or agrees(each) or is_aside(each) for each in metered):
        return best
    names = list(dict.fromkeys(map(name_of, metered)))
    message = _(
        "{names} all hold dates, and they differ. Choose the one that says when each row was metered. If "
        'two of them are a first and a last day, head them "From" and "To".'
    )
    raise question(message.format(names=quoted(names)), "date_column", choices("date_column", names))


def _days_both_ways(grid: Grid, body: int, source: When) -> list[Array]:
    """Each row's first and last day, or 0, under either order. The order that fits best comes first."""
    texts, found = written(grid, source).days, []
    for order in DATE_ORDERS:
        spans = [days_in(text, order) for text in texts.texts]
        table = np.array([[day.toordinal() for day in days] if days else [0, 0] for days in spans], np.int32)
        found.append(table[texts.codes[body:]].T)
    return sorted(found, key=lambda each: -np.count_nonzero(each))


def _within(inner: Array, outer: Array) -> float:
    both = (inner[0] > 0) & (outer[0] > 0)
    return float(((outer[0] <= inner[0]) & (inner[1] <= outer[1]))[both].mean()) if both.any() else 0


def _clocks(grid: Grid, when: When, headings: list[Heading], name: str | None) -> Clocks:
    """The columns that place a row within its day."""
    dates = tuple(headings[each.at] for each in when.days)
    others = [each for each in headings if each not in dates and not each.sought.has_unit(each.label)]
    if name and name.casefold() == NO_TIME:
        return "none", ()
    found = _clock_columns(others, dates)
    is_stamped = when.day_form in STAMPED
    if name:
        heading = named(name, headings, "time_column")
        if heading in found[1][:1]:
            return found
        return ("stamp", dates) if is_stamped and heading in dates else _clock_named(heading)
    if is_stamped and (len(dates) == 2 or not found[1] or _has_own_times(grid, when)):
        return "stamp", dates
    if when.day_form == "range" and not _mostly_equal(*(each.samples for each in dates)):
        return "none", ()  # the hour at which a bill's meter was read
    return found


def _has_own_times(grid: Grid, when: When) -> bool:
    """Spreadsheets add 00:00 to plain dates, and then the real time may be in a column of its own."""
    times = halves(grid, when.days[0].at, when.day_form)[1].texts
    return len({clock_in(text) for text in times[:50]} - {None, clock_in("00:00")}) > 1


def _mostly_equal(first: list[str], second: list[str]) -> bool:
    return 2 * sum(a == b for a, b in zip(first, second, strict=False)) > len(first)


def form_of_times(heading: Heading) -> TimeForm | None:
    if heading.holds is CellContent.TIME:
        return "clock"
    if _most(heading, _SHARE_OF_DAY.fullmatch) and any(len(cell) > 6 for cell in heading.samples):
        return "share_of_day"
    if all(map(block_in, heading.samples[:100])) and heading.samples:
        return "block"
    return "clock" if _most(heading, clock_in) else "block" if _most(heading, block_in) else None


def _clock_named(heading: Heading) -> Clocks:
    if form := form_of_times(heading):
        return form, (heading,)
    message = _('"{column}" holds no times of day or block numbers. Choose another column, or none.')
    raise question(message.format(column=heading.name), "time_column", choices("time_column", [NO_TIME]))


def _clock_columns(headings: list[Heading], dates: tuple[Heading, ...]) -> Clocks:
    """Beside daily totals, a time is more often the hours run or the hour of peak demand."""
    repeats = all(len({split_stamp(cell)[0] for cell in each.samples}) < len(each.samples) for each in dates)
    headings = [each for each in headings if not vocabulary.DURATION.are_in(each.name)]
    plain = [each for each in headings if vocabulary.CLOCK.are_all_of(each.label)]
    timed = [
        each
        for each in headings
        if each.holds is CellContent.TIME
        and (_is_regular(each) or (each in plain and not (repeats and _HOURS.are_all_of(each.name))))
    ]
    blocks = [each for each in headings if _names_blocks(each.name) and _most(each, block_in)]
    blocks += [e for e in plain if repeats and _FIRST_BLOCKS.issubset(e.samples) and _most(e, block_in)]
    blocks.sort(key=lambda each: len(set(each.samples)) < 48)  # a day's blocks say more than its hours
    minute = next(
        (each for each in headings if _counts(each, vocabulary.MINUTE, range(60)) and each in plain), None
    )
    if not timed and blocks and minute and vocabulary.HOUR.are_all_of(blocks[0].name):
        return "hour_and_minute", (blocks[0], minute)
    if not timed and blocks:
        return "block", (blocks[0],)
    plain = [
        each for each in plain if vocabulary.TIME.are_in(each.name) or vocabulary.BLOCK.are_all_of(each.name)
    ]
    if not timed and (shares := [each for each in plain if form_of_times(each) == "share_of_day"]):
        return "share_of_day", (shares[0],)
    # 00.15 and 0015 are times only under a heading that says so, and with several rows to a date.
    timed = timed or [each for each in plain if repeats and _most(each, clock_in) and _is_regular(each)]
    if ends := _from_and_to(timed):
        return "clock", ends
    timed.sort(key=lambda each: (not _holds_ranges(each), each not in plain))
    return ("clock", (timed[0],)) if timed else ("none", ())


def _holds_ranges(heading: Heading) -> bool:
    return _most(heading, lambda cell: (clock := clock_in(cell)) and clock.length)


def _is_regular(heading: Heading) -> bool:
    starts = sorted({clock.start for clock in map(clock_in, heading.samples[:200]) if clock})
    gaps = Counter(later - earlier for earlier, later in pairwise(starts))
    step, count = max(gaps.items(), key=lambda each: each[1], default=(0, 0))
    # Hours run may lie a minute apart by chance, but not for long.
    return _holds_ranges(heading) or (3 * count > 2 * gaps.total() and (step > MINUTE or count > _MANY_TIMES))


def _names_blocks(name: str) -> bool:
    return vocabulary.BLOCK.are_all_of(name) or vocabulary.HOUR.are_all_of(name)


def _carriers(grid: Grid, header: Header, when: When) -> tuple[int, ...]:
    """A date is often written once, in a cell merged down its times or its machines."""
    if when.day_form == "given" or when.time_form == "stamp":
        return ()
    if when.times:
        return (when.times[0].at,)
    gaps = written(grid, when).days.each(lambda text: not text.strip())[header.rows :]
    dated = int(np.count_nonzero(placed(grid, when)[header.rows :]))
    labels = (each for each in header.headings if each.holds is CellContent.TEXT or _is_label(each))
    return tuple(
        each.index
        for each in labels
        if gaps.any()
        and np.count_nonzero(gaps & filled(grid, each.index)[header.rows :]) >= max(2, dated)
        and len(coded(grid, each.index).texts) > 2
    )


def _is_label(heading: Heading) -> bool:
    return vocabulary.IDENTITY.are_all_of(heading.name) or vocabulary.SHIFT.are_all_of(heading.name)
