"""How long a file's rows last, and whether their times mark the start or the end."""

from dataclasses import replace

import numpy as np

from importers.doubts import keeping
from importers.errors import FileRefused, Problem, answer
from importers.meters import vocabulary
from importers.meters.clocks import DAY, HOUR, MINUTE
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Cadence, Mapping
from importers.meters.notes import Warnings, choices, question
from importers.meters.options import END, REGISTER, START, Options
from importers.meters.reading.series import Series, firsts_of, gaps_of, months_of, snapped
from importers.meters.reading.times import day_at, times_of, written
from phrases import _

# Readings taken once a day wander by some hours.
_ROUGHLY_DAILY = 18 * HOUR
_MOSTLY = 0.9
_SLACK = 90  # seconds
_LIKE_A_YEAR = 20
_SOME_DAYS = range(5, 28)
_GAPS_IN_A_RUN, _GAPS_IN_A_SHORT_FILES_RUN, _SHORT_FILE = 6, 3, 50


def find_cadence(
    grid: Grid, every: list[Series], mapping: Mapping, options: Options, notes: Warnings
) -> Cadence:
    is_stated = all(series.lengths.all() for series in every)
    step = min(int(series.lengths.min(initial=DAY)) for series in every) if is_stated else _usual_step(every)
    if options.step_minutes and not is_stated:
        step = options.step_minutes * MINUTE
    if not 0 < step < DAY:
        return _of_days(grid, every, mapping, options, notes)
    if is_stated:
        return Cadence(step)
    cadence, is_early = _with_slack(every, Cadence(step))
    is_end = is_early or _mark_ends(grid, every, mapping, cadence)
    cadence = replace(cadence, stamps=options.stamps or (END if is_end else START))
    if cadence.stamps == END and mapping.kind != REGISTER:
        notes.add(_("Each time is taken as the end of its interval, so midnight closes the day before."))
    if mapping.kind != REGISTER and not options.step_minutes:
        return _with_changes(grid, every, mapping, cadence, notes)
    return cadence


