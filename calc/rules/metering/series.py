"""A methodology's metered parameter, of any unit: its total, and its parts for working reading by reading."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from fractions import Fraction

from calc.figures import Figure, derive, total
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.periods import Period
from calc.parsing.refusals import gather, refuse_any
from calc.rules.metering import rulings
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy, mwh_over
from calc.rules.metering.metered import Counted, count_readings
from phrases import _


@dataclass(frozen=True, eq=False)
class _Part:
    """A reading, or with none a gap. `pieces` are how it lies over its days once bills have moved it."""

    days: Period
    figure: Figure
    reading: Field | None
    pieces: Sequence[DatedEnergy]


class Series:
    """`parts` cover the case's days in order, and add up to `total`. An intensive series has no total."""

    def __init__(self, channel: Channel, measure: Measure, counted: Counted) -> None:
        self._channel, self._symbol = channel, measure.symbol
        self._parts = _after_bills(channel, counted)
        self.parts = [(part.days, part.figure) for part in self._parts]
        self.total: Figure | None = None
        if not channel.is_intensive:
            whole = total(part.figure for part in self._parts)
            self.total = derive(
                channel.field.label("total"), measure.symbol, whole, measure.unit, measure.topic
            )

    def _split(self, runs: Sequence[Period], others: Sequence["Series"]) -> list[Figure]:
        """Its figure for each run of days. No run crosses the edge of one of its parts."""
        owners = {day: part for part in self._parts for day in part.days}
        figures = []
        for days in runs:
            part = owners[days.start]
            if part.days == days or (part.reading is None and self._channel.is_intensive):
                figures.append(part.figure)
            elif part.reading is None:
                name = f"part of the gap, {days}"
                figures.append(self._channel.reading_step(name, mwh_over(part.pieces, days)))
            else:
                raise part.reading.refusal(self._other_dates(part.days, days, others), self._channel.topic)
        return figures

    def _other_dates(self, own: Period, run: Period, others: Sequence["Series"]) -> str:
        other, part = next(
            (other, part) for other in others for part in other._parts if part.days.end == run.end
        )
        if part.reading is None:
            found = _("{symbol} has a reading for {own}, but {other} has no reading for {days}.")
        else:
            found = _("{symbol} has a reading for {own}, but {other} has one for {days}.")
        advice = _("The two are worked out together, reading by reading. Give both for the same dates.")
        return found.format(symbol=self._symbol, own=own, other=other._symbol, days=part.days) + " " + advice


def read_series(field: Field, measure: Measure, case: Case, *, is_high_side: bool, intensive: bool) -> Series:
    """The measure's limits hold for each reading of an intensive series, and for any other's total."""
    channel = Channel(
        field.part(measure.name),
        measure.topic,
        case,
        Use.PROJECT if is_high_side else Use.BASELINE,
        unit=measure.unit,
        parameter=measure,
        is_intensive=intensive,
    )
    if intensive:
        _refuse_adding_up(channel)
    counted = count_readings(channel)
    if not intensive:
        _require_usable_amounts(channel, measure, counted)
    return Series(channel, measure, counted)


def paired(series: Sequence[Series]) -> list[tuple[Period, list[Figure]]]:
    """Each run of days, with every series' figure for it.

    A gap is filled by the day, so it is split at the others' dates. A reading never is.
    """
    ends = sorted({days.end for one in series for days, __ in one.parts})
    starts = [series[0].parts[0][0].start, *(end + timedelta(days=1) for end in ends[:-1])]
    runs = list(map(Period, starts, ends))
    columns = [one._split(runs, series) for one in series]
    return [(days, list(figures)) for days, *figures in zip(runs, *columns, strict=True)]


def _refuse_adding_up(channel: Channel) -> None:
    """Ignoring a bill or a share would pass over a limit."""
    field = channel.field
    billed = _("This quantity is never added up, so no bill can be held against it. Remove the bills.")
    shared = _("This quantity is the same for every owner of the meter. Remove the owner's share.")
    shares = (item["share"] for item in field["readings"].well_formed_items())
    gather(
        lambda: refuse_any(
            field[name].problem(billed, channel.topic) for name in ("bills", *BillKind) if field[name].items()
        ),
        lambda: refuse_any(share.problem(shared, channel.topic) for share in shares if share.given),
    )


def _require_usable_amounts(channel: Channel, measure: Measure, counted: Counted) -> None:
    """On the readings alone: a cautious allowance is no slip of the entity's."""
    read = sum((reading.mwh.value for reading in counted.as_read), Fraction(0))
    least, most = measure.limits or (None, None)
    if len(counted.as_read) < len(counted.parts):
        least = None  # the missing days would have added to it
    whole = replace(measure, name=_("total of the readings"), limits=(least, most), may_be_negative=True)
    if objection := whole.objection(read):
        raise channel.field["readings"].refusal(objection, channel.topic)


def _after_bills(channel: Channel, counted: Counted) -> list[_Part]:
    """What a bill adds or takes off is shared among the parts on its days, as each counted."""
    owners = {day: part for part in counted.parts for day in part.days}
    pieces: dict[DatedEnergy, list[DatedEnergy]] = {part: [] for part in counted.parts}
    for piece in sorted(counted.after_bills, key=lambda piece: piece.days):
        for part in dict.fromkeys(owners[day] for day in piece.days):
            shared = piece.days.within(part.days)
            assert shared is not None
            pieces[part].append(piece.cut_to(shared))
    readings = {reading.span.inside: reading.span.field for reading in counted.as_read}
    parts = []
    for part, own in pieces.items():
        figure, after = part.mwh, total(piece.mwh for piece in own)
        assert isinstance(figure, Figure)
        if after is not figure:
            channel.rely_on(rulings.BILL_AMONG_PARTS)
            figure = channel.reading_step(f"counted after the bill, {part.days}", after)
        parts.append(_Part(part.days, figure, readings.get(part.days), own))
    return parts
