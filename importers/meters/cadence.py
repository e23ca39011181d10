"""How long a file's intervals are, and where each of its times or block numbers starts."""

from array import array
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from operator import sub

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.clocks import DAY, HOUR, MINUTE, MOST_BLOCKS, Clock
from importers.meters.dating import Dated
from importers.meters.notes import Warnings
from importers.meters.row_groups import RowGroup
from importers.meters.timing import Timing
from phrases import _

BLOCKS_A_DAY = 96
# Readings taken once a day wander by some hours.
_ROUGHLY_DAILY = 18 * HOUR


@dataclass(frozen=True)
class Cadence:
    """`starts` and `lengths` are in seconds, one for each clock of the scan. A start may leave its day."""

    starts: list[int]
    lengths: list[int]
    step: int = DAY
    regular: bool = True  # every interval's length is known

    @property
    def is_even(self) -> bool:
        """All intervals are alike, and lie end to end within their own date."""
        on_grid = all(0 <= start < DAY and not start % self.step for start in self.starts)
        return self.regular and on_grid and set(self.lengths) == {self.step}

    @property
    def within_days(self) -> bool:
        return self.step < DAY


def interval_cadence(dated: Dated, clocks: list[Clock], timing: Timing, notes: Warnings) -> Cadence:
    if timing.numbered:
        return _of_blocks(dated, clocks, timing, notes)
    if all(clock.length for clock in clocks):
        lengths = [clock.length for clock in clocks]
        return Cadence([clock.start for clock in clocks], lengths, min(lengths))
    starts = [clock.start for clock in clocks]
    gaps = _gaps(dated, starts)
    step = _usual(gaps)
    if step == DAY:
        # One row a day belongs to its date, whatever the hour.
        return Cadence([0] * len(clocks), [DAY] * len(clocks))
    if _mark_ends(dated, clocks, step, timing):
        notes.add(_("Each time is taken as the end of its interval, so midnight closes the day before."))
        starts = [clock.start - (0 if clock.length else step) for clock in clocks]
    lengths = [clock.length or step for clock in clocks]
    return Cadence(starts, lengths, step, regular=not any(gap % step for gap in gaps))


def register_cadence(dated: Dated, clocks: list[Clock], timing: Timing, notes: Warnings) -> Cadence:
    """A register is read at an instant. Against a block or a range, that is its end."""
    if timing.numbered:
        blocks = _of_blocks(dated, clocks, timing, notes)
        clocks = [Clock(start, blocks.step) for start in blocks.starts]
    ends = [clock.start + clock.length for clock in clocks]
    instants = [DAY if DAY - MINUTE <= end <= DAY else end for end in ends]
    step = _usual(_gaps(dated, instants))
    # Where readings are a minute apart, 23:59 is only 23:59.
    return Cadence(instants if step > MINUTE else ends, [0] * len(clocks), step)


def _times(row_groups: list[RowGroup], starts: list[int]) -> list[int]:
    return sorted({starts[place] for row_group in row_groups for place in row_group.clocks})


def _gaps(dated: Dated, starts: list[int]) -> Counter[int]:
    """How often each distance between one time and the next occurs."""

    # Most days have the same times.
    @lru_cache(maxsize=4)
    def of_day(clocks: bytes | None) -> tuple[int, int, Counter[int]]:
        times = sorted(set(starts if clocks is None else map(starts.__getitem__, array("I", clocks))))
        return times[0], times[-1], Counter(map(sub, times[1:], times))

    gaps: Counter[int] = Counter()
    before = None
    for days, row_groups in dated.items():
        clocks = None if row_groups[0].is_full else b"".join(row_group.clocks for row_group in row_groups)
        first, last, within = of_day(clocks)
        midnight = days.first.toordinal() * DAY
        gaps.update(within)
        if before is not None and midnight + first > before:
            gaps[midnight + first - before] += 1
        before = midnight + last
    return gaps


def _usual(gaps: Counter[int]) -> int:
    short = {gap: count for gap, count in gaps.items() if gap < _ROUGHLY_DAILY}
    if not short or 2 * sum(short.values()) < gaps.total():
        return DAY
    step = max(short, key=lambda gap: (short[gap], -gap))
    # A logger's clock slips by a second or two.
    return round(step / MINUTE) * MINUTE if step > MINUTE else step


def _mark_ends(dated: Dated, clocks: list[Clock], step: int, timing: Timing) -> bool:
    name = timing.clock.name if timing.clock else ""
    if vocabulary.FROM.are_in(name) or vocabulary.TO.are_in(name):
        return not vocabulary.FROM.are_in(name)
    starts = [clock.start for clock in clocks]
    first, last = _times(dated[min(dated)], starts), _times(dated[max(dated)], starts)
    if max(starts) == DAY:
        return True
    return first[0] == step and last[-1] == 0


def _of_blocks(dated: Dated, clocks: list[Clock], timing: Timing, notes: Warnings) -> Cadence:
    name = timing.clock.name if timing.clock else ""
    numbers = [clock.start for clock in clocks]
    first = min(1, *numbers)
    count = max(numbers) - first + 1
    per_day, certain = BLOCKS_A_DAY, True
    if vocabulary.HOUR.are_all_of(name):
        per_day = 24
    elif count == MOST_BLOCKS:
        per_day = count
    elif count in (24, 48):
        # On a single day, these could as well be the first of 96 blocks.
        certain = len(dated) > 1
        if certain:
            per_day = count
            notes.add(
                _("The blocks run to {count}, so each is taken as {minutes} minutes.").format(
                    count=count, minutes=DAY // count // MINUTE
                )
            )
    if count > per_day:
        message = _(
            '"{name}" runs from {lowest} to {highest}, which does not make a day. Correct it.'
        ).format(name=name, lowest=min(numbers), highest=max(numbers))
        raise FileRefused(Problem(message, column=name, value=str(max(numbers))))
    step = DAY // per_day
    return Cadence([(number - first) * step for number in numbers], [step] * len(clocks), step, certain)
