"""A register that falls or jumps: a rollover, a new meter or a wrong reading."""

from dataclasses import replace

import numpy as np

from importers.doubts import keeping
from importers.errors import MOST_PROBLEMS, Problem, answer, skipping
from importers.meters.clocks import DAY
from importers.meters.doubts.outliers import ask_about, far_beyond, far_from_steady
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Mapping
from importers.meters.notes import Warnings
from importers.meters.options import REGISTER
from importers.meters.reading.figures import figures
from importers.meters.reading.registers import Advances, advances, counter_days, dial_of, meters_of
from importers.meters.reading.series import Series
from phrases import _

# A rollover can leave only an advance that is a small part of the dial.
_MOST_OF_DIAL = 0.25
# It is beyond doubt only if the register was this near its top, and at no more than this rate.
_NEAR_TOP, _USUAL_RATE = 0.02, 1.25
_AT_TOP, _HIGH_RATE = 0.0001, 20
_MOST_SKIPPED_AT_ONCE = 500
_LEAP_FROM_0, _HIGH_DAY, _HIGH_START = 2, 1.5, 0.8


def _new_meter(row: int, label: str = _("A new meter starts at row {row}")) -> dict[str, str]:
    return answer("new_meter_row", row, label.format(row=row))


def judge_register(grid: Grid, series: Series, mapping: Mapping, remarked: Array, notes: Warnings) -> Mapping:
    """The mapping, with this series's rollovers and new meters. `remarked` has rows that tell of one."""
    found = advances(grid, series, mapping)
    rates = np.subtract(found.after, found.before, out=np.empty(len(found.after)), casting="unsafe")
    # A register ticks in whole steps, so two readings close together show no true rate.
    seconds = np.subtract(found.ends, found.starts, out=np.empty(len(rates), np.float32), casting="unsafe")
    rates /= np.maximum(mapping.cadence.step, seconds, out=seconds)
    del seconds
    rates[found.is_new_meter] = 0
    falls = np.flatnonzero(rates < 0)
    sizes = rates
    if mapping.measure.factor:
        factors = figures(grid, mapping.measure.factor.at, mapping.measure).wholes
        _check_factors(grid, found, factors, mapping, notes)
        sizes = rates * np.maximum(1, factors[found.later]).astype(float)
    is_jump = sizes > far_beyond(sizes, even_of_two=True)
    is_jump |= far_from_steady(sizes, found.starts if mapping.cadence.within_days else None)
    if not mapping.measure.opening:
        # A first 0 may be no reading at all, so the other advances must bear out the one from it.
        is_from_0 = np.logical_and.accumulate(found.before == 0)
        is_jump |= is_from_0 & (sizes > _LEAP_FROM_0 * sizes.max(where=~is_from_0, initial=0))
    jumps = np.flatnonzero(is_jump)
    rates[jumps] = 0
    rollovers, new_meters, explained = set(mapping.rollovers), set(mapping.new_meters), set[int]()
    fastest = rates.max(initial=0)
    for at in falls.tolist():
        row, edges = grid.number(found.later[at]), sorted((found.earlier[at], found.later[at]))
        dropout = [] if mapping.measure.opening else _dropout(found, at)
        if not mapping.measure.opening and ((edges[0] <= remarked) & (remarked <= edges[1])).any():
            new_meters.add(row)
        elif not dropout and _is_surely_rollover(found, at, fastest, mapping.cadence.step):
            rollovers.add(row)
        else:
            # A reading that jumped up falls back, and one that dropped out jumps back.
            is_spike = at - 1 in jumps and found.after[at] >= found.before[at - 1]
            wrong = [at - 1] if is_spike else dropout
            explained |= {at - 1} if is_spike else {each + 1 for each in dropout[-1:]}
            can_roll = not wrong and _rolled(found, at) <= _MOST_OF_DIAL * dial_of(found.before[at])
            if _ask_fall(grid, found, at, wrong, can_roll, mapping, notes):
                (rollovers if can_roll else new_meters).add(row)
                explained.clear()
    for at in [each for each in jumps.tolist() if each not in explained][:MOST_PROBLEMS]:
        _ask_jump(grid, found, at, mapping, notes)
    if mapping.measure.opening:
        _check_openings(grid, found, mapping, remarked, notes)
    return replace(mapping, rollovers=frozenset(rollovers), new_meters=frozenset(new_meters))


def _dropout(found: Advances, at: int) -> list[int]:
    """A logger that loses its meter writes 0, and then carries on from where it was."""
    ahead = found.after[at : at + _MOST_SKIPPED_AT_ONCE]
    others = np.flatnonzero(ahead != ahead[0])
    if len(others) and ahead[others[0]] >= found.before[at]:
        return list(range(at, at + others[0]))
    return list(range(at, at + len(ahead))) if not len(others) and ahead[0] == 0 else []


