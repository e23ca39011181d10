from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from common import formats
from snapshots.reading_units import reading_unit
from snapshots.schema import Row
from snapshots.words import full_name

Check = dict[str, Any]
MOST_LISTED = 4


def check(code: str, severity: str, message: str, row: Row | None = None) -> Check:
    return {
        "code": code,
        "severity": severity,
        "message": message,
        "clause": row["clause"] if row else "",
        "vintage": row["vintage"] if row else "",
        "item": row["item"] if row else "",
        "key": row["key"] if row else None,
        "where": full_name(row) if row else "",
    }


def mwh(value: str | Decimal) -> str:
    return f"{formats.number(value, 3)} MWh"


def amount(value: str | Decimal, row: Row) -> str:
    """A figure of that metered parameter, in its unit."""
    return reading_unit(row).amount(value)


def listed(things: Iterable[str]) -> str:
    found = list(things)
    more = f"; and {len(found) - MOST_LISTED} more" if len(found) > MOST_LISTED else ""
    return "; ".join(found[:MOST_LISTED]) + more
