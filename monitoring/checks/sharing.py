"""Checks on what several parties share: a pooled meter, and a plant that wheels to several sites."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from statistics import median

from calc.decimals import show
from calc.questions.meters import is_same_serial
from common import formats
from monitoring.checks.check import Check, check, listed, mwh
from monitoring.checks.subject import Subject
from monitoring.models import Series
from monitoring.stretches import share_of
from projects.rows import Row
from reference.vintages import DAY, edges, gaps, length

# Owners' shares move with outages, but seldom by this factor.
UNUSUAL = 2
FEWEST_SHARES = 3


def _per_cent(share: Fraction) -> str:
    return f"{show(share * 100, 1)}%"


def _pooled(subject: Subject, row: Row) -> Iterator[Check]:
    invoices = [edges(c) for c in row["value"].get("comparisons", ()) if c["series"] == Series.INVOICE]
    if bare := list(gaps(invoices, *subject.days(row["vintage"]))):
        message = (
            f"No sales invoice covers {listed(formats.days(*days) for days in bare)}. Your share of a pooled "
            "meter must be cross-checked with your own receipts: add them as invoices."
        )
        yield check("share_not_invoiced", "blocking", message, row)
    shared = [reading for reading in row["value"]["readings"] if "share" in reading]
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


def _one_meter(subject: Subject, export: Row) -> Iterator[Check]:
    """Delivery points of this project that record the same meter must not together take more than it read."""
    exports = [row for row in subject.answered("export_mwh") if row["vintage"] == export["vintage"]]
    start, end = subject.days(export["vintage"])
    for serial in (meter.name for meter in subject.nodes[export["item"]].parts("meter")):
        users = [
            (row, meter)
            for row in exports
            for meter in subject.nodes[row["item"]].parts("meter")
            if is_same_serial(meter.name, serial)
        ]
        if len(users) < 2 or users[-1][0] is not export:
            continue
        taken: dict[str, Fraction] = {}
        for row, meter in users:
            for reading in row["value"]["readings"]:
                first, last = max(edges(reading)[0], start), min(edges(reading)[1], end)
                for day in (str(first + DAY * number) for number in range(length(first, last))):
                    if (meter["from"] or day) <= day <= (meter["to"] or day):
                        taken[day] = taken.get(day, Fraction(0)) + share_of(reading)
        if over := sorted(day for day, share in taken.items() if share > 1):
            message = (
                f"{' and '.join(row['heading'] for row, _ in users)} together take up to "
                f"{_per_cent(max(taken.values()))} of meter {serial}, from {formats.day(over[0])}. "
                "Shares cannot add up to more than the meter."
            )
            yield check("shares_exceed_meter", "blocking", message, export)


def _wheeled(subject: Subject) -> Iterator[Check]:
    plants: dict[tuple[str, str], list[Row]] = {}
    for row in subject.answered("wheeled_mwh"):
        if name := subject.nodes[row["item"]]["wheeling_plant"]:
            plants.setdefault((row["vintage"], "".join(filter(str.isalnum, name.casefold()))), []).append(row)
    for claims in plants.values():
        stated = [Decimal(r["value"]) for row in claims if (r := subject.beside(row, "wheeling_plant_mwh"))]
        claimed = formats.total([row["value"] for row in claims])
        if stated and claimed > min(stated):
            message = (
                f"{mwh(claimed)} is claimed for {listed(row['heading'] for row in claims)}, but "
                f"{subject.nodes[claims[0]['item']]['wheeling_plant']} generated {mwh(min(stated))}."
            )
            yield check("wheeled_exceeds_generation", "blocking", message, claims[-1])


def checks(subject: Subject) -> Iterator[Check]:
    for export in subject.answered("export_mwh"):
        if subject.nodes[export["item"]]["pooled"] == "yes":
            yield from _pooled(subject, export)
        yield from _one_meter(subject, export)
    yield from _wheeled(subject)
