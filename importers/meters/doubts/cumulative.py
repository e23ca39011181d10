"""Noticing a running total, which must never be added up."""

from itertools import pairwise
from typing import NoReturn

import numpy as np

from importers.doubts import keeping
from importers.errors import Problem, answer
from importers.meters import vocabulary
from importers.meters.clocks import DAY, HOUR
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Mapping
from importers.meters.notes import Warnings, question
from importers.meters.numerals import POINT, numeral_in
from importers.meters.options import DAILY_REGISTER, INTERVAL, REGISTER
from importers.meters.proposing.header import Heading
from importers.meters.reading.figures import figures
from importers.meters.reading.series import Series, firsts_of, months_of
from phrases import _

# Six values of real consumption come in rising order once in 720 files.
_RISES_BEYOND_CHANCE = 5
_RISES_BEYOND_DOUBT = 20
_LONGEST_MORNING = 8 * HOUR
_FEW, _SMALL = 4, 1000
_ROUND_DIGITS, _STEADY = 3, 1.5
# A register's advance is usually small beside its reading.
_SMALL_RISE, _TINY_RISE = 0.05, 0.01
_KINDS = {
    REGISTER: _("Readings of a cumulative register"),
    DAILY_REGISTER: _("A counter that starts afresh each day"),
    INTERVAL: _("Each row's own amount"),
}
_KEEPS_RISING = _("keeps rising, as a cumulative register does")
_RESTARTS = _("rises through each day and then starts afresh, as a daily counter does")
_TO_DATE = vocabulary.Words("today|daily|day")
_TOTAL = vocabulary.Words("total|yield")


def _is_headed_so(heading: Heading) -> bool:
    return any(
        each.are_in(heading.label) for each in (vocabulary.CUMULATIVE, vocabulary.OPENING, vocabulary.CLOSING)
    )


def check_heading(heading: Heading) -> None:
    if _is_headed_so(heading):
        _ask(heading, _("is headed like a cumulative register"))


def looks_like_register(heading: Heading) -> bool:
    """From the heading and the first values alone."""
    numerals = filter(None, map(numeral_in, heading.samples[:100]))
    values = np.array([float(value) for each in numerals if (value := each.value(heading.mark or POINT))])
    return _is_headed_so(heading) or (
        len(values) > 1 and values.min() > 0 and _climbs(values, heading) is True
    )


def check_kind(
    grid: Grid, every: list[Series], mapping: Mapping, heading: Heading, notes: Warnings, *, is_given: bool
) -> bool:
    """Of values that are about to be added up. True if they rise, but too few to tell."""
    found, verdicts = figures(grid, heading.index, mapping.measure), []
    for series in every:
        # A logger that loses its meter writes 0, which says nothing either way.
        wholes = found.wholes[series.places]
        if len(wholes) < 2 or np.count_nonzero(wholes < 0) * 100 > len(wholes):
            continue
        series, values = series.only(wholes > 0), wholes[wholes > 0].astype(float) / 10**found.decimals
        restarts = _starts_afresh(series, values, mapping, heading)
        is_sure = (
            len(values) > _RISES_BEYOND_DOUBT and (values[1:] >= values[:-1]).all() and values[0] < values[-1]
        )
        is_named = (
            _is_headed_so(heading) or vocabulary.READING.are_in(heading.label) or _TOTAL.are_in(heading.label)
        )
        is_lifetime = mapping.kind == DAILY_REGISTER and _climbs(values, heading)
        if is_given and (restarts or (is_sure and is_named) or is_lifetime):
            _contradict(
                grid.number(series.places[0]), heading, restarts and mapping.cadence.within_days, notes
            )
            return False
        if restarts and mapping.cadence.within_days:
            _ask(heading, _RESTARTS, first=DAILY_REGISTER)
        verdicts.append((len(values), restarts or _climbs(values, heading)))
    # Among many machines, a few short series rise by chance.
    sure = [count for count, verdict in verdicts if verdict]
    if not is_given and sure and (2 * len(sure) > len(verdicts) or max(sure) > _RISES_BEYOND_DOUBT):
        _ask(heading, _KEEPS_RISING)
    if is_given or 2 * sum(verdict is not False for __, verdict in verdicts) <= len(verdicts):
        return False
    said = _(
        '"{column}" mostly rises from row to row. Its values were added up, which is wrong if '
        "they are the readings of a cumulative register."
    )
    notes.add(said.format(column=heading.name), of_register=True)
    return True