def _rolled(found: Advances, at: int) -> float:
    """The advance, if the fall was a rollover."""
    before, after = int(found.before[at]), int(found.after[at])
    return dial_of(before) - before + after if after >= 0 else np.inf


def _is_surely_rollover(found: Advances, at: int, fastest: float, step: int) -> bool:
    to_top = 1 - int(found.before[at]) / dial_of(found.before[at])
    rate = _rolled(found, at) / max(step, found.ends[at] - found.starts[at])
    if not fastest:
        return to_top <= 10 * _AT_TOP and _rolled(found, at) <= _NEAR_TOP * dial_of(found.before[at])
    # The nearer to 0 it lands, the more it is like a new meter.
    is_usual = (
        to_top <= _NEAR_TOP * int(found.after[at]) / _rolled(found, at) and rate <= _USUAL_RATE * fastest
    )
    return bool(is_usual or (to_top <= _AT_TOP and rate <= _HIGH_RATE * fastest))


def _ask_fall(
    grid: Grid, found: Advances, at: int, wrong: list[int], can_roll: bool, mapping: Mapping, notes: Warnings
) -> bool:
    measure, row = mapping.measure, grid.number(found.later[at])
    fault = _("is below the reading before it, {before} in row {row}.").format(
        before=grid.cell(found.earlier[at], (measure.opening or measure.column).at).strip(" \x02"),
        row=grid.number(found.earlier[at]),
    )
    skip = skipping(*(grid.number(found.later[each]) for each in wrong or [at]))
    problem = grid.problem(found.later[at], measure.column, fault)
    answers = [skip] if measure.opening else [skip, _new_meter(row)]
    if can_roll:
        way_out = _(
            "If the register rolled over, keep row {row}. If a new meter starts there, say so. If the "
            "reading is wrong, skip its row."
        )
        problem = problem.answered_by(keeping(row, _("The register rolled over")), *answers[::-1])
    elif measure.opening:
        notes.doubts.add(
            replace(problem, message=problem.message + " " + _("Correct it, or skip that row.")).answered_by(
                skip
            )
        )
        return False
    else:
        way_out = _(
            "It is no rollover. If a reading is wrong, skip row {wrong}. If a new meter starts, keep "
            "row {row}."
        )
        way_out, problem = way_out.format(wrong=skip["value"], row="{row}"), problem.answered_by(*answers)
    return notes.doubts.ask(problem, way_out, of_register=True)


def _ask_jump(grid: Grid, found: Advances, at: int, mapping: Mapping, notes: Warnings) -> None:
    before, row = grid.number(found.earlier[at]), grid.number(found.later[at])
    if mapping.measure.opening:
        fault = _("is far further above its opening reading than any other is.")
        ask_about(grid, found.later[at : at + 1], mapping, fault, notes.doubts)
        return
    message = _("The register rises far faster between rows {before} and {row} than anywhere else.")
    is_from_nothing = not found.before[: at + 1].any()
    wrong = (
        grid.numbers(found.earlier[: at + 1][-_MOST_SKIPPED_AT_ONCE:]).tolist() if is_from_nothing else [row]
    )
    answers = (
        skipping(*(wrong if at or is_from_nothing else [before])),
        _new_meter(row),
        keeping(row, _("The rise is real")),
    )
    way_out = _(
        "If a reading is wrong, skip row {wrong}. If a new meter starts at row {row}, say so. If the rise is "
        "real, keep row {row}."
    ).format(wrong=answers[0]["value"], row="{row}")
    problem = Problem(message.format(before=before, row=row), row, mapping.measure.column.name)
    notes.doubts.ask(problem.answered_by(*answers), way_out, of_register=True)


def _check_factors(grid: Grid, found: Advances, factors: Array, mapping: Mapping, notes: Warnings) -> None:
    column, old, new = mapping.measure.factor, factors[found.earlier], factors[found.later]
    assert column
    for at in np.flatnonzero((old != new) & (old != 0) & (new != 0) & ~found.is_new_meter):
        fault = _("is not the factor before it, {old} in row {row}.").format(
            old=grid.cell(found.earlier[at], column.at).strip(" \x02"), row=grid.number(found.earlier[at])
        )
        way_out = _(
            "Correct one of them. If the new factor holds for all that passed between the two readings, "
            "keep row {row}."
        )
        notes.doubts.ask(grid.problem(found.later[at], column, fault), way_out)


