"""The geometry of charts over days. Places are per cent of the width, so text keeps its size."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from common import formats
from monitoring.metering.coverage import Coverage, Days
from reference.vintages import edges, gaps, length, months
from snapshots.reading_units import ReadingUnit

HEIGHT = 120
# A bar this narrow, in per cent, needs all of its width to be seen.
NARROW = 0.6
MOST_TICKS = 4


@dataclass(frozen=True)
class Axis:
    start: date
    end: date

    def band(self, first: date, last: date, *, inset: bool = False) -> dict[str, str]:
        """Where those days lie, cut to the axis."""
        whole, first, last = length(self.start, self.end), max(first, self.start), min(last, self.end)
        x, width = 100 * (first - self.start).days / whole, 100 * length(first, last) / whole
        margin = min(width * 0.08, 0.3) if inset and width > NARROW else 0
        return {"x": f"{x + margin:.3f}%", "width": f"{width - 2 * margin:.3f}%"}

    def bands(self, stretches: Sequence[Days]) -> list[dict[str, str]]:
        return [self.band(*days) for days in stretches if days[0] <= self.end and days[1] >= self.start]

    def ticks(self) -> Iterator[dict[str, str]]:
        firsts = [first for first, _ in months(self.start, self.end) if first.day == 1]
        step = -(-len(firsts) // MOST_TICKS) or 1
        for day in firsts[::step] if len(firsts) > 1 else [self.start]:
            # A label too near the end would be cut off.
            if length(day, self.end) * 5 >= length(self.start, self.end):
                label = f"{day:%b %Y}" if len(firsts) > 1 else formats.day(day)
                yield {"x": self.band(day, day)["x"], "label": label}


def _kind(reading: Mapping[str, Any]) -> str:
    return "filled" if reading.get("estimate") else "partial" if reading.get("partial") else "read"


def days_chart(
    readings: Sequence[Mapping[str, Any]],
    axis: Axis,
    unit: ReadingUnit,
    fills: Sequence[str] = (),
    meters: Sequence[Coverage] = (),
) -> dict[str, Any]:
    """A bar's area is its amount, or its height its level. `fills` has what each gap counts as, if known."""

    def level(days: Days, figure: Decimal) -> Decimal:
        return max(figure, Decimal(0)) if unit.is_intensive else figure / length(*days)

    missing = list(gaps(map(edges, readings), axis.start, axis.end))
    parts = [(edges(reading), Decimal(reading["mwh"]), _kind(reading), reading) for reading in readings]
    if len(fills) == len(missing):
        parts += [
            (days, Decimal(m), "filled", {}) for days, m in zip(missing, fills, strict=True) if Decimal(m)
        ]
    highest = max((level(days, mwh) for days, mwh, _, _ in parts), default=Decimal(0))
    bars = []
    for days, mwh, kind, reading in parts:
        # Even a reading of 0 shows, and so differs from no reading.
        height = max(float(level(days, mwh) / highest) * HEIGHT if highest else 0, 1.5)
        title = f"{formats.days(*days)}: {unit.amount(mwh)}"
        shape = {**axis.band(*days, inset=True), "y": f"{HEIGHT - height:.2f}", "height": f"{height:.2f}"}
        bars.append({**shape, "kind": kind, "title": title, "reading": reading})
    return {
        "bars": bars,
        "gaps": axis.bands(missing),
        "uncalibrated": axis.bands([days for m in meters for days in m.uncovered(axis.start, axis.end)]),
        "kinds": {bar["kind"] for bar in bars},
        "highest": highest,
        "unit": unit,
        "axis": axis,
    }


def timeline(meter: Coverage, period: Days, today: date) -> dict[str, Any]:
    """From a little before the period to the end of the meter's cover, or to today."""
    margin = (period[1] - period[0]) / 4
    axis = Axis(period[0] - margin, max(period[1], today, meter.last_day or today) + margin)
    return {
        "axis": axis,
        "period": axis.band(*period),
        "covered": axis.bands([meter.in_service(*days) for days in meter.covered]),
        "uncovered": axis.bands(meter.uncovered(axis.start, today)),
        "tests": axis.bands([(first, first) for first, _ in meter.covered]),
        "today": axis.band(today, today)["x"],
    }
