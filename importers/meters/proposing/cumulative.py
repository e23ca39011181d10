"""Noticing a register where nobody has said what kind of values a column holds."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import chain, groupby, pairwise
from statistics import median

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.exact import EXACT
from importers.meters.header import Heading
from importers.meters.notes import Warnings
from importers.meters.numerals import POINT, mark_shown_by, numeral_in
from importers.meters.series import SpanRows
from phrases import _

VALUES_TO_JUDGE = 20_000
_SAMPLES_TO_JUDGE = 100
# Six values of real consumption come in rising order once in 720 files.
_RISES_BEYOND_CHANCE = 5
_FEW, _SMALL = 4, 1000
_ROUND_DIGITS, _STEADY = 3, Decimal("1.5")
# A register's advance is usually small beside its reading.
_SMALL_RISE, _TINY_RISE = Decimal("0.05"), Decimal("0.01")


def headed_as_register(heading: Heading) -> list[Problem]:
    named = (vocabulary.CUMULATIVE, vocabulary.OPENING, vocabulary.CLOSING)
    if any(names.are_in(heading.label) for names in named):
        return [_question(heading, _("is headed like a cumulative register"))]
    return []


def looks_like_register(heading: Heading) -> bool:
    """From the heading and the first rows alone."""
    mark = mark_shown_by(heading.samples) or POINT
    numerals = filter(None, map(numeral_in, heading.samples[:_SAMPLES_TO_JUDGE]))
    values = [value for numeral in numerals if (value := numeral.value(mark))]
    try:
        if values and min(values) > 0:
            _judge(values, heading, Warnings())
    except FileRefused:
        return True
    return bool(headed_as_register(heading))


def unless_cumulative(stretches: Iterator[SpanRows], heading: Heading, notes: Warnings) -> Iterator[SpanRows]:
    """The same stretches, unless the first of them climb as a register does."""
    seen: list[SpanRows] = []
    values: list[Decimal] = []
    count = 0
    for stretch in stretches:
        stretch = replace(stretch, values=list(stretch.values))
        seen.append(stretch)
        # A logger that loses its meter writes 0, which says nothing either way.
        values += filter(None, stretch.values)
        count += len(stretch.values)
        if count >= VALUES_TO_JUDGE:
            break
    if values and min(values) > 0:
        if _starts_afresh(seen):
            raise FileRefused(_question(heading, _("keeps rising, as a cumulative register does")))
        _judge(values, heading, notes)
    return chain(seen, stretches)


def _starts_afresh(stretches: list[SpanRows]) -> bool:
    """A running total that goes back to nothing each day, as an inverter's does, or each month."""
    within_days = any(len(stretch.values) > 1 for stretch in stretches)
    groups = groupby(stretches, lambda each: each.days.first if within_days else each.days.first.month)
    runs = [[value for stretch in group for value in stretch.values if value] for _, group in groups]
    rising = [run for run in runs if len(set(run)) > _RISES_BEYOND_CHANCE and run == sorted(run)]
    return len(rising) > 1 and 4 * len(rising) >= 3 * sum(
        len(set(run)) > _RISES_BEYOND_CHANCE for run in runs
    )


def _judge(values: list[Decimal], heading: Heading, notes: Warnings) -> None:
    rises = [(later - earlier) / later for earlier, later in pairwise(values) if later > earlier]
    falls = [later / earlier for earlier, later in pairwise(values) if later < earlier]
    if not rises:
        return
    # A rollover or a new meter makes one deep fall. A long series may have a misread as well.
    only_resets = len(falls) <= 1 and all(fall < Decimal("0.5") for fall in falls)
    climbs = only_resets or (len(falls) <= 3 and len(rises) >= 10 * len(falls))
    # A few small whole numbers rise by chance, and a register seldom shows them.
    is_slight = len(values) <= _FEW and all(value < _SMALL and value == int(value) for value in values)
    if (
        climbs
        and (not is_slight or vocabulary.READING.are_in(heading.label))
        and _is_telling(rises, len(values), bool(falls), heading)
    ):
        raise FileRefused(_question(heading, _("keeps rising, as a cumulative register does")))
    if len(rises) >= 10 * len(falls) and (len(rises) > 1 or rises[0] < _SMALL_RISE):
        if len(rises) >= _RISES_BEYOND_CHANCE or _advances_steadily(values, heading):
            raise FileRefused(_question(heading, _("mostly rises, as a cumulative register does")))
        notes.add(
            _(
                '"{column}" mostly rises from row to row. Its values were added up, which is wrong if '
                "they are the readings of a cumulative register."
            ).format(column=heading.name),
            of_register=True,
        )


def _advances_steadily(values: list[Decimal], heading: Heading) -> bool:
    """A few bills often rise, but not by like amounts. Round figures were not read off a dial."""
    advances = [later - earlier for earlier, later in pairwise(values)]
    is_round = all(len(value.normalize(EXACT).as_tuple().digits) <= _ROUND_DIGITS for value in values)
    is_steady = len(advances) > 1 and max(advances) <= _STEADY * min(advances)
    return is_steady and not is_round and not vocabulary.CONSUMED.are_in(heading.label)


def _is_telling(rises: list[Decimal], values: int, any_fall: bool, heading: Heading) -> bool:
    if len(rises) >= _RISES_BEYOND_CHANCE or vocabulary.READING.are_in(heading.label):
        return True
    if vocabulary.CONSUMED.are_in(heading.label) or 4 * len(rises) < values:
        return False
    if any_fall:
        return len(rises) > 1 and min(rises) < _TINY_RISE
    return median(rises) < (_SMALL_RISE if len(rises) > 1 else _TINY_RISE)


def _question(heading: Heading, evidence: str) -> Problem:
    message = _(
        '"{column}" {evidence}. Say whether its values are register readings, or the {what} of each interval.'
    ).format(column=heading.name, evidence=evidence, what=heading.sought.noun)
    return Problem(message, column=heading.name, option="kind")
