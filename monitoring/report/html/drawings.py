"""Charts for paper, in points. Each kind of bar is one path, which renders far faster than many shapes."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from common import formats
from monitoring.metering.charts import HEIGHT

# The plot of a chart of readings, in half of the page's width or all of it; and of one of horizontal bars.
PLOT_LEFT, PLOT_TOP, PLOT_HEIGHT = 36, 6, 62
HALF, WHOLE = 198, 452
BARS_LEFT, BARS_WIDTH, BAR_PITCH = 118, 300, 16
ROUND_TOPS = ("1", "1.2", "1.6", "2", "3", "4", "5", "6", "8", "10")


def _share(per_cent: str) -> float:
    return float(per_cent.rstrip("%")) / 100


def _x(band: Mapping[str, str], plot: int) -> float:
    return PLOT_LEFT + _share(band["x"]) * plot


def _path(
    boxes: Iterable[tuple[Mapping[str, str], float]], plot: int, *, floor: float, fill: float = 1
) -> str:
    """Bands of days, each standing on the floor with its height."""
    parts = []
    for band, height in boxes:
        width = _share(band["width"]) * plot
        left, width = _x(band, plot) + width * (1 - fill) / 2, width * fill
        parts.append(f"M{left:.2f} {floor}h{width:.2f}v{-height:.2f}h{-width:.2f}z")
    return "".join(parts)


def _round_top(highest: Decimal) -> Decimal:
    tops = (Decimal(top).scaleb(highest.adjusted()) for top in ROUND_TOPS)
    return next(top for top in tops if top >= highest) if highest else Decimal(1)


def readings(chart: Mapping[str, Any], plot: int) -> dict[str, Any]:
    """From the page's chart of the same readings."""
    top, floor = _round_top(chart["highest"]), PLOT_TOP + PLOT_HEIGHT
    scale = float(chart["highest"] / top) * PLOT_HEIGHT / HEIGHT
    fill = 0.8 if len(chart["bars"]) <= 31 else 1

    def bars(kind: str) -> str:
        drawn = ((bar, float(bar["height"]) * scale) for bar in chart["bars"] if bar["kind"] == kind)
        return _path(drawn, plot, floor=floor, fill=fill)

    return {
        **{kind: bars(kind) for kind in ("read", "partial", "filled")},
        "plot": plot,
        "width": PLOT_LEFT + plot + 4,
        "gaps": _path(((band, PLOT_HEIGHT) for band in chart["gaps"]), plot, floor=floor),
        "uncalibrated": _path(((band, 2.5) for band in chart["uncalibrated"]), plot, floor=floor + 4),
        "levels": [
            {"y": PLOT_TOP + PLOT_HEIGHT * step // 2, "label": formats.number(top * (2 - step) / 2)}
            for step in range(3)
        ],
        "ticks": [{"x": f"{_x(tick, plot):.1f}", "label": tick["label"]} for tick in chart["axis"].ticks()],
    }


def _bars(bars: Sequence[tuple[str, str, float, float, str]]) -> dict[str, Any]:
    """Each has a label, a kind, its left edge and width as shares of the plot, and its figure."""
    return {
        "height": len(bars) * BAR_PITCH + 2,
        "bars": [
            {
                "label": label,
                "kind": kind,
                "x": f"{BARS_LEFT + left * BARS_WIDTH:.1f}",
                "width": f"{max(width * BARS_WIDTH, 0.4):.1f}",
                "y": index * BAR_PITCH + 3,
                "figure": figure,
            }
            for index, (label, kind, left, width, figure) in enumerate(bars)
        ],
    }


def waterfall(steps: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    def figure(step: Mapping[str, Any]) -> str:
        return formats.number(step["tco2"], 0 if step["kind"] == "credits" else 3)

    return _bars([(s["label"], s["kind"], _share(s["x"]), _share(s["width"]), figure(s)) for s in steps])


def against_estimate(reductions: str, estimate: Decimal | None) -> dict[str, Any] | None:
    if estimate is None:
        return None
    actual = Decimal(reductions)
    low = min(actual, Decimal(0))
    span = max(actual, estimate) - low or Decimal(1)
    return _bars(
        [
            (
                label,
                kind,
                float((min(tonnes, Decimal(0)) - low) / span),
                float(abs(tonnes) / span),
                formats.number(tonnes, places),
            )
            for label, kind, tonnes, places in (
                ("Estimated", "loss", estimate, 0),
                ("Reductions calculated", "credits", actual, 3),
            )
        ]
    )
