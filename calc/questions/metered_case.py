"""Drafts a metered quantity of a case: its readings, meters and gaps, and what earlier cases carry over."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import Any

from calc.decimals import show, trim
from calc.questions.drafting import Placed, answer, is_yes, references
from calc.questions.meters import draft_meters
from calc.questions.model import Circumstances, Node

Reading = Mapping[str, Any]
SHARE_PLACES = 18


def quantity_key(item_id: str, field: str) -> str:
    return f"{item_id}.{field}"


def _crosses(reading: Reading, given: Circumstances) -> bool:
    return bool(reading["from"] < given.start or reading["to"] > given.end)


def _inside_share(reading: Reading, given: Circumstances) -> str:
    """A profile parts a reading in two, each cut by days, so that any set of cases shares one whole."""
    first, last, start, end = (
        date.fromisoformat(day).toordinal()
        for day in (reading["from"], reading["to"], given.start, given.end)
    )
    parts = [(first, last, Fraction(1))]
    if profile := reading.get("profile"):
        turn, early = date.fromisoformat(profile["day"]).toordinal(), Fraction(profile["early_share"])
        parts = [(first, turn - 1, early), (turn, last, 1 - early)]
    inside = sum(
        (share * Fraction(max(min(b, end) - max(a, start) + 1, 0), b - a + 1) for a, b, share in parts),
        Fraction(0),
    )
    return trim(show(inside, SHARE_PLACES))


def draft_metered(node: Node, field: str, given: Circumstances, rated_mw: str | None = None) -> Placed:
    def quantity(value: Mapping[str, Any]) -> dict[str, Any]:
        crossing = [reading for reading in value["readings"] if _crosses(reading, given)]
        has_profile = any("profile" in reading for reading in crossing)
        readings = [
            {name: reading.get(name) for name in ("from", "to", "mwh", "share", "invoiced_mwh", "estimate")}
            | {"inside_share": _inside_share(reading, given) if has_profile and reading in crossing else None}
            for reading in value["readings"]
        ]
        return {
            "readings": readings,
            "bills": value.get("bills"),
            "apportion": ("profile" if has_profile else "days") if crossing else None,
            **{edge: value.get(edge) for edge in ("gap_from", "gap_to")},
            "meters": draft_meters(node),
            "gap_method": answer(node, f"{field}_gap_method"),
            "rated_mw": rated_mw or answer(node, f"{field}_rated_mw"),
            "operating_evidence": references(node, f"{field}_operating"),
            "small_users": answer(node, f"{field}_small_users", is_yes),
            **given.brought_forward.get("quantities", {}).get(quantity_key(node.id, field), {}),
        }

    return answer(node, field, quantity)
