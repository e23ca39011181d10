"""Which days of the case each reading covers, and which days none does."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from calc.parsing.fields import Field
from calc.parsing.periods import Period, read_period, runs
from calc.parsing.refusals import UncitedFault, each, refuse_any
from calc.rules.metering.channel import Channel
from phrases import _

_OVERLAP = _(
    "The reading for {given} overlaps the one for {latest}. Correct the dates so that each day is read once."
)


@dataclass(frozen=True)
class ReadingSpan:
    """A reading's days: as they were `given`, and those `inside` the case."""

    field: Field
    given: Period
    inside: Period

    @property
    def is_estimate(self) -> bool:
        return self.field["estimate"].given


class Schedule:
    def __init__(self, channel: Channel) -> None:
        self._channel = channel

    @cached_property
    def items(self) -> list[Field]:
        field = self._channel.field["readings"]
        # One vintage of a longer period may lie wholly inside a gap.
        inside_a_gap = field.given and any(self._channel.field[edge].given for edge in ("gap_from", "gap_to"))
        if (items := field.items()) or inside_a_gap:
            return items
        raise field.refusal(_("Add at least one meter reading."), self._channel.topic)

    def span(self, item: Field) -> ReadingSpan:
        given, case = read_period(item["from"], item["to"]), self._channel.case.period
        if inside := given.within(case):
            return ReadingSpan(item, given, inside)
        raise item.refusal(
            _(
                "The reading for {given} lies outside the period, {case}. Remove it or correct its dates."
            ).format(given=given, case=case),
            self._channel.topic,
        )

    @cached_property
    def spans(self) -> list[ReadingSpan]:
        """In date order."""
        spans = sorted(each(self.items, self.span), key=lambda span: span.given)
        refuse_overlaps(self._channel, [(span.given, span.field) for span in spans])
        return spans

    @cached_property
    def gaps(self) -> list[Period]:
        read = {day for span in self.spans for day in span.inside}
        return runs(day for day in self._channel.case.period if day not in read)


def refuse_overlaps(
    channel: Channel, places: Iterable[tuple[Period, Field]], message: str = _OVERLAP
) -> None:
    def problems() -> Iterator[UncitedFault]:
        latest = None
        for given, field in sorted(places, key=lambda place: place[0]):
            if latest and given.start <= latest.end:
                yield field.problem(message.format(given=given, latest=latest), channel.topic)
            if not latest or given.end > latest.end:
                latest = given

    refuse_any(problems())
