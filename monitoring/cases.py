"""From a snapshot to one case per vintage, each carrying over from the last."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import calc
from calc.questions.drafting import Place, enclosing, finish
from calc.questions.model import Answer, Circumstances
from calc.rulebooks import RULEBOOKS
from monitoring.snapshots import Snapshot, rows_by_key
from projects.rows import Row, row_key
from projects.sheet import grow

# More than India emits in a century: only a slip of unit gives it.
MOST_CREDITS = 10**12


@dataclass(frozen=True)
class Computed:
    vintage: str
    case: dict[str, Any]
    keys: dict[str, str]  # a path of the case, and the parameter behind it
    result: calc.Result | None
    faults: list[dict[str, Any]]
    checks: list[dict[str, Any]]


def _row_at(rows: Mapping[str, Row], vintage: str, place: Place | None) -> Row | None:
    return (rows.get(row_key(vintage, *place)) or rows.get(row_key("", *place))) if place else None


def _compute(snapshot: Snapshot, label: str, given: Circumstances) -> Computed:
    rulebook, rows = RULEBOOKS[snapshot["project"]["rulebook"]], rows_by_key(snapshot)
    answers = {
        (row["item"], row["field"]): Answer(row["value"], row["origin"], row["note"], tuple(row["evidence"]))
        for row in rows.values()
        if row["vintage"] in ("", label)
    }
    draft = rulebook.questionnaire.draft_case(grow(snapshot["items"], answers), given)
    case, places = finish({"format": 1, "rulebook": rulebook.id, **draft})
    names = {item["id"]: item["name"] for item in snapshot["items"]}

    def located(finding: Mapping[str, Any]) -> dict[str, Any]:
        place = places.get(enclosing(finding["path"], places))
        row, (item, field) = _row_at(rows, label, place), place or ("", "")
        where = f"{row['heading']}: {row['label']}" if row else names.get(item, "")
        return {
            **finding,
            "vintage": label,
            "item": item,
            "field": field,
            "key": row and row["key"],
            "where": where,
        }

    keys = {path: row["key"] for path, place in places.items() if (row := _row_at(rows, label, place))}
    try:
        result = calc.calculate(case)
    except calc.CaseRefused as refusal:
        return Computed(label, case, keys, None, [located(fault.as_json()) for fault in refusal.faults], [])
    if result.credits > MOST_CREDITS:
        message = "The result is over a million million tonnes. Check each quantity against its unit."
        return Computed(
            label, case, keys, None, [located({"path": "", "message": message, "clause": ""})], []
        )
    return Computed(label, case, keys, result, [], [located(check) for check in result.as_json()["checks"]])


def compute(
    snapshot: Snapshot, doubts: Sequence[Sequence[str]], brought_forward: Mapping[str, Any]
) -> Iterator[Computed]:
    for vintage in snapshot["vintages"]:
        doubted = frozenset((item, claim) for label, item, claim in doubts if label == vintage["label"])
        given = Circumstances(vintage["start"], vintage["end"], brought_forward, doubted)
        computed = _compute(snapshot, vintage["label"], given)
        if computed.result:
            brought_forward = carried_forward(brought_forward, computed.result)
        yield computed


def carried_forward(brought_forward: Mapping[str, Any], result: calc.Result) -> dict[str, Any]:
    """A plant left out of one case, as under scenario A, keeps the fuels that it fired before."""
    fuels = {site: dict(plants) for site, plants in brought_forward.get("earlier_fuels", {}).items()}
    for site, plants in result.carry_over["earlier_fuels"].items():
        fuels.setdefault(site, {}).update({plant: fired for plant, fired in plants.items() if fired})
    return {**result.carry_over, "earlier_fuels": fuels}
