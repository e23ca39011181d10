"""Each stored result, worked out again from its stored case."""

import json
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import calc
from common import progress
from documents.checks.recomputing import FIGURES, LAST_PLACE
from monitoring.models import Outcome, VintageResult
from monitoring.results.runs import TOTALS
from satyapan.doctor.remarks import Check, Notice, named

NUMBER = re.compile(r"-?\d+(\.\d+)?")


def _numbers(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, each in value.items():
            yield from _numbers(each, f"{path}.{name}" if path else name)
    elif isinstance(value, list):
        for index, each in enumerate(value):
            yield from _numbers(each, f"{path}[{index}]")
    elif NUMBER.fullmatch(str(value)):
        yield path, str(value)


def _differences(stored: dict[str, Any], again: dict[str, Any], *, throughout: bool) -> list[str]:
    """In the totals, or else in any figure of the trace too, which another engine may lay out otherwise."""
    if not throughout:
        stored, again = ({name: result[name] for name in FIGURES} for result in (stored, again))
    was, now = dict(_numbers(stored)), dict(_numbers(again))
    return [
        f"{path} is stored as {was.get(path, 'nothing')}, and recomputed as {now.get(path, 'nothing')}"
        for path in sorted({*was, *now}, key=lambda path: (path not in FIGURES, path))
        if was.get(path) != now.get(path)
    ]


def _recompute(stored: VintageResult, engine: str) -> Iterator[str]:
    is_ours = engine == calc.ENGINE_VERSION
    try:
        again = json.loads(json.dumps(calc.calculate(calc.load_case(stored.case.encode())).as_json()))
    except calc.CaseRefused as refusal:
        json.loads(stored.case)  # no engine stored a case that is not JSON
        found = f"The stored case is refused. {refusal.faults[0].message}"
    else:
        if not (differences := _differences(stored.result, again, throughout=is_ours)):
            if is_ours and again != stored.result:
                yield Notice("Every figure agrees, but the trace is worded otherwise now.")
            return
        found = f"{'; '.join(differences[:3])}."
    yield (
        found
        if is_ours
        else Notice(f"Engine {engine} stored this, and {calc.ENGINE_VERSION} differs: {found}")
    )


def _contradictions(outcome: Outcome, vintages: Sequence[VintageResult]) -> Iterator[str]:
    """These take no engine to see, so they are damage whichever one stored the result."""
    for stored in vintages:
        if (stored.credits, outcome.engine) != (stored.result["credits"], stored.result["engine"]):
            yield f"Vintage {stored.vintage} states other credits, or another engine, than its result."
    if outcome.credits != (sum(stored.credits for stored in vintages) if vintages else None):
        yield f"Its credits, {outcome.credits}, are not the sum of its vintages'."
    for name in TOTALS if vintages else ():
        total = sum(Decimal(stored.result[name]) for stored in vintages)
        if abs(Decimal(outcome.totals[name]) - total) > LAST_PLACE * (len(vintages) - 1):
            yield f"Its {name} is {outcome.totals[name]}, but its vintages add up to {total}."


def check_results() -> Check:
    count = 0
    outcomes = Outcome.objects.select_related("run__period__project").defer("checks", "run__stored_draft")
    for outcome in progress.counted("Checking the results", outcomes.iterator(100), outcomes.count()):
        where = f"{named(outcome.run.period)}, run {outcome.run.number}"
        try:
            vintages = list(outcome.vintages.defer("places", "caution"))
            count += len(vintages)
            yield from ((where, message) for message in _contradictions(outcome, vintages))
            for stored in vintages:
                for message in _recompute(stored, outcome.engine):
                    yield f"{where}, vintage {stored.vintage}", message
        except (ArithmeticError, LookupError, TypeError, ValueError):
            yield where, "Its stored case or result cannot be read."
    return count
