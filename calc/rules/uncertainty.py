"""How uncertain each source's emissions are. It is reported, and never deducted."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from calc.figures import FigureOrigin
from calc.ledger import SourceEntry, Uncertainty
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import each, gather
from calc.topics import Topic

# Of the emissions that the losses add. The default and on-site rates count as certain.
PUBLISHED_TDL_UNCERTAINTY = Fraction("0.05")


@dataclass(frozen=True)
class StatedUncertainty:
    """Shares of a source's consumption and of its emission factor."""

    mwh: Fraction | None
    ef: Fraction | None


def read_uncertainties(case: Case) -> list[StatedUncertainty]:
    return each(case.field["sources"].items(), lambda source: _stated(source["uncertainty"]))


def assess(sources: Sequence[SourceEntry], stated: Sequence[StatedUncertainty]) -> Uncertainty:
    return Uncertainty(
        {entry.id: _square(entry, shares) for entry, shares in zip(sources, stated, strict=True)}
    )


def _stated(field: Field) -> StatedUncertainty:
    return StatedUncertainty(
        *gather(lambda: _share(field["mwh"], "consumption"), lambda: _share(field["ef"], "emission factor"))
    )


def _share(field: Field, of: str) -> Fraction | None:
    name, advice = f"uncertainty of the {of}", "Enter 2% as 0.02."
    measure = Measure(name, "u", FRACTION, Topic.UNCERTAINTY, limits=("0", "1"), advice=advice)
    return field.figure(measure).value if field.given else None


def _square(entry: SourceEntry, stated: StatedUncertainty) -> Fraction | None:
    if stated.mwh is None or stated.ef is None or entry.tdl is None:
        return None
    tco2, tdl = entry.tco2.value, entry.tdl.value
    of_losses = PUBLISHED_TDL_UNCERTAINTY if entry.tdl.origin is FigureOrigin.INPUT else 0
    return (tco2 * stated.mwh) ** 2 + (tco2 * stated.ef) ** 2 + (tco2 * tdl / (1 + tdl) * of_losses) ** 2
