"""Whether the quantities of one project together take more of a meter than it measured."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from fractions import Fraction

from calc.checks import Check, Severity
from calc.decimals import show
from calc.meter_serials import serial_key
from calc.metered_units import ELECTRICITY, kind_of
from calc.parsing.periods import Period, runs
from phrases import _, joined

COUNTED_TWICE = Check("counted_twice", Severity.BLOCKING)
METER_IN_TWO_PLACES = Check("meter_in_two_places", Severity.BLOCKING)
SHARES_EXCEED_METER = Check("shares_exceed_meter", Severity.BLOCKING)
CODES = {check.code for check in (COUNTED_TWICE, METER_IN_TWO_PLACES, SHARES_EXCEED_METER)}

WHOLE = Fraction(1)
# Of a pooled meter, on days with no reading to say how much. It leaves room for any other such share.
SOME = Fraction(1, 10**12)
Taken = tuple[Period, Fraction]


@dataclass(frozen=True, eq=False)
class MeterUse:
    """One meter, behind one series of readings."""

    serial: str
    name: str  # of the series, for messages
    total: str  # identifies the quantity that the series is, or is added to or subtracted from
    in_service: Period
    taken: Sequence[Taken]
    is_high_side: bool
    is_export: bool
    is_subtracted: bool
    unit: str = ELECTRICITY


def shares_taken(in_service: Period, readings: Sequence[Taken], *, fills_gaps: bool) -> list[Taken]:
    """A meter's days in a case, with the share that counts. It is 0 for a low-side reading of 0."""
    taken = [(days, share) for read, share in readings if (days := read.within(in_service))]
    if fills_gaps:
        covered = {day for days, __ in taken for day in days}
        unknown = SOME if any(0 < share < 1 for __, share in readings) else WHOLE
        taken += [(gap, unknown) for gap in runs(day for day in in_service if day not in covered)]
    return [(days, share) for days, share in taken if share]


class SharingFault(Enum):
    EARNS_TWICE = auto()
    TWICE_IN_ONE_TOTAL = auto()
    IN_TWO_PLACES = auto()


# The uses to which a rule gives one value share one whole; None exempts a use. The gravest come first.
# So a meter may be subtracted from one total and added to another, and may read both export and import.
_RULES: tuple[tuple[SharingFault, Callable[[MeterUse], Hashable]], ...] = (
    (SharingFault.EARNS_TWICE, lambda use: None if use.is_high_side else use.is_subtracted),
    (SharingFault.TWICE_IN_ONE_TOTAL, lambda use: use.total),
    (SharingFault.IN_TWO_PLACES, lambda use: None if use.is_export else use.is_subtracted),
)


@dataclass(frozen=True)
class Excess:
    fault: SharingFault
    uses: list[MeterUse]
    first_day: date
    most: Fraction

    @property
    def may_be_right(self) -> bool:
        """As where the same consumption is both baseline and project, because only its supply changed."""
        return self.fault is SharingFault.IN_TWO_PLACES

    @property
    def check(self) -> Check:
        if self.may_be_right:
            return METER_IN_TWO_PLACES
        is_pool = self.fault is SharingFault.EARNS_TWICE and all(use.is_export for use in self.uses)
        return SHARES_EXCEED_METER if is_pool else COUNTED_TWICE

    def words(self, show_day: Callable[[date], str] = str) -> str:
        names = joined(_(" and "), [use.name for use in self.uses])
        about = {"names": names, "serial": self.uses[0].serial, "day": show_day(self.first_day)}
        if self.fault is SharingFault.TWICE_IN_ONE_TOTAL:
            found = _("Meter {serial} is in one total twice from {day}, as {names}.")
        elif any(SOME < share < 1 for use in self.uses for __, share in use.taken):
            found = _(
                "{names} together take up to {most}% of meter {serial}, from {day}. Shares cannot add up "
                "to more than the meter."
            )
        elif self.may_be_right:
            found = _("Meter {serial} is recorded for {names}, on the same days from {day}.")
        elif self.uses[0].unit == ELECTRICITY:
            found = _(
                "Meter {serial} is recorded for {names}, on the same days from {day}. Its electricity can "
                "earn credits only once."
            )
        else:
            found = _(
                "Meter {serial} is recorded for {names}, on the same days from {day}. What it measures can "
                "earn credits only once."
            )
        advice = _(
            "Correct the serial number or the days in service. If these are different meters with one "
            "number, put the maker's name before it, on the meter and on its certificates."
        )
        return joined(" ", [found.format(**about, most=show(self.most * 100, 1)), advice])


def _excess(fault: SharingFault, uses: Sequence[MeterUse]) -> Excess | None:
    changes: dict[int, Fraction] = defaultdict(Fraction)
    for use in uses:
        for days, share in use.taken:
            changes[days.start.toordinal()] += share
            changes[days.end.toordinal() + 1] -= share
    level, over = Fraction(0), {}
    for day in sorted(changes):
        if (level := level + changes[day]) > 1:
            over[date.fromordinal(day)] = level
    involved = [use for use in uses if any(day in days for days, __ in use.taken for day in over)]
    return Excess(fault, involved, min(over), max(over.values())) if over else None


def _of_one_meter(uses: Sequence[MeterUse]) -> Iterator[Excess]:
    for fault, rule in _RULES:
        sharing: dict[Hashable, list[MeterUse]] = defaultdict(list)
        for use in uses:
            sharing[rule(use)].append(use)
        for value, together in sharing.items():
            if value is not None and len(together) > 1 and (excess := _excess(fault, together)):
                yield excess


def by_meter(uses: Iterable[MeterUse]) -> list[list[MeterUse]]:
    """One instrument may give several kinds of quantity, such as steam in tonnes and its heat in GJ."""
    found: dict[tuple[str, str], list[MeterUse]] = defaultdict(list)
    for use in uses:
        found[serial_key(use.serial), kind_of(use.unit)].append(use)
    return [together for (serial, __), together in found.items() if serial]


def excesses(uses: Iterable[MeterUse]) -> list[Excess]:
    """The gravest for each meter."""
    return [excess for together in by_meter(uses) if (excess := next(_of_one_meter(together), None))]
