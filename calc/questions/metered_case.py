"""Drafts a metered quantity of a case: its readings, meters and gaps, and what earlier cases carry over."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import Any

from calc.decimals import show
from calc.questions.drafting import Placed, answer, is_yes, references
from calc.questions.meters import draft_meters
from calc.questions.model import Circumstances, Node

Reading = Mapping[str, Any]
SHARE_PLACES = 18


def quantity_key(item_id: str, field: str) -> str:
    return f"{item_id}.{field}"


def _crosses(reading: Reading, given: Circumstances) -> bool:
    return bool(reading["from"] < given.start or reading["to"] > given.end)


def _by_profile(reading: Reading, given: Circumstances) -> Fraction | None:
    """A profile is the share before one day, so the cases on either side of that day share the whole."""
    if not (profile := reading.get("profile")):
        return None
    last_before, early = date.fromisoformat(profile["day"]).toordinal() - 1, Fraction(profile["early_share"])
    if profile["day"] == given.start and reading["to"] <= given.end:
        return 1 - early
    ends_here = last_before == date.fromisoformat(given.end).toordinal()
    return early if ends_here and reading["from"] >= given.start else None


def _inside_share(reading: Reading, given: Circumstances) -> str:
    inside = _by_profile(reading, given)
    if inside is None:
        first, last, start, end = map(
            date.fromisoformat, (reading["from"], reading["to"], given.start, given.end)
        )
        inside = Fraction((min(last, end) - max(first, start)).days + 1, (last - first).days + 1)
    return show(inside, SHARE_PLACES).rstrip("0").removesuffix(".")


def draft_metered(node: Node, field: str, given: Circumstances, rated_mw: str | None = None) -> Placed:
    def quantity(value: Mapping[str, Any]) -> dict[str, Any]:
        crossing = [reading for reading in value["readings"] if _crosses(reading, given)]
        has_profile = any(_by_profile(reading, given) is not None for reading in crossing)
        readings = [
            {name: reading.get(name) for name in ("from", "to", "mwh", "share", "invoiced_mwh", "estimate")}
            | {"inside_share": _inside_share(reading, given) if has_profile and reading in crossing else None}
            for reading in value["readings"]
        ]
        return {
            "readings": readings,
            "apportion": ("profile" if has_profile else "days") if crossing else None,
            "meters": draft_meters(node),
            "gap_method": answer(node, f"{field}_gap_method"),
            "rated_mw": rated_mw or answer(node, f"{field}_rated_mw"),
            "operating_evidence": references(node, f"{field}_operating"),
            "small_users": answer(node, f"{field}_small_users", is_yes),
            **given.brought_forward.get("quantities", {}).get(quantity_key(node.id, field), {}),
        }

    return answer(node, field, quantity)
