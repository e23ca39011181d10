"""The rows that are read, as one series for each machine, in order of time and with no blanks or repeats."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from importers.errors import MOST_PROBLEMS, FileRefused, Problem, Problems, skipping
from importers.meters.clocks import DAY, HOUR, MINUTE, time_of_day
from importers.meters.dates import Days
from importers.meters.grid import Array, Coded, Grid, coded, combined, once
from importers.meters.mapping import Cadence, Column, Mapping, Selection
from importers.meters.notes import Warnings
from importers.meters.options import END, INTERVAL, REGISTER
from importers.meters.reading.figures import fault_at, figures
from importers.meters.reading.times import Times, day_at, written
from importers.text import excerpt, tidy
from phrases import _

MOST_SERIES = 5000
BLANK = _("Blank, so missing and not counted as 0")
_EPOCH = np.datetime64("0000-12-31")


@dataclass(frozen=True)
class Series:
    """Parallel arrays. A register's readings are instants, with no length."""

    name: str
    places: Array
    starts: Array
    lengths: Array

    def only(self, chosen: Array) -> "Series":
        if chosen.dtype == bool and chosen.all():
            return self
        return Series(self.name, self.places[chosen], self.starts[chosen], self.lengths[chosen])


@once
def labels_of(grid: Grid, at: int) -> Coded:
    """Each spelt as it first is, whatever its letter case later. A blank is the label above it."""
    spellings: dict[str, str] = {}
    labels = combined([coded(grid, at)], lambda cell: spellings.setdefault(tidy(cell).casefold(), tidy(cell)))
    return labels.filled_down(labels.each(lambda label: not label))


def chosen_rows(grid: Grid, body: int, selection: Selection) -> Array:
    rows = ~grid.among(selection.left_out)
    rows[:body] = False
    for column in dict(selection.where):
        wanted = {value.casefold() for each, value in selection.where if each == column}
        labels = labels_of(grid, column.at)
        rows &= np.array([label.casefold() in wanted for label in labels.texts])[labels.codes]
    return rows


def in_order(grid: Grid, rows: Array, times: Times) -> Series:
    """With the times as they are written, and with blanks and repeats."""
    places = np.flatnonzero(rows).astype(np.int32)
    starts = times.starts[places]
    if (starts[1:] < starts[:-1]).any():
        # One key for the time and the place sorts several times as fast as a stable sort by time.
        starts -= starts.min()
        starts *= grid.height
        starts += places
        starts.sort()
        np.remainder(starts, grid.height, out=places, casting="unsafe")
        del starts
        starts = times.starts[places]
    return Series("", places, starts, times.lengths[places])


def by_machine(grid: Grid, whole: Series, selection: Selection) -> list[Series]:
    parts, places = [whole], whole.places
    if selection.labels:
        names = combined(
            [labels_of(grid, each.at) for each in selection.labels], lambda *each: " ".join(each)
        )
        parts = [replace(part, name=names.texts[code]) for code, part in _split(whole, names.codes[places])]
    if selection.by_turn:
        parts = [each for part in parts for each in _by_turn(part)]
    return parts or [whole]


def _split(series: Series, codes: Array) -> Iterator[tuple[int, Series]]:
    order = np.argsort(codes, kind="stable")
    edges = [*firsts_of(codes[order]), len(order)]
    if len(edges) > MOST_SERIES:
        message = _("The file has rows for more than {most:,} machines or sites. Choose fewer.")
        raise FileRefused(Problem(message.format(most=MOST_SERIES), option="where"))
    return ((int(codes[order[start]]), series.only(order[start:end])) for start, end in pairwise(edges))


def _by_turn(series: Series) -> Iterator[Series]:
    turns = np.arange(len(series.starts)) - np.searchsorted(series.starts, series.starts)
    for turn, part in _split(series, turns):
        yield replace(
            part, name=_("{name} machine {number}").format(name=series.name, number=turn + 1).strip()
        )


def firsts_of(keys: Array) -> Array:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.concatenate([np.ones(min(1, len(keys)), bool), keys[1:] != keys[:-1]]))


def gaps_of(starts: Array) -> Array:
    """From each time to the next. Any over two days are alike."""
    gaps = np.diff(starts)
    return np.minimum(gaps, 2 * DAY, out=gaps).astype(np.int32)