def check_not_daily(grid: Grid, every: list[Series], mapping: Mapping, heading: Heading) -> None:
    """Of a column that was said to be a cumulative register."""
    series = max(every, key=lambda each: len(each.places))
    values = figures(grid, heading.index, mapping.measure).wholes[series.places]
    falls = np.count_nonzero(values[1:] < values[:-1] // 10)
    days = int(series.starts[-1] // DAY - series.starts[0] // DAY) if len(values) else 0
    if (
        mapping.cadence.within_days
        and falls >= max(2, days)
        and not mapping.new_meters
        and _starts_afresh(series.only(values > 0), values[values > 0].astype(float), mapping, heading)
    ):
        _ask(heading, _RESTARTS, first=DAILY_REGISTER)


def _starts_afresh(series: Series, values: Array, mapping: Mapping, heading: Heading) -> bool:
    """A running total that goes back to nothing each day, as an inverter's does, or each month."""
    keys = series.starts // DAY if mapping.cadence.within_days else months_of(series.starts)[0]
    runs = [np.diff(values[start:end]) for start, end in pairwise([*firsts_of(keys), len(keys)])]
    is_named = mapping.cadence.within_days and _TO_DATE.are_in(heading.label)
    runs = [run for run in runs if np.count_nonzero(run) >= (1 if is_named else 2)]
    # Yesterday's total may stand until dawn.
    rising = [run for run in runs if np.count_nonzero(run < 0) <= (len(run) > _RISES_BEYOND_DOUBT)]
    if sum(map(np.count_nonzero, rising)) < (2 if is_named else _RISES_BEYOND_CHANCE):
        return False
    if len(runs) == 1:
        # One day shows no restart, but a counter starts from little, and rises for longer than the sun.
        is_long = series.starts[values.argmax()] - series.starts[values.argmin()] > _LONGEST_MORNING
        is_counter = is_named or is_long or (values[-3:] == values[-1]).all()
        return bool(mapping.cadence.within_days and is_counter and 2 * values.min() < values.max())
    has_reset = (values[1:] < values[:-1] / (1 if is_named else 2)).any()
    return bool(has_reset and 4 * len(rising) >= 3 * len(runs))


def _climbs(values: Array, heading: Heading) -> bool | None:
    """None where they rise, but may well do so by chance."""
    rises, falls = (np.count_nonzero(compare(values[1:], values[:-1])) for compare in (np.greater, np.less))
    if not rises or (falls > 1 and rises < 10 * falls):
        return False
    if rises >= _RISES_BEYOND_CHANCE and rises >= 10 * falls:
        return True
    shares = 1 - values[:-1] / values[1:]
    is_reading, is_consumed = (
        each.are_in(heading.label) for each in (vocabulary.READING, vocabulary.CONSUMED)
    )
    # A rollover or a new meter makes one deep fall.
    if falls and shares.min() >= -1:
        return False
    shares = shares[shares > 0]
    # A few small whole numbers rise by chance, and a register seldom shows them.
    is_slight = len(values) <= _FEW and values.max() < _SMALL and not (values % 1).any()
    if falls:
        is_slow = rises > 1 and shares.min() < _TINY_RISE
    else:
        is_slow = np.median(shares) < (_SMALL_RISE if rises > 1 else _TINY_RISE)
    is_slow = is_slow and not (is_slight or is_consumed) and 4 * rises >= len(values)
    if is_reading or rises >= _RISES_BEYOND_CHANCE or is_slow:
        return True
    if falls or (rises == 1 and shares[0] >= _SMALL_RISE):
        return False
    # A few bills often rise, but not by like amounts. Round figures were not read off a dial.
    advances = np.diff(values)
    is_round = all(float(f"{value:.{_ROUND_DIGITS}g}") == value for value in values)
    is_steady = len(advances) > 1 and advances.max() <= _STEADY * advances.min()
    return True if is_steady and not is_round and not is_consumed else None


def _answers(first: str) -> list[dict[str, str]]:
    return [answer("kind", kind, _KINDS[kind]) for kind in sorted(_KINDS, key=first.__ne__)]


def _ask(heading: Heading, evidence: str, first: str = REGISTER) -> NoReturn:
    message = _(
        '"{column}" {evidence}. Say whether its values are register readings, a daily counter, or the {what} '
        "of each interval."
    ).format(column=heading.name, evidence=evidence, what=heading.sought.noun)
    raise question(message, "kind", _answers(first), heading.name)


def _contradict(row: int, heading: Heading, is_daily: bool, notes: Warnings) -> None:
    message = _('"{column}" {evidence}. Such a running total must not be added up as intervals.')
    message = message.format(column=heading.name, evidence=_RESTARTS if is_daily else _KEEPS_RISING)
    answers = _answers(DAILY_REGISTER if is_daily else REGISTER)[0], keeping(row, _KINDS[INTERVAL])
    way_out = _("Choose the kind that it is. If each value really is its own interval's, keep row {row}.")
    problem = Problem(message, row, heading.name).answered_by(*answers)
    notes.doubts.ask(problem, way_out, of_register=True, option="kind")