def _gaps(starts: Array) -> Array:
    """To the minute, since a logger's clock slips by some seconds."""
    gaps = gaps_of(starts)
    return np.where(gaps > 45, (gaps + MINUTE // 2) // MINUTE * MINUTE, gaps)


def _usual_step(every: list[Series]) -> int:
    counts = np.bincount(np.concatenate([_gaps(series.starts) for series in every]), minlength=2)
    counts[0] = 0
    short = counts[:_ROUGHLY_DAILY]
    return int(short.argmax()) if short.any() and 2 * short.sum() >= counts.sum() else DAY


def _with_slack(every: list[Series], cadence: Cadence) -> tuple[Cadence, bool]:
    """Also whether the times are each the last second or minute of an interval."""
    step = cadence.step
    counts = np.sum([np.bincount(series.starts % step, minlength=step) for series in every], axis=0)
    slack = min(step // 4, max(_SLACK, step // 30))
    for phase in (0, round(int(counts.argmax()) / MINUTE) * MINUTE % step):
        near = np.roll(counts, slack - phase)[: 2 * slack + 1]
        if near[slack] < near.sum() >= _MOSTLY * counts.sum():
            loose = replace(cadence, slack=slack, phase=phase)
            if all(len(firsts_of(snapped(e.starts, loose))) == len(firsts_of(e.starts)) for e in every):
                return loose, not phase and max(counts[-1], counts[-MINUTE:][0]) >= _MOSTLY * counts.sum()
    return cadence, False


def _mark_ends(grid: Grid, every: list[Series], mapping: Mapping, cadence: Cadence) -> bool:
    name, times = mapping.when.times[0].name, written(grid, mapping.when).times
    if vocabulary.FROM.are_in(name) or vocabulary.TO.are_in(name):
        return not vocabulary.FROM.are_in(name)
    if mapping.measure.opening or (
        times and any(text.strip()[:3] in ("24:", "24.", "240") for text in times.texts)
    ):
        return True
    edges = np.concatenate([snapped(series.starts[[0, -1]], cadence) for series in every])
    return bool(edges.min() % DAY == cadence.step and edges.max() % DAY == 0)


def _with_changes(
    grid: Grid, every: list[Series], mapping: Mapping, cadence: Cadence, notes: Warnings
) -> Cadence:
    """Energy adds up however long its rows last. Power does not, so then a change is asked about."""
    series = max(every, key=lambda each: len(each.starts))
    series = series.only(np.append(True, np.diff(series.starts) > 0))
    gaps = _gaps(snapped(series.starts, cadence))
    runs = firsts_of(gaps)
    least = _GAPS_IN_A_RUN if len(gaps) > _SHORT_FILE else _GAPS_IN_A_SHORT_FILES_RUN
    runs = runs[(np.diff(runs, append=len(gaps)) >= least) & (gaps[runs] <= DAY)]
    runs, column, is_power = (
        runs[firsts_of(gaps[runs])],
        mapping.measure.column.name,
        mapping.measure.unit.is_power,
    )
    uneven = np.flatnonzero((gaps % cadence.step != 0) & (gaps < 4 * cadence.step))
    if len(runs) > 1:
        row, steps = grid.number(series.places[runs[1]]), gaps[runs].tolist()
        said = _("The step between times changes at row {row}, from {first:g} to {later:g} minutes.")
        said = said.format(row=row, first=steps[0] / MINUTE, later=steps[1] / MINUTE)
        changes = tuple(zip(snapped(series.starts[runs[1:]], cadence).tolist(), steps[1:], strict=True))
        if not is_power:
            notes.add(said)
            return cadence
        cadence = replace(cadence, step=min(steps), later_steps=((0, steps[0]), *changes))
    elif len(uneven) and is_power:
        row = grid.number(series.places[uneven[0] + 1])
        said = _("The times are uneven at row {row}, so the file does not show how long each row lasts.")
        said = said.format(row=row)
    else:
        return cadence
    minutes = max(1, cadence.step // MINUTE)
    fixed = answer("step_minutes", minutes, _("No row lasts over {minutes} minutes").format(minutes=minutes))
    way_out = _(
        "If each value holds until the next time, keep row {row}. If rows are missing, give the step."
    )
    problem = Problem(said, row, column).answered_by(
        keeping(row, _("Each value holds until the next time")), fixed
    )
    notes.doubts.ask(problem, way_out)
    notes.doubts.refuse_if_any()
    return cadence


def _of_days(grid: Grid, every: list[Series], mapping: Mapping, options: Options, notes: Warnings) -> Cadence:
    """One row a day belongs to its date, whatever the hour."""
    starts, lengths = (
        np.concatenate([getattr(each, part) for each in every]) for part in ("starts", "lengths")
    )
    is_reading = mapping.kind == REGISTER and not mapping.measure.opening
    stamps, slack, seconds = options.stamps or START, 0, starts % DAY
    if (seconds >= DAY - _SLACK).any() and (seconds <= _SLACK).any():
        starts = snapped(starts, Cadence(slack=(slack := _SLACK)))
    if not is_reading and not options.stamps:
        _check_shift(grid, every, mapping)
    days = starts - np.where((stamps == END and not is_reading) & (lengths <= DAY), 12 * HOUR, 0)
    days -= days % DAY
    is_monthly = bool(len(days) and (lengths <= DAY).all() and _are_months(grid, every, days, mapping, notes))
    if is_reading and mapping.when.time_form == "none":
        at_ends = is_monthly or ((lengths > DAY) | (days + DAY == months_of(days)[1])).all()
        stamps = options.stamps or (END if at_ends else START)
        said = _("The readings have no time, so each is taken as read at the {moment} of its date.")
        notes.add(said.format(moment=_("end") if stamps == END else _("start")))
    # If that is the file's habit, then the last bill too ends on the first day of the one to come.
    ends, bills = days + lengths, days[lengths > DAY]
    ends_early = np.isin((ends - DAY)[lengths > DAY], bills).any() and not np.isin(ends, days).any()
    cadence = Cadence(stamps=stamps, slack=slack, is_monthly=is_monthly, ends_early=bool(ends_early))
    if mapping.kind == REGISTER or is_monthly or (lengths > DAY).any():
        return cadence
    _check_months_among_days(grid, every, notes)
    return cadence if options.intensive else _with_days(np.unique(days) // DAY, mapping, cadence, options)


def _with_days(days: Array, mapping: Mapping, cadence: Cadence, options: Options) -> Cadence:
    """Dates a week or so apart may each stand for one day, or for all the days between."""
    gaps = np.diff(days)
    least = int(gaps.min()) if len(gaps) else 1
    is_regular = 3 * np.count_nonzero(4 * gaps <= 5 * least) >= max(6, 2 * len(gaps))
    if not options.step_minutes and least in _SOME_DAYS and is_regular:
        message = _(
            "The dates are about {days} days apart. Give the minutes that each row is for, which are 1,440 "
            "for a day. If the rows differ in length, give their dates in From and To columns."
        )
        label = _("Each row is for {days} days").format(days=least)
        whole = [] if (gaps % least).any() else [answer("step_minutes", least * DAY // MINUTE, label)]
        one = answer("step_minutes", DAY // MINUTE, _("Each row is for one day"))
        raise question(message.format(days=least), "step_minutes", [*whole, one])
    count = (options.step_minutes or 0) * MINUTE // DAY
    if count < 2:
        return cadence
    name = mapping.when.days[0].name if mapping.when.days else ""
    headed = START if vocabulary.FROM.are_in(name) else END if vocabulary.TO.are_in(name) else None
    if not (stamps := options.stamps or headed):
        message = _("Say whether each date is the start or the end of its row's {days} days.")
        raise question(message.format(days=count), "stamps", choices("stamps", (START, END)))
    return replace(cadence, days=count, stamps=stamps)


def _check_shift(grid: Grid, every: list[Series], mapping: Mapping) -> None:
    """A day's figure stamped 23:59 UTC is on the next date in India, and may be for either."""
    if mapping.when.time_form != "stamp" or mapping.calendar.bills:
        return
    series, dates = every[0], times_of(grid, replace(mapping.when, time_form="none"), mapping.calendar).starts
    is_moved = (series.starts // DAY != dates[series.places] // DAY) & (
        (series.starts + _SLACK) % DAY > 2 * _SLACK
    )
    if is_moved.any():
        fault = _(
            "is on another date in Indian time. Say whether it marks the start or the end of its row's day."
        )
        problem = grid.problem(series.places[is_moved.argmax()], mapping.when.days[0], fault)
        raise FileRefused(problem.answered_by(*choices("stamps", (START, END))))


def _check_months_among_days(grid: Grid, every: list[Series], notes: Warnings) -> None:
    series = max(every, key=lambda each: len(each.starts))
    if not len(series.starts):
        return
    days = series.starts - series.starts % DAY
    firsts, ends = months_of(days)
    is_month = np.append((days[:-1] == firsts[:-1]) & (days[1:] == ends[:-1]), False)
    is_month[1:] |= (days[1:] + DAY == ends[1:]) & (days[:-1] + DAY == firsts[1:])
    if is_month.any() and np.count_nonzero(np.diff(days) == DAY) >= _GAPS_IN_A_SHORT_FILES_RUN:
        row = grid.number(series.places[is_month.argmax()])
        message = _(
            "The step changes: from row {row} there is a row for each month, and elsewhere one for each day."
        )
        way_out = _("Put the months in a file of their own. If each row is for one day only, keep row {row}.")
        notes.doubts.ask(Problem(message.format(row=row), row), way_out)


def _are_months(grid: Grid, every: list[Series], days: Array, mapping: Mapping, notes: Warnings) -> bool:
    """Energy against the first of one month after another, or the last, is that of the months."""
    name = mapping.when.days[0].name if mapping.when.day_form in ("date", "stamp") else ""
    days = np.unique(days)
    firsts, ends = months_of(days)
    if vocabulary.MONTH.are_in(name) and (days == firsts).all():
        return True
    if mapping.kind == REGISTER or not np.isin(ends, firsts).any():
        return False
    for which, edges in ((_("first"), firsts), (_("last"), ends - DAY)):
        if (days == edges).all():
            said = _("Every date is the {name} of a month, so each row is taken as that whole month.")
            notes.add(said.format(name=which))
            return True
    like_years = ((days - firsts) // DAY + 1 >= _LIKE_A_YEAR).all() and len(np.unique(firsts)) == len(firsts)
    if like_years and vocabulary.MONTH.are_all_of(name):
        fault = _("is a day, which a spreadsheet may have made of {first:%b-%d}. Spell out the year.")
        fault = fault.format(first=day_at(every[0].starts[0] // DAY))
        raise FileRefused(grid.problem(every[0].places[0], mapping.when.days[0], fault))
    return False


def check_power(every: list[Series], mapping: Mapping, options: Options, notes: Warnings) -> None:
    """Power becomes energy, and a rate an amount, only over a known time."""
    unit, column, cadence = mapping.measure.unit, mapping.measure.column.name, mapping.cadence
    facts = {
        "column": column,
        "unit": unit.name,
        "power": _("power") if unit.name[-1] == "W" else _("a rate"),
    }
    if cadence.within_days:
        first, last = min(each.starts[0] for each in every), max(each.starts[-1] for each in every)
        count = int(last % DAY // cadence.step + 1)
        is_unsure = mapping.when.time_form == "block" and first // DAY == last // DAY and count in (24, 48)
        if is_unsure and count * cadence.step < DAY and not options.step_minutes:
            message = _(
                '"{column}" is {power}, in {unit}, and the file does not show how long each block lasts. '
                "Give the minutes in each."
            )
            minutes = choices("step_minutes", ("15", str(DAY // MINUTE // count)))
            raise question(message.format(**facts), "step_minutes", minutes, column)
        return
    # Tonnes a day, in a row for each day, are simply that day's tonnes.
    if unit.name.endswith("/day") and not cadence.is_monthly and all((e.lengths <= DAY).all() for e in every):
        return
    chosen = options.sought.unit_named(options.unit or "")
    if not (chosen and chosen.equals(unit)):
        message = _(
            '"{column}" is {power}, in {unit}, with one row for a day or more. If it is the average '
            "over that time and not a peak, confirm {unit} as its unit."
        )
        raise question(message.format(**facts), "unit", choices("unit", [unit.name]), column)
    said = _("Each value is taken as the average {unit} over 24 hours of every day that it covers.")
    notes.add(said.format(unit=unit.name))