def months_of(starts: Array) -> tuple[Array, Array]:
    """The start and the end of the month that each lies in."""
    months = (_EPOCH + starts // DAY).astype("datetime64[M]")
    first, last = ((each.astype("datetime64[D]") - _EPOCH).astype(np.int64) for each in (months, months + 1))
    return first * DAY, last * DAY


def snapped(starts: Array, cadence: Cadence) -> Array:
    if not cadence.slack:
        return starts
    step = np.gcd.reduce([cadence.step, *(step for __, step in cadence.later_steps)])
    off = (starts - cadence.phase + step // 2) % step - step // 2
    return np.where(abs(off) <= cadence.slack, starts - off, starts)


def _intervals(grid: Grid, series: Series, mapping: Mapping) -> Series:
    cadence, starts, lengths = mapping.cadence, snapped(series.starts, mapping.cadence), series.lengths
    if cadence.within_days and not lengths.all():
        steps: Array | np.int32 = np.int32(cadence.step)
        if cadence.later_steps:
            instants, later = zip(*cadence.later_steps, strict=True)
            side = np.searchsorted(instants, starts, "left" if cadence.stamps == END else "right")
            steps = np.array([cadence.step, *later])[side]
        # A row lasts until the next, unless that is so far off that rows are missing.
        gaps = gaps_of(starts)
        gaps = np.insert(gaps, 0 if cadence.stamps == END else len(gaps), 0)
        gaps = np.where((gaps > 0) & (2 * gaps < 3 * steps), gaps, steps)
        starts = starts - gaps * (lengths == 0) if cadence.stamps == END else starts
        lengths = np.where(lengths, lengths, gaps)
    elif not cadence.within_days:
        if times := written(grid, mapping.when).times:
            starts = starts - times.each(lambda text: text.strip().startswith("24"))[series.places]
        if cadence.stamps == END:
            starts = starts - ((cadence.days - 1) * DAY or np.where(lengths <= DAY, 12 * HOUR, 0))
        starts, lengths = starts - starts % DAY, np.maximum(lengths, cadence.days * DAY)
        if cadence.is_monthly:
            starts, ends = months_of(starts)
            lengths = ends - starts
    return replace(series, starts=starts, lengths=lengths)


def _instants(series: Series, mapping: Mapping) -> Series:
    """A register is read at an instant. Against a block or a range of times, that is its end."""
    cadence, starts = mapping.cadence, snapped(series.starts, mapping.cadence)
    if cadence.is_monthly:
        starts = months_of(starts)[cadence.stamps == END]
    elif mapping.when.time_form != "none":
        starts = starts + series.lengths if series.lengths.any() else starts
        if cadence.step > MINUTE and mapping.kind == REGISTER:
            starts = np.where(starts % DAY >= DAY - MINUTE, starts - starts % DAY + DAY, starts)
    elif cadence.stamps == END:
        starts = starts + series.lengths
    return replace(series, starts=starts, lengths=np.broadcast_to(np.int32(0), starts.shape))


def are_instants(mapping: Mapping) -> bool:
    if mapping.kind == REGISTER:
        return not mapping.measure.opening
    return mapping.kind != INTERVAL and mapping.cadence.within_days


def sifted(grid: Grid, every: list[Series], mapping: Mapping, notes: Warnings) -> list[Series]:
    measure, problems = mapping.measure, Problems()
    skipped = grid.among(mapping.selection.skipped)
    usable = ~skipped
    for column in filter(None, (measure.column, measure.opening)):
        found = figures(grid, column.at, measure)
        places = np.concatenate([each.places[~found.present[each.places]] for each in every])
        places = np.sort(places)
        places = places[usable[places]]
        for place in places[found.faulty[places]][:MOST_PROBLEMS]:
            problems.add(fault_at(grid, place, column, measure).answered_by(skipping(grid.number(place))))
        notes.rows(BLANK, np.unique(grid.numbers(places)))
        usable &= found.present
    notes.rows(_("Skipped, as you asked"), np.unique(grid.numbers(np.flatnonzero(skipped))))
    result = []
    # A machine whose every row is skipped is no part of the sum.
    for series in [each for each in every if not skipped[each.places].all()] or every:
        for place in series.places[series.lengths < 0][:MOST_PROBLEMS]:
            problems.add(grid.problem(place, mapping.when.days[-1], _("is not after its start. Correct it.")))
        timed = _instants(series, mapping) if are_instants(mapping) else _intervals(grid, series, mapping)
        timed = _without_repeats(grid, timed.only(usable[timed.places]), mapping, problems, notes)
        result.append(timed if are_instants(mapping) else _apart(grid, timed, mapping, problems, notes))
    problems.refuse_if_any()
    return result


def _without_repeats(
    grid: Grid, series: Series, mapping: Mapping, problems: Problems, notes: Warnings
) -> Series:
    measure, places = mapping.measure, series.places
    repeats = np.flatnonzero(series.starts[1:] == series.starts[:-1]) + 1
    if measure.serial and len(repeats):
        # The old meter's last reading and the new one's first may bear the same time.
        meters = labels_of(grid, measure.serial.at).codes[places]
        handovers = repeats[meters[repeats] != meters[repeats - 1]] if are_instants(mapping) else repeats[:0]
        repeats, places = np.setdiff1d(repeats, handovers), places.copy()
        for at in handovers[(handovers > 1) & (meters[handovers] == meters[handovers - 2])]:
            places[at - 1], places[at] = places[at], places[at - 1]
        series = replace(series, places=places)
    if not len(repeats):
        return series
    is_same = series.lengths[repeats] == series.lengths[repeats - 1]
    for column in filter(None, (measure.column, measure.opening, measure.factor, measure.weight)):
        wholes = figures(grid, column.at, measure).wholes
        is_same &= wholes[places[repeats]] == wholes[places[repeats - 1]]
    for at in repeats[~is_same][:MOST_PROBLEMS]:
        problems.add(_conflict(grid, series, at, measure.column, mapping.cadence))
    for at in repeats:
        first, second = sorted(grid.numbers(places[at - 1 : at + 1]).tolist())
        example = _("row {second} (as row {first})").format(second=second, first=first)
        notes.count(_("Repeated, and counted once"), example)
    return series.only(np.delete(np.arange(len(places)), repeats))


def days_at(series: Series, at: int) -> Days:
    start, length = series.starts[at], series.lengths[at]
    return Days(day_at(start // DAY), day_at(start // DAY + max(0, length // DAY - 1)))


def _conflict(grid: Grid, series: Series, at: int, column: Column, cadence: Cadence) -> Problem:
    places = sorted(series.places[at - 1 : at + 1])
    (first, earlier), (second, later) = ((grid.number(p), excerpt(grid.cell(p, column.at))) for p in places)
    time = f" {time_of_day(series.starts[at] % DAY)}" if cadence.within_days else ""
    message = _(
        'Rows {first} and {second} are both for {when} and conflict: "{column}" is {earlier} in '
        "row {first} and {later} in row {second}. Skip the wrong one."
    ).format(
        first=first,
        second=second,
        when=f"{days_at(series, at)}{time}",
        column=column.name,
        earlier=earlier,
        later=later,
    )
    return Problem(message, second, column.name, later).answered_by(skipping(first), skipping(second))


def _apart(grid: Grid, series: Series, mapping: Mapping, problems: Problems, notes: Warnings) -> Series:
    """Gives a day that ends one bill and begins the next to the later one. Other overlaps are refused."""
    starts, lengths = series.starts, series.lengths
    if len(starts) and lengths.max() > DAY:
        ends, is_bill = starts + lengths, lengths > DAY
        shares = np.append((ends[:-1] - DAY == starts[1:]) & is_bill[:-1] & is_bill[1:], False)
        if mapping.cadence.ends_early:
            shares |= is_bill & (ends != months_of(ends - 1)[1])
        if shares.any():
            said = _(
                "Where one row ends on the day that the next begins, that day is counted with the later row."
            )
            notes.add(said)
        series = replace(series, lengths=lengths - shares * DAY)
    for at in np.flatnonzero(np.diff(starts) < series.lengths[:-1])[:MOST_PROBLEMS]:
        first, second = sorted(grid.numbers(series.places[at : at + 2]).tolist())
        if mapping.cadence.within_days:
            message = _("The times of rows {first} and {second} overlap, on {earlier}. Correct or skip one.")
        else:
            message = _("Rows {first} and {second} overlap: {earlier}, and {later}. Correct or skip one.")
        earlier, later = days_at(series, at), days_at(series, at + 1)
        message = message.format(first=first, second=second, earlier=earlier, later=later)
        problems.add(Problem(message, second).answered_by(skipping(first), skipping(second)))
    return series
