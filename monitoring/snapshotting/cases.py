"""From a snapshot to one case per vintage, each carrying over from the last."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, cast

import calc
from calc.questions.drafting import Place, enclosing, finish
from calc.questions.metered_case import quantity_key
from calc.questions.model import Answer, Circumstances, Node
from calc.questions.opening import opening_position
from calc.vintages import CalculatedVintage, set_off
from phrases import _
from projects.plan.answer_set import build_tree
from projects.rules import rulebook_of
from projects.snapshot_rows import heading
from snapshots.schema import PlanContents, Row, Snapshot
from snapshots.values import row_key, rows_by_key
from snapshots.words import full_name

# More than India emits in a century: only a slip of unit gives it.
MOST_CREDITS = 10**12


@dataclass(frozen=True)
class Computed:
    vintage: str
    case: dict[str, Any]
    keys: dict[str, str]  # a path of the case, and the parameter behind it
    carried_forward: Mapping[str, Any]
    faults: list[dict[str, Any]]
    result: calc.Result | None = None
    locate: Callable[[Mapping[str, Any]], dict[str, Any]] = dict

    @cached_property
    def shown(self) -> Mapping[str, Any]:
        """The result's JSON, which is slow to write. Empty if the case was refused."""
        return self.result.as_json() if self.result else {}

    def gain_over(self, **sections: Any) -> Fraction:
        """How much more it reduces than it would with these sections. It is 0 if either case is refused."""
        if self.result is None:
            return Fraction(0)
        try:
            return self.result.reductions_tco2 - calc.calculate(self.case | sections).reductions_tco2
        except calc.CaseRefused:
            return Fraction(0)

    @property
    def checks(self) -> list[dict[str, Any]]:
        return [self.locate(check) for check in self.shown.get("checks", ())]


def _row_at(rows: Mapping[str, Row], vintage: str, place: Place | None) -> Row | None:
    return (rows.get(row_key(vintage, *place)) or rows.get(row_key("", *place))) if place else None


def tree_of(snapshot: PlanContents, vintage: str = "") -> Node:
    answers = {
        (row["item"], row["field"]): Answer(row["value"], row["origin"], row["note"], tuple(row["evidence"]))
        for row in snapshot["parameters"]
        if row["vintage"] in ("", vintage)
    }
    return build_tree(snapshot["items"], answers)


def _carried(before: Mapping[str, Any], result: calc.Result, places: Mapping[str, Place]) -> dict[str, Any]:
    """What one case leaves out, such as a plant under scenario A, keeps what it had before."""
    carry_over = result.carry_over
    fuels = {site: dict(plants) for site, plants in before.get("earlier_fuels", {}).items()}
    for site, plants in carry_over["earlier_fuels"].items():
        fuels.setdefault(site, {}).update({plant: fired for plant, fired in plants.items() if fired})
    quantities = {quantity_key(*places[path]): past for path, past in carry_over["quantities"].items()}
    return {
        "deficit_tco2": carry_over["deficit_tco2"],
        "earlier_fuels": fuels,
        "quantities": {**before.get("quantities", {}), **quantities},
    }


def _compute(snapshot: Snapshot, label: str, given: Circumstances) -> Computed:
    rulebook, rows = rulebook_of(snapshot), rows_by_key(snapshot)
    before, root = given.brought_forward, tree_of(snapshot, label)
    head = {"format": 1, "rulebook": rulebook.id, "start": given.start, "end": given.end}
    draft = rulebook.questionnaire.draft_case(root, given)
    case, places = finish({**head, "deficit_tco2": before.get("deficit_tco2"), **draft})
    headings = {node.id: heading(node) for node in root.walk()}

    def locate(finding: Mapping[str, Any]) -> dict[str, Any]:
        place = places.get(enclosing(finding["path"], places))
        row, (item, field) = _row_at(rows, label, place), place or ("", "")
        where = full_name(row) if row else headings.get(item, "")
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
        return Computed(label, case, keys, before, [locate(fault.as_json()) for fault in refusal.faults])
    if result.credits > MOST_CREDITS:
        message = _("The result is over a million million tonnes. Check each quantity against its unit.")
        return Computed(label, case, keys, before, [locate({"path": "", "message": message, "clause": ""})])
    return Computed(label, case, keys, _carried(before, result, places), [], result, locate)


def _set_off(vintages: list[Computed]) -> list[Computed]:
    """With the last one's deficit taken from the credits of those before it."""
    calculated = [CalculatedVintage(each.case, each.result) for each in vintages if each.result]
    if len(calculated) < len(vintages):
        return vintages
    return [
        replace(
            before,
            case=after.case,
            result=after.result,
            carried_forward={
                **before.carried_forward,
                "deficit_tco2": after.result.carry_over["deficit_tco2"],
            },
        )
        for before, after in zip(vintages, set_off(calculated), strict=True)
    ]


def compute(
    snapshot: Snapshot, doubts: Sequence[Sequence[str]], brought_forward: Mapping[str, Any]
) -> list[Computed]:
    """Each vintage's credits are final, and the last one carries forward what the period does."""
    carried = brought_forward or opening_position(tree_of(snapshot))
    vintages: list[Computed] = []
    for vintage in snapshot["vintages"]:
        doubted = frozenset((item, claim) for label, item, claim in doubts if label == vintage["label"])
        captive = cast(Mapping[str, str] | None, vintage.get("cea_captive"))
        given = Circumstances(vintage["start"], vintage["end"], carried, doubted, captive)
        vintages = _set_off([*vintages, _compute(snapshot, vintage["label"], given)])
        carried = vintages[-1].carried_forward
    return vintages


def with_values(snapshot: Snapshot, values: Mapping[str, Any]) -> Snapshot:
    """A copy in which some parameters, by key, have other values."""
    rows = snapshot["parameters"]
    return {
        **snapshot,
        "parameters": [{**r, "value": values[r["key"]]} if r["key"] in values else r for r in rows],
    }


def reductions(vintages: Sequence[Computed]) -> Fraction | None:
    """None if any vintage was refused."""
    results = [vintage.result for vintage in vintages if vintage.result]
    return sum((r.reductions_tco2 for r in results), Fraction(0)) if len(results) == len(vintages) else None


def credits_of(vintages: Sequence[Computed]) -> int | None:
    """A whole period's. None if any vintage was refused."""
    results = [vintage.result for vintage in vintages if vintage.result]
    return sum(result.credits for result in results) if len(results) == len(vintages) else None
