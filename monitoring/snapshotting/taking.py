"""Taking a period's snapshot from its records."""

from monitoring.metering.failed_calibrations import tests_under_other_versions
from monitoring.models import Period
from monitoring.periods.answer_set import VintageAnswerSet
from monitoring.snapshotting import narrative
from monitoring.snapshotting.previous import figures_of
from projects.details import details_on, with_methodology_file
from projects.plan.answer_set import AnswerSet, outline
from projects.plan.opening import reported_elsewhere
from projects.plan.versions import statement_of
from snapshots.schema import RegisteredAnswer, Row, Snapshot, SnapshotVintage
from snapshots.words import as_row


def _against_registration(row: Row, plan: AnswerSet) -> Row:
    if (then := plan.registered.get(row["key"])) is None:
        row["at_registration"] = None
        return as_row(row)
    if (then["value"], then["unit"]) == (row["value"], row["unit"]):
        return row
    row["at_registration"] = RegisteredAnswer(
        kind=then["kind"],
        value=then["value"],
        unit=then["unit"],
        choice=then["wording"]["choice"],
        is_revised=bool(plan.revisions),
    )
    return as_row(row)


def plan_rows(plan: AnswerSet, *, is_first: bool) -> list[Row]:
    records = {node.id for node in plan.root.walk() if plan.questionnaire.kind(node.kind).is_record}
    return [
        _against_registration(row, plan) if plan.registered and row["item"] not in records else row
        for row in plan.rows(with_opening=is_first)
    ]


def _vintage(answer_set: VintageAnswerSet) -> SnapshotVintage:
    start, end = answer_set.days
    vintage = SnapshotVintage(
        label=answer_set.vintage,
        start=start,
        end=end,
        latest_cea=answer_set.expected_cea_year,
    )
    if answer_set.cea_captive:
        vintage["cea_captive"] = answer_set.cea_captive
    return vintage


def take_snapshot(period: Period, answer_sets: list[VintageAnswerSet]) -> Snapshot:
    plan, previous = AnswerSet(period.project, period.plan_version), period.previous
    submitted = previous.latest_submission if previous else None
    due = (submitted or previous).end if previous else reported_elsewhere(plan)[1]
    snapshot: Snapshot = {
        "project": {**details_on(period.project, period.start), "reference": period.project.reference},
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
            "laboratories_need_nabl": period.scheme.laboratories_need_nabl,
            "warming_potentials": {"CH4": period.scheme.methane_gwp, "N2O": period.scheme.nitrous_oxide_gwp},
        },
        "vintages": list(map(_vintage, answer_sets)),
        "items": outline(plan.root),
        "parameters": [row for answer_set in answer_sets for row in answer_set.rows()]
        + plan_rows(plan, is_first=previous is None),
        "other_tests": tests_under_other_versions(plan),
        "previous": figures_of(submitted.snapshot) if submitted else None,
        "revisions": [statement_of(revision) for revision in plan.revisions],
        "invoices": [],
        "narrative": {},
    }
    snapshot = with_methodology_file(snapshot, period.project)
    return {**snapshot, "narrative": narrative.written(period, snapshot)}


def plan_version_of(snapshot: Snapshot) -> int:
    return len(snapshot["revisions"])
