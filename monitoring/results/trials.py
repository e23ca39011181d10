"""What a run would give with other values. Nothing is stored, and the entity's data is never touched."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, cast

from calc.questions.model import Origin, QuestionKind
from common import formats
from monitoring.models import Run
from monitoring.snapshotting.cases import compute, reductions, with_values
from phrases import _
from snapshots.schema import MeteredValue, Row
from snapshots.values import grid_data, text_of, without_whole_bills

MARGINS = ("operating_margin", "build_margin", "combined_margin")


@dataclass(frozen=True)
class Trial:
    reductions: Fraction | None = None
    credits: int = 0
    faults: tuple[str, ...] = ()


def trial(run: Run, values: Mapping[str, Any]) -> Trial:
    """`values` are by parameter key."""
    try:
        vintages = list(compute(with_values(run.snapshot, values), run.doubts, run.brought_forward))
    except ValueError:
        return Trial(faults=(_("This parameter takes only a whole number."),))
    faults = (f"{fault['where']}: {fault['message']}".lstrip(": ") for v in vintages for fault in v.faults)
    credits = sum(vintage.result.credits for vintage in vintages if vintage.result)
    return Trial(reductions(vintages), credits, tuple(dict.fromkeys(faults)))


def scaled(row: Row, factor: Decimal) -> Any:
    """The parameter's value times a factor, or None if it is no quantity."""

    def times(figures: Mapping[str, Any], *names: str) -> dict[str, Any]:
        return {**figures, **{name: product(figures[name]) for name in names if name in figures}}

    def product(number: str) -> str:
        return formats.plain(formats.WIDE.multiply(Decimal(number), factor))

    if row["value"] in (None, Origin.IPCC):
        return None
    if row["kind"] == QuestionKind.METERED:
        value = cast(MeteredValue, without_whole_bills(row))
        readings = [times(reading, "mwh", "invoiced_mwh") for reading in value["readings"]]
        bills = {"bills": [times(bill, "mwh") for bill in value["bills"]]} if "bills" in value else {}
        return {**value, "readings": readings, **bills}
    if row["kind"] == QuestionKind.GRID_DATA:
        return times(grid_data(row), *MARGINS)
    return product(text_of(row)) if row["kind"] == QuestionKind.NUMBER else None
