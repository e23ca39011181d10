"""Drafts a metered quantity of a case: its readings, meters and gaps, and what earlier cases carry over."""

from collections.abc import Mapping
from typing import Any

from calc.questions.drafting import Placed, answer, is_yes, references
from calc.questions.meters import draft_meters
from calc.questions.model import Circumstances, Node

Reading = Mapping[str, Any]
_OF_A_READING = ("from", "to", "mwh", "share", "invoiced_mwh", "estimate", "profile")


def quantity_key(item_id: str, field: str) -> str:
    return f"{item_id}.{field}"


def _crosses(reading: Reading, given: Circumstances) -> bool:
    return bool(reading["from"] < given.start or reading["to"] > given.end)


def draft_reading(reading: Reading) -> dict[str, Any]:
    return {name: reading[name] for name in _OF_A_READING if name in reading}


def _readings_and_bills(value: Mapping[str, Any]) -> dict[str, Any]:
    """Beside `whole_bills`, the value's `invoiced_mwh` and `bills` only show what the engine derives."""
    readings = list(map(draft_reading, value["readings"]))
    if "whole_bills" not in value:
        return {"readings": readings, "bills": value.get("bills")}
    whole = dict(value["whole_bills"])
    typed = whole.pop("typed_invoiced_mwh", {})
    return {"readings": [each | {"invoiced_mwh": typed.get(each["from"])} for each in readings], **whole}


def draft_metered(node: Node, field: str, given: Circumstances, rated_mw: str | None = None) -> Placed:
    def quantity(value: Mapping[str, Any]) -> dict[str, Any]:
        crossing = [reading for reading in value["readings"] if _crosses(reading, given)]
        has_profile = any("profile" in reading for reading in crossing)
        return {
            **_readings_and_bills(value),
            "apportion": ("profile" if has_profile else "days") if crossing else None,
            **{edge: value.get(edge) for edge in ("gap_from", "gap_to")},
            "meters": draft_meters(node),
            "gap_method": answer(node, f"{field}_gap_method"),
            "rated_mw": rated_mw or answer(node, f"{field}_rated_mw"),
            "rated_per_hour": answer(node, f"{field}_rated_per_hour"),
            "operating_evidence": references(node, f"{field}_operating"),
            "small_users": answer(node, f"{field}_small_users", is_yes),
            **given.brought_forward.get("quantities", {}).get(quantity_key(node.id, field), {}),
        }

    return answer(node, field, quantity)
