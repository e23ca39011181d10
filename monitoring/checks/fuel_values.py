"""Checks on a fuel's NCV and CO₂ factor: their source, their range, and slips of basis or unit."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from calc.decimals import brief
from calc.deliveries import DIESEL_DENSITY, MASSES, VOLUMES, gross_allowance
from calc.ipcc import FUELS, Bound
from calc.questions.fuels import is_liquid
from calc.questions.model import Node, Origin
from common import formats
from monitoring.checks.check import Check, check, listed
from monitoring.checks.context import CheckContext
from snapshots.schema import ConvertedDelivery, Row
from snapshots.values import text_of
from snapshots.words import delivery_name, with_unit

TESTED = (Origin.INVOICE, Origin.MEASURED, Origin.DELIVERIES)
SAME = Fraction("0.005")
# Tonnes in a kilolitre, from petrol to furnace oil.
LIGHTEST, HEAVIEST = Fraction("0.7"), Fraction("0.96")
NEAR_DENSITY = Fraction("0.03")


def _deliveries(subject: CheckContext, row: Row) -> list[ConvertedDelivery]:
    burnt = subject.beside(row, "quantity")
    held = burnt["working"]["deliveries"] if burnt and "working" in burnt else ()
    return [delivery for delivery in held if "fault" not in delivery]


def _average(deliveries: list[ConvertedDelivery], field: Literal["ncv", "ef"]) -> Fraction | None:
    """Of what the invoices state: the NCV by quantity, and the factor by energy where that is known."""
    if not (deliveries and all(delivery[field] for delivery in deliveries)):
        return None
    by_energy = field == "ef" and all(delivery["ncv"] for delivery in deliveries)
    weights = [Fraction(d["quantity"]) * (Fraction(d["ncv"] or 0) if by_energy else 1) for d in deliveries]
    total = sum(Fraction(d[field] or 0) * weight for d, weight in zip(deliveries, weights, strict=True))
    return total / sum(weights, Fraction(0)) if any(weights) else None


def _source(subject: CheckContext, row: Row) -> Iterator[Check]:
    deliveries = _deliveries(subject, row)
    average = _average(deliveries, "ef" if row["field"] == "ef" else "ncv")
    if row["origin"] == Origin.DELIVERIES:
        return
    if not average:
        if row["origin"] in TESTED and len(deliveries) > 1:
            message = (
                f"{with_unit(row)} stands for {len(deliveries)} deliveries. Give each delivery its own "
                "value, and choose their average as the origin."
            )
            yield check("value_not_per_delivery", "warning", message, row)
    elif row["origin"] != Origin.INVOICE or abs(Fraction(text_of(row)) / average - 1) > SAME:
        message = (
            f"This is “{with_unit(row)}”, but the deliveries state values that average {brief(average)}. "
            "The supplier's values come first: choose their average as the origin."
        )
        yield check("invoice_value_unused", "warning", message, row)


def _range(fuel: Node) -> tuple[Fraction, Fraction]:
    ncv = FUELS[fuel["fuel"]].ncv
    return ncv[Bound.LOWER], ncv[Bound.UPPER]


def _gross(subject: CheckContext, fuel: Node, row: Row) -> Iterator[Check]:
    typed, average = Fraction(text_of(row)), _average(_deliveries(subject, row), "ncv")
    for is_imported in (False, True):
        if not (allowance := gross_allowance(fuel["fuel"], is_imported=is_imported)):
            return
        net = typed / (1 + allowance[0])
        if average:
            fits, whose = abs(net / average - 1) <= SAME, "the deliveries' average"
        elif fuel["unit"] in MASSES:
            lower, upper = (bound * MASSES[fuel["unit"]] for bound in _range(fuel))
            fits, whose = lower <= net <= upper < typed, "inside IPCC's range"
        else:
            return
        if fits:
            message = (
                f"{with_unit(row)} looks like a gross value (GCV). As a net one it would be {brief(net)}, "
                f"which is {whose}. Enter the NCV."
            )
            yield check("gcv_as_ncv", "warning", message, row)
            return


def _ncv_per_other_unit(fuel: Node, row: Row) -> Iterator[Check]:
    (lower, upper), is_mass = _range(fuel), fuel["unit"] in MASSES
    typed = Fraction(text_of(row)) / (MASSES | VOLUMES)[fuel["unit"]]
    if lower * LIGHTEST <= typed < lower * Fraction("0.9") if is_mass else lower <= typed <= upper:
        like, unit = ("kilolitre", "mass") if is_mass else ("tonne", "volume")
        message = (
            f"{with_unit(row)} is what this fuel holds per {like}, but its quantity is recorded by {unit}. "
            "A kilolitre of oil weighs less than a tonne: convert with the density."
        )
        yield check("volume_as_mass", "warning", message, row)


def _quantity_in_other_unit(subject: CheckContext, fuel: Node, row: Row) -> Iterator[Check]:
    used, burnt = Fraction(("working" in row and row["working"]["used"]) or 0), Fraction(text_of(row))
    if used <= 0 or not burnt:
        return
    stated, is_mass = subject.beside(row, "density"), fuel["unit"] in MASSES
    density = (Fraction(text_of(stated)) if stated else DIESEL_DENSITY) / 1000
    ratio = used / burnt if is_mass else burnt / used
    is_known = stated or fuel["fuel"] == "gas_diesel_oil"
    if abs(ratio - density) <= NEAR_DENSITY if is_known else LIGHTEST <= ratio <= HEAVIEST:
        slip = "kilolitres were taken as tonnes" if is_mass else "tonnes were taken as kilolitres"
        message = (
            f"{with_unit(row)} is reported as burnt, and purchases and stock give {brief(used)} "
            f"{row['unit']}. They differ by about the fuel's density, as if {slip}."
        )
        yield check("volume_as_mass", "warning", message, row)


def _outside_ipcc_range(subject: CheckContext) -> Iterator[Check]:
    keys = [found["key"] for found in subject.engine_checks if found["code"] == "outside_ipcc_range"]
    for row in subject.answered("ncv"):
        held = row["working"]["deliveries"] if row["origin"] == Origin.DELIVERIES else ()
        if outside := [d for d in held if d.get("is_outside_ipcc_range")]:
            named = listed(
                f"{delivery_name(delivery)} of {formats.day(delivery['day'])}" for delivery in outside
            )
            message = f"These have an NCV outside IPCC's range: {named}. Have the laboratory justify it."
            yield check("delivery_outside_ipcc_range", "warning", message, row)
            keys.append(row["key"])
    for row in (subject.rows[key] for key in dict.fromkeys(keys) if key in subject.rows):
        if not row["note"]:
            message = (
                f"{with_unit(row)} is, or rests on, a value outside IPCC's range, and no reason is given. "
                "Put the laboratory's justification in the note for the verifier."
            )
            yield check("ipcc_range_not_justified", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    for row in subject.answered("ncv", "ef"):
        yield from _source(subject, row)
    for row in subject.answered("ncv", "history_ncv"):
        fuel = subject.nodes[row["item"]]
        if row["origin"] in TESTED and fuel["laboratory"] == "none":
            message = (
                f"{with_unit(row)} comes from a test, but the plan names no laboratory. It must be "
                "accredited to ISO 17025, or be shown to have a similar standard."
            )
            yield check("laboratory_not_accredited", "warning", message, row)
        if row["origin"] not in (Origin.IPCC, Origin.DELIVERIES) and fuel["fuel"] in FUELS:
            yield from _gross(subject, fuel, row)
            yield from _ncv_per_other_unit(fuel, row) if is_liquid(fuel) else ()
    for row in subject.answered("quantity"):
        if is_liquid(fuel := subject.nodes[row["item"]]):
            yield from _quantity_in_other_unit(subject, fuel, row)
    yield from _outside_ipcc_range(subject)
