"""What counts of one series, in a fixed order: readings, calibration, missing data, then bills."""

from collections.abc import Sequence
from dataclasses import dataclass

from calc.figures import Expression, Figure, total
from calc.parsing.periods import Period
from calc.parsing.refusals import Refusal, each, gather
from calc.rules.metering import rulings
from calc.rules.metering.allowance import Allowance
from calc.rules.metering.bills.limits import hold_to_limits, read_limits, scaled_as_read
from calc.rules.metering.bills.records import refuse_bills_against_negatives
from calc.rules.metering.bills.share_out import SharedOut, share_out_bills
from calc.rules.metering.calibration import allow_for_calibration
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy
from calc.rules.metering.estimates import admit_estimate
from calc.rules.metering.gaps import GapFiller, read_gap_method
from calc.rules.metering.history import history_so_far
from calc.rules.metering.meters import read_meters
from calc.rules.metering.readings import CountedReading, read_readings
from calc.rules.metering.schedule import Schedule
from calc.rules.metering.shared_meters import note_meters


@dataclass(frozen=True)
class Counted:
    as_read: Sequence[CountedReading]  # before calibration
    parts: Sequence[DatedEnergy]  # each reading and gap, in date order, before bills limit them
    changes: Sequence[Figure]  # what each bill adds or takes off
    after_bills: Sequence[DatedEnergy]

    @property
    def total(self) -> Expression:
        return total([*(part.mwh for part in self.parts), *self.changes])


def count_readings(channel: Channel) -> Counted:
    refuse_bills_against_negatives(channel)
    try:
        shared = share_out_bills(channel)
    except Refusal as refusal:
        raise refusal.along_with(lambda: _count(channel, SharedOut())) from None
    return _count(channel, shared)


def _count(channel: Channel, shared: SharedOut) -> Counted:
    schedule, allowance = Schedule(channel), Allowance(channel)
    both, gap_method, stated_limits = gather(
        lambda: _calibrated_readings(channel, schedule, shared),
        lambda: read_gap_method(channel, schedule.gaps),
        lambda: read_limits(channel, channel.case.period),
    )
    as_read, readings = both
    filler = GapFiller(channel, gap_method, readings, allowance)

    def count(part: CountedReading | Period) -> Figure:
        if isinstance(part, Period):
            return filler.fill(part)
        if part.span.is_estimate:
            admit_estimate(channel, part.span, allowance)
        return part.mwh

    parts = _in_date_order(readings, schedule.gaps)
    terms = each(parts, count)
    channel.case.meter_histories[channel.field.path] = history_so_far(channel, readings, allowance.last_used)
    counted = [DatedEnergy(_days(part), mwh) for part, mwh in zip(parts, terms, strict=True)]
    unscaled = {reading.span.inside: reading.mwh for reading in as_read}
    uncorrected = [DatedEnergy(part.days, unscaled.get(part.days, part.mwh)) for part in counted]
    limits = [
        scaled_as_read(channel, bill, uncorrected, counted) for bill in (*stated_limits, *shared.limits)
    ]
    if limits:
        channel.rely_on(rulings.BILL_LIMITS)
    return Counted(as_read, counted, *hold_to_limits(channel, counted, limits))


def _calibrated_readings(
    channel: Channel, schedule: Schedule, shared: SharedOut
) -> tuple[list[CountedReading], list[CountedReading]]:
    """As they were read, and as they count."""
    readings, meters = gather(lambda: read_readings(channel, schedule, shared), lambda: read_meters(channel))
    if not channel.is_intensive:  # one instrument often gives both a flow and its composition
        note_meters(channel, readings, meters or ())
    return readings, readings if meters is None else allow_for_calibration(channel, readings, meters)


def _in_date_order(
    readings: Sequence[CountedReading], gaps: Sequence[Period]
) -> list[CountedReading | Period]:
    """Gaps and estimates share one allowance, so they must be taken together."""
    parts: list[CountedReading | Period] = [*readings, *gaps]
    return sorted(parts, key=_days)


def _days(part: CountedReading | Period) -> Period:
    return part if isinstance(part, Period) else part.span.inside
