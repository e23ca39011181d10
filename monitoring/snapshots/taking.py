"""A period's snapshot: all that its result rests on, as JSON that needs nothing else to be read."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from calc.questions.opening import opening_of
from monitoring.metering.failed_calibrations import tests_under_other_versions
from monitoring.models import Period
from monitoring.periods.answer_set import VintageAnswerSet
from monitoring.snapshots import narrative
from monitoring.snapshots.previous import figures_of
from phrases import _
from projects.details import details
from projects.plan.answer_set import AnswerSet, outline
from projects.plan.versions import statement_of
from projects.rows import Row, with_unit

FORMAT = 1
NOT_REGISTERED = _("Not in the registered plan")
Snapshot = Mapping[str, Any]


def plan_rows(plan: AnswerSet, *, is_first: bool) -> list[Row]:
    rows = plan.rows(with_opening=is_first)
    records = {node.id for node in plan.root.walk() if plan.questionnaire.kind(node.kind).is_record}
    for row in rows if plan.registered else ():
        if row["item"] in records:
            continue
        registered = plan.registered.get(row["key"])
        if registered is None:
            row["registered"] = NOT_REGISTERED
        elif (registered["value"], registered["unit"]) != (row["value"], row["unit"]):
            row["registered"] = with_unit(registered) + (" (the plan as revised)" if plan.revisions else "")
    return rows


def reported_elsewhere(plan: AnswerSet) -> tuple[int, date | None]:
    """How many periods the opening position covers, and their last day."""
    opening = opening_of(plan.root)
    if opening is None or not (opening["periods"] and opening["last_day"]):
        return 0, None
    return int(opening["periods"]), date.fromisoformat(opening["last_day"])


def take_snapshot(period: Period, answer_sets: list[VintageAnswerSet]) -> dict[str, Any]:
    plan, previous = AnswerSet(period.project, period.plan_version), period.previous
    submitted = previous.latest_submission if previous else None
    due = (submitted or previous).end if previous else reported_elsewhere(plan)[1]
    snapshot = {
        "format": FORMAT,
        "project": details(period.project) | {"reference": period.project.reference},
        "period": {
            "number": period.number,
            "start": period.start.isoformat(),
            "end": period.end.isoformat(),
            "previous_end": due.isoformat() if due else None,
        },
        "scheme": {
            "version": period.scheme.version,
            "vintage_start_month": period.scheme.vintage_start_month,
            "materiality": period.scheme.materiality,
            "leads_to_issuance": period.project.rulebook in period.scheme.issuing_rulebooks,
        },
        "vintages": [
            {
                "label": answer_set.vintage,
                "start": answer_set.days[0],
                "end": answer_set.days[1],
                "latest_cea": answer_set.expected_cea_year,
                **({"cea_captive": answer_set.cea_captive} if answer_set.cea_captive else {}),
            }
            for answer_set in answer_sets
        ],
        "items": outline(plan.root),
        "parameters": [row for answer_set in answer_sets for row in answer_set.rows()]
        + plan_rows(plan, is_first=previous is None),
        **({"other_tests": tests} if (tests := tests_under_other_versions(plan)) else {}),
        **({"previous": figures_of(submitted.snapshot)} if submitted else {}),
        **({"revisions": [statement_of(revision) for revision in plan.revisions]} if plan.revisions else {}),
    }
    return snapshot | {"narrative": narrative.written(period, snapshot)}


def rows_by_key(snapshot: Snapshot) -> dict[str, Row]:
    return {row["key"]: row for row in snapshot["parameters"]}


def plan_version_of(snapshot: Snapshot) -> int:
    return len(snapshot.get("revisions", ()))
