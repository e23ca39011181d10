"""One vintage's trace, tied back to the parameters and evidence behind its inputs."""

from collections.abc import Iterator
from operator import itemgetter
from typing import Any

from calc.questions.drafting import enclosing
from calc.questions.model import AMOUNT
from calc.rules.totals import GIVEN_UP, SET_OFF
from common.errors import NotFound
from monitoring.models import VintageResult
from phrases import _
from snapshots.schema import Snapshot

# Past this many, a listed trace leaves readings to the figures that use them.
MOST_READINGS_LISTED = 40
UNSTATED = {"ipcc": _("IPCC 2006, vol. 2"), "default": _("Default"), "input": _("Carried over")}
# Inputs that nobody is asked for, by their paths.
SUPPLIED = {
    **dict.fromkeys((GIVEN_UP, SET_OFF), _("Another vintage of this period")),
    **dict.fromkeys(("grid.captive.low", "grid.captive.high"), _("CEA's database")),
}
# Inputs that lie inside a parameter's path, but are not that parameter.
ELSEWHERE = {
    ".earlier_": UNSTATED["input"],
    ".adjacent_readings[": _("A reading outside this vintage"),
    ".submitted[": _("Another period, as submitted"),
}


class StoredTrace:
    def __init__(self, vintage: VintageResult, snapshot: Snapshot) -> None:
        rows = {row["key"]: row for row in snapshot["parameters"]}
        self._rows = rows
        # By symbol, the step that totals each of a methodology's own series.
        self._totals = {
            each["symbol"]: each["step"]
            for each in (vintage.result.get("methodology") or {}).get("series", ())
        }
        self.steps: dict[str, dict[str, Any]] = {}
        for step in vintage.result["trace"]:
            path = step["path"] or ""
            source = SUPPLIED.get(path) or next(
                (name for mark, name in ELSEWHERE.items() if mark in path), ""
            )
            row = None if source else rows.get(vintage.places.get(enclosing(path, vintage.places), ""))
            origin_name = row["origin_name"] if row else source or UNSTATED.get(step["origin"], "")
            self.steps[step["id"]] = {**step, "row": row, "origin_name": origin_name}

    def listed(self) -> Iterator[dict[str, Any]]:
        fold = sum(step["reading"] for step in self.steps.values()) > MOST_READINGS_LISTED
        steps = [step for step in self.steps.values() if not (fold and step["reading"])]
        numbers = {step["id"]: number for number, step in enumerate(steps, 1)}
        for step in steps:
            uses = [{"id": used, "number": numbers[used]} for used in step["inputs"] if used in numbers]
            yield {
                **step,
                "number": numbers[step["id"]],
                "uses": uses,
                "folded": len(step["inputs"]) - len(uses),
            }

    def opened(self, step_id: str) -> dict[str, Any]:
        if step_id not in self.steps:
            raise NotFound
        step = self.steps[step_id]
        return {
            "step": step,
            "inputs": [self.steps[used] for used in step["inputs"]],
            "used_in": [other for other in self.steps.values() if step_id in other["inputs"]],
        }

    def counted(self, key: str) -> dict[str, Any] | None:
        """What a metered parameter's readings add up to, after every adjustment. None if it is intensive."""
        if self._is_amount(key):
            return self.steps.get(self._totals.get(self._rows[key]["symbol"], ""))
        own: set[str] = set()
        terms: set[str] = set()
        total = None
        for step in self.steps.values():
            if (step["row"] and step["row"]["key"] == key) or not own.isdisjoint(step["inputs"]):
                own.add(step["id"])
                if step["reading"] or step["symbol"] == "adjustment":
                    terms.add(step["id"])
                elif not terms.isdisjoint(step["inputs"]):
                    total = step
        return total

    def fills(self, key: str) -> list[str]:
        """What each gap in a metered parameter's readings counts as, in date order."""
        if self._is_amount(key):
            # Their labels differ only in their dates.
            return [gap["value"] for gap in sorted(self._gaps_in(self.counted(key)), key=itemgetter("label"))]
        parts = map(self.steps.__getitem__, (self.counted(key) or {}).get("inputs", ()))
        return [step["value"] for step in parts if step["symbol"] == "gap"]

    def _is_amount(self, key: str) -> bool:
        return key in self._rows and self._rows[key]["field"] == AMOUNT

    def _gaps_in(self, total: dict[str, Any] | None) -> Iterator[dict[str, Any]]:
        """A bill can put further steps between a gap and its series' total."""
        waiting, seen = list(total["inputs"] if total else ()), set()
        while waiting:
            if (step := self.steps[waiting.pop()])["id"] not in seen:
                seen.add(step["id"])
                if step["symbol"] == "gap" and ".submitted[" not in (step["path"] or ""):
                    yield step
                else:
                    waiting += step["inputs"]

    def origins(self) -> dict[str, str]:
        """Where each input came from, in words, by step."""
        return {
            step["id"]: "; ".join(
                [step["origin_name"], *(document["name"] for document in step["row"]["evidence"])]
            )
            for step in self.steps.values()
            if step["row"]
        }