def _check_openings(grid: Grid, found: Advances, mapping: Mapping, remarked: Array, notes: Warnings) -> None:
    """A new meter explains any break from the last closing reading. Missing days explain a rise."""
    places, measure, meters = found.later, mapping.measure, meters_of(grid, found.later, mapping)
    assert measure.opening
    for at in np.flatnonzero(found.before[1:] != found.after[:-1]) + 1:
        row = grid.number(places[at])
        is_new = meters[at] != meters[at - 1] != 0 or row in mapping.new_meters
        is_after_gap = found.before[at] > found.after[at - 1] and found.starts[at] > found.ends[at - 1]
        if is_new or is_after_gap or np.isin(places[at - 1 : at + 1], remarked).any():
            notes.rows(_("The opening reading is not the last closing one"), [row], of_register=True)
            continue
        fault = _("is an opening reading, and the last closing one was {closed}, in row {row}.").format(
            closed=grid.cell(places[at - 1], measure.column.at).strip(" \x02"),
            row=grid.number(places[at - 1]),
        )
        way_out = _("Correct one of them. If both are right, as after a change of meter, keep row {row}.")
        notes.doubts.ask(grid.problem(places[at], measure.opening, fault), way_out, of_register=True)


def check_daily_register(grid: Grid, every: list[Series], mapping: Mapping, notes: Warnings) -> None:
    all_peaks, places, far = [], [], []
    for series in every:
        if not (days := list(counter_days(grid, series, mapping))):
            continue
        peaks = np.array([wholes.max() for __, wholes in days], float)
        _check_resets(grid, days, peaks, mapping, notes)
        rates = [(np.diff(wholes) / np.diff(day.starts)).astype(np.float32) for day, wholes in days]
        too_fast = far_beyond(np.concatenate(rates))
        is_far = (peaks > far_beyond(peaks)) | far_from_steady(peaks)
        # A logger that catches up also jumps, but leaves an ordinary day.
        is_high = (peaks > _HIGH_DAY * np.quantile(peaks, 0.5, method="lower")) | (len(days) == 1)
        for at, (day, wholes) in enumerate(days):
            places.append(day.places[wholes.argmax()])
            if not _ask_falls(grid, day, wholes, mapping, notes) and is_high[at]:
                far += day.places[1:][rates[at] > too_fast].tolist()
            far += places[-1:] if is_far[at] else []
        all_peaks += peaks.tolist()
    far += np.array(places, int)[np.array(all_peaks) > far_beyond(np.array(all_peaks))].tolist()
    fault = _("is far beyond what the counter gains at other times.")
    ask_about(grid, np.unique(np.array(far, int)), mapping, fault, notes.doubts)


def _check_resets(
    grid: Grid, days: list[tuple[Series, Array]], peaks: Array, mapping: Mapping, notes: Warnings
) -> None:
    """A day that carries on from the one before would count that one again."""
    lows = np.array([wholes.min(where=wholes > 0, initial=wholes.max()) for __, wholes in days], float)
    is_carried = (lows[1:] >= peaks[:-1]) & (peaks[:-1] > 0)
    if 4 * is_carried.sum() < 3 * len(is_carried):
        # A good day's first reading may pass a poor day's total, but is seldom the very same.
        is_carried &= (lows[1:] == peaks[:-1]) & np.array([wholes[0] > 0 for __, wholes in days[1:]], bool)
    doubted = np.flatnonzero(is_carried) + 1
    if (
        len(days) == 1
        and days[0][0].starts[0] % DAY < DAY / 2
        and peaks[0] > lows[0] > _HIGH_START * peaks[0]
    ):
        doubted = np.array([0])
    if len(doubted):
        place, row = days[doubted[0]][0].places[0], grid.number(days[doubted[0]][0].places[0])
        fault = _("is the first reading of a day on which the counter does not start afresh.")
        answers = answer("kind", REGISTER, _("Readings of a cumulative register")), keeping(row)
        way_out = _(
            "If it is a lifetime total, read it as a register. If it missed a reset, correct that day. If "
            "each day's highest reading is that day's own total, keep row {row}."
        )
        problem = grid.problem(place, mapping.measure.column, fault).answered_by(*answers)
        notes.doubts.ask(problem, way_out, of_register=True, option="kind")


def _ask_falls(grid: Grid, day: Series, wholes: Array, mapping: Mapping, notes: Warnings) -> bool:
    """It may go back to 0 once the day's work is done. True if it has any other fall."""
    wholes = np.trim_zeros(wholes, "b")
    falls = np.flatnonzero(wholes[1:] < wholes[:-1]) + 1
    for at in falls:
        row, before = grid.number(day.places[at]), grid.number(day.places[at - 1])
        if row in mapping.new_meters:
            continue
        fault = _("is below the reading before it, in row {row}, on the same day.").format(row=before)
        answers = (
            keeping(row, _("Count the day's highest reading")),
            _new_meter(row, _("The counter started afresh at row {row}")),
            skipping(row),
            skipping(before),
        )
        way_out = _(
            "If the day's highest reading is its total, keep row {row}. If the counter started afresh, "
            "say that a new meter starts there. If a reading is wrong, skip its row."
        )
        problem = grid.problem(day.places[at], mapping.measure.column, fault).answered_by(*answers)
        notes.doubts.ask(problem, way_out, of_register=True)
    return bool(len(falls))
