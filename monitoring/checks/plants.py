"""Checks on a plant: the dates of its history, and its output against what others bought or received."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calc.questions.model import Node
from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from projects.details import first_crediting_day
from reference.vintages import length
from snapshots.schema import Row
from snapshots.values import text_of
from snapshots.words import with_unit

YEAR = 365
# Log books close a few days either side of a year's end.
SLACK = 7
# Two meters of class 0.5, one at each end, can be this far apart.
TOLERANCE = Decimal("0.01")

SOLD = {"sold_mwh": "generated_mwh", "sold_gj": "heat_gj", "sold_tonnes": "steam_tonnes"}
RECEIVED = {"received_mwh": "mwh", "received_gj": "heat_gj", "received_tonnes": "steam_tonnes"}


def _gives_the_factor(subject: CheckContext, site: Node) -> bool:
    """Whether the baseline's factor rests on the history in some vintage, and not only its fuel."""
    if site["scenario"] == "C" and subject.rulebook.captive.shared_plants_use_history:
        return True
    for vintage in subject.vintages:
        rows = [
            row for plant in site.parts("plant") if (row := subject.row(plant.id, "generated_mwh", vintage))
        ]
        if rows and not any(Decimal(text_of(row)) for row in rows):
            return True
    return False


def _history(subject: CheckContext, plant: Node) -> Iterator[Check]:
    first, last = (date.fromisoformat(plant[f"history_{edge}"]) for edge in ("from", "to"))
    site, began = plant.within("site"), first_crediting_day(subject.snapshot["project"])
    gives_factor = _gives_the_factor(subject, site)
    fewest = 1 if site["fuel_mix"] == "extremes" and not gives_factor else 3
    faults = []
    if not fewest * YEAR - SLACK <= length(first, last) <= 3 * YEAR + SLACK:
        faults.append(f"cover {'one to three' if fewest == 1 else 'three'} years")
    if began and last.isoformat() >= began:
        faults.append(f"end before the project began, which was by {formats.day(began)}")
    if faults:
        is_used = gives_factor or site["fuel_mix"] in ("extremes", "conservative_average")
        message = (
            f"The records from before the project run from {formats.days(first, last)}, "
            f"{formats.count(length(first, last), 'day')}. They must {' and '.join(faults)}."
        )
        row = subject.row(plant.id, "history_to")
        yield check("history_dates", "blocking" if is_used else "warning", message, row)


def _sold(sold: Row, made: Row) -> Iterator[Check]:
    if Decimal(text_of(sold)) > Decimal(text_of(made)) * (1 + TOLERANCE):
        message = (
            f"{with_unit(made)} is reported, but {with_unit(sold)} was sold. A plant cannot sell more than "
            "it makes: correct whichever is wrong."
        )
        yield check("sales_exceed_output", "blocking", message, made)


def _received(received: Row, supplied: Row) -> Iterator[Check]:
    got, sent = Decimal(text_of(received)), Decimal(text_of(supplied))
    if abs(sent - got) > TOLERANCE * got:
        message = (
            f"{with_unit(supplied)} is reported as supplied, but the recipient's records give "
            f"{with_unit(received)}. The two must agree: find the difference, or report the lower."
        )
        yield check("supplied_not_received", "blocking" if sent > got else "warning", message, supplied)


def checks(subject: CheckContext) -> Iterator[Check]:
    for plant in subject.items("plant"):
        if plant["history_from"] and plant["history_to"]:
            yield from _history(subject, plant)
    for fields, compare in ((SOLD, _sold), (RECEIVED, _received)):
        for row in subject.answered(*fields):
            if own := subject.beside(row, fields[row["field"]]):
                yield from compare(row, own)
