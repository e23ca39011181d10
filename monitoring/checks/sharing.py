"""Checks on what several parties share: a pooled meter, and a plant that wheels to several sites."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from statistics import median

from calc.decimals import show
from calc.rules.metering.pooled_share import share_of
from common import formats
from monitoring.checks.check import Check, check, listed, mwh
from monitoring.checks.context import CheckContext
from monitoring.models import Series
from reference.vintages import edges, gaps
from snapshots.schema import Row
from snapshots.values import metered_value, text_of

# Owners' shares move with outages, but seldom by this factor.
UNUSUAL = 2
FEWEST_SHARES = 3


def _per_cent(share: Fraction) -> str:
    return f"{show(share * 100, 1)}%"


def _pooled(subject: CheckContext, row: Row) -> Iterator[Check]:
    invoices = [edges(c) for c in metered_value(row).get("comparisons", ()) if c["series"] == Series.INVOICE]
    if bare := list(gaps(invoices, *subject.days(row["vintage"]))):
        message = (
            f"No sales invoice covers {listed(formats.days(*days) for days in bare)}. Your share of a pooled "
            "meter must be cross-checked with your own receipts: add them as invoices."
        )
        yield check("share_not_invoiced", "blocking", message, row)
    shared = [reading for reading in metered_value(row)["readings"] if "share" in reading]
    usual = median(map(share_of, shared)) if len(shared) >= FEWEST_SHARES else None
    odd = [
        f"{_per_cent(share_of(reading))} for {formats.days(*edges(reading))}"
        for reading in shared
        if share_of(reading) == 1 or (usual and share_of(reading) > UNUSUAL * usual)
    ]
    if odd:
        against = f", against a usual {_per_cent(usual)}" if usual and usual < 1 else ""
        message = (
            f"Your share of the pooled meter is {listed(odd)}{against}. Check it with the joint reading."
        )
        yield check("share_unusual", "warning", message, row)


def _wheeled(subject: CheckContext) -> Iterator[Check]:
    plants: dict[tuple[str, str], list[Row]] = {}
    for row in subject.answered("wheeled_mwh"):
        if name := subject.nodes[row["item"]]["wheeling_plant"]:
            plants.setdefault((row["vintage"], "".join(filter(str.isalnum, name.casefold()))), []).append(row)
    for claims in plants.values():
        stated = [Decimal(text_of(r)) for row in claims if (r := subject.beside(row, "wheeling_plant_mwh"))]
        claimed = formats.total([text_of(row) for row in claims])
        if stated and claimed > min(stated):
            message = (
                f"{mwh(claimed)} is claimed for {listed(row['heading'] for row in claims)}, but "
                f"{subject.nodes[claims[0]['item']]['wheeling_plant']} generated {mwh(min(stated))}."
            )
            yield check("wheeled_exceeds_generation", "blocking", message, claims[-1])


def checks(subject: CheckContext) -> Iterator[Check]:
    for export in subject.answered("export_mwh"):
        if subject.nodes[export["item"]]["pooled"] == "yes":
            yield from _pooled(subject, export)
    yield from _wheeled(subject)
