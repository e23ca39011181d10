"""Adding up rows that each hold the energy, or the average power, of their own interval."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from importers.errors import FileRefused, Problem, Problems
from importers.meters.amounts import net_and_below
from importers.meters.cadence import Cadence
from importers.meters.clocks import DAY
from importers.meters.exact import EXACT, ZERO
from importers.meters.flows import Flow
from importers.meters.header import Heading
from importers.meters.notes import Warnings
from importers.meters.series import SpanRows
from importers.meters.units import FileUnit
from phrases import _


def check_power(
    unit: FileUnit, cadence: Cadence, heading: Heading, notes: Warnings, *, unit_chosen: bool
) -> None:
    """Power becomes energy, and a rate an amount, only over a known time."""
    column, power = heading.name, _("power") if heading.sought.is_electricity else _("a rate")
    if not cadence.regular:
        message = _(
            '"{column}" is {power}, in {unit}, and the file does not show how long each row lasts. '
            "Give each row a range of times, such as 00:00-00:15."
        ).format(column=column, power=power, unit=unit.name)
        raise FileRefused(Problem(message, column=column))
    if cadence.within_days:
        return
    if not unit_chosen:
        message = _(
            '"{column}" is {power}, in {unit}, with one row for a day or more. If it is the average '
            "over that time and not a peak, confirm {unit} as its unit."
        ).format(column=column, power=power, unit=unit.name)
        raise FileRefused(Problem(message, column=column, option="unit"))
    notes.add(
        _("Each value is taken as the average {unit} over 24 hours of every day that it covers.").format(
            unit=unit.name
        )
    )


def interval_flows(
    stretches: Iterable[SpanRows], cadence: Cadence, unit: FileUnit, problems: Problems
) -> Iterator[Flow]:
    mixed_lengths = len(set(cadence.lengths)) > 1
    may_overlap = mixed_lengths or any(start % cadence.step for start in cadence.starts)
    for stretch in stretches:
        if may_overlap and cadence.regular:
            problems.extend(_overlaps(stretch))
        net, below = net_and_below(stretch.values)
        if unit.is_power:
            days = (stretch.days.last - stretch.days.first).days + 1
            seconds = stretch.lengths if cadence.within_days else [days * DAY]
            if mixed_lengths:
                net, below = net_and_below(list(map(EXACT.multiply, stretch.values, seconds)))
            else:
                net, below = EXACT.multiply(net, seconds[0]), EXACT.multiply(below, seconds[0])
        negative = EXACT.subtract(ZERO, below)
        yield Flow(
            stretch.days,
            EXACT.add(net, negative),
            negative,
            stretch.first_row,
            stretch.last_row,
            fills_its_day(stretch, cadence),
            max(0, -((sum(stretch.lengths) - DAY) // cadence.step)) if cadence.regular else 0,
        )


def _overlaps(stretch: SpanRows) -> Iterator[Problem]:
    for one, other in pairwise(range(len(stretch.rows))):
        if stretch.starts[one] + stretch.lengths[one] > stretch.starts[other]:
            first, second = sorted((stretch.rows[one], stretch.rows[other]))
            message = _(
                "The times of rows {first} and {second} overlap, on {days}. Correct or remove one."
            ).format(first=first, second=second, days=stretch.days)
            yield Problem(message, second)


def fills_its_day(stretch: SpanRows, cadence: Cadence) -> bool:
    if cadence.regular:
        return sum(stretch.lengths) >= DAY
    # With uneven times, a day is whole if no hole in it is as wide as a missing row would leave.
    edges = [stretch.starts[-1] - DAY, *stretch.starts]
    return max(later - earlier for earlier, later in pairwise(edges)) < 1.5 * cadence.step
