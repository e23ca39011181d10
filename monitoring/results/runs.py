"""Asking the worker for a result, and the worker's side of it."""

import json
import uuid
from fractions import Fraction

from django.db import transaction
from django.db.models import Max

import calc
from accounts.models import Membership
from calc.caution import costs
from calc.decimals import show
from common.errors import Forbidden, NotFound, Refused
from common.hooks import Hook
from jobs import queue
from monitoring import lifecycle
from monitoring.access import visible_period
from monitoring.checks import Check, all_checks
from monitoring.checks.identity import keep_ids, with_wording_of
from monitoring.models import Outcome, Period, Run, Status, Submission, VintageResult
from monitoring.periods.answer_set import answer_sets_of
from monitoring.periods.data_entry import editable_period
from monitoring.results.carry_over import brought_forward
from monitoring.snapshotting.cases import compute, credits_of
from monitoring.snapshotting.taking import take_snapshot
from phrases import _
from projects.access import lock_project, owns, record
from snapshots.schema import Snapshot
from snapshots.storage import hash_of, to_stored

JOB = "run"
# Sent in the transaction that stores the result of a submission.
after_result: Hook[[Run], object] = Hook()
TOTALS = ("baseline_tco2", "project_tco2", "leakage_tco2", "reductions_tco2")


def doubts_in_force(period: Period) -> list[list[str]]:
    return sorted(
        [doubt.vintage, str(doubt.item_id), doubt.claim] for doubt in period.doubts.filter(lifted_at=None)
    )


def start_run(
    period: Period, cause: str, *, submission: Submission | None = None, draft: Snapshot | None = None
) -> Run:
    """The caller holds the project's lock."""
    run_id = uuid.uuid4()
    return Run.objects.create(
        id=run_id,
        period=period,
        number=(period.runs.aggregate(last=Max("number"))["last"] or 0) + 1,
        submission=submission,
        stored_draft=draft and to_stored(draft),
        doubts=doubts_in_force(period),
        brought_forward=brought_forward(period),
        cause=cause[:300],
        job=queue.enqueue(JOB, run_id),
    )


def is_current(run: Run) -> bool:
    if run.result and run.result.engine != calc.ENGINE_VERSION:
        return False
    return (run.brought_forward, run.doubts) == (brought_forward(run.period), doubts_in_force(run.period))


def latest_preview(period: Period) -> Run | None:
    return period.runs.filter(submission=None).select_related("job", "outcome").last()


def previews(run: Run | None, snapshot: Snapshot) -> bool:
    """Whether a run is of the draft as it now stands."""
    return run is not None and hash_of(run.snapshot) == hash_of(snapshot) and is_current(run)


@transaction.atomic
def preview(actor: Membership, period_id: uuid.UUID) -> Run:
    period = editable_period(actor, period_id)
    snapshot, latest = take_snapshot(period, answer_sets_of(period)), latest_preview(period)
    if latest and previews(latest, snapshot):
        queue.retry(latest.job)
        return latest
    return start_run(period, _("Preview"), draft=snapshot)


@transaction.atomic
def recalculate(actor: Membership, period_id: uuid.UUID) -> None:
    """Try a failed run again, or take in what an earlier period now carries over."""
    period = visible_period(actor, period_id, lock=True)
    if (submission := period.latest_submission) is None:
        raise NotFound
    if not (owns(actor, period.project) or lifecycle.TEAM.includes(actor, period)):
        raise Forbidden(_("Only the entity or the verification team can recalculate."))
    run = submission.current_run
    if is_current(run):
        queue.retry(run.job)
    elif period.status in (Status.SUBMITTED, Status.IN_REVIEW):
        is_carried = run.brought_forward != brought_forward(period)
        cause = _("With the previous period's new carry-over") if is_carried else _("Under today's rules")
        start_run(period, cause, submission=submission)
        record(period.project, actor, "period.recalculated", period=period.id)
    else:
        raise Refused(_("A period can be recalculated only while it is with the verification team."))


def _checked_again(run: Run, *, worded_as: Snapshot) -> list[Check]:
    snapshot = with_wording_of(worded_as, run.snapshot)
    return all_checks(snapshot, compute(snapshot, run.doubts, run.brought_forward))


def perform_run(run_id: uuid.UUID) -> None:
    run = Run.objects.select_related("submission", "period").get(id=run_id)
    snapshot = run.snapshot
    vintages = compute(snapshot, run.doubts, run.brought_forward)
    faults = [fault for vintage in vintages for fault in vintage.faults]
    results = [] if faults else [(vintage, vintage.result) for vintage in vintages if vintage.result]
    checks = all_checks(snapshot, vintages)
    calculated = run.period.runs.filter(number__lt=run.number).exclude(submission=None).exclude(outcome=None)
    if run.submission_id and (last := calculated.select_related("outcome", "submission").last()):
        keep_ids(checks, last.outcome.checks, lambda: _checked_again(last, worded_as=snapshot))
    caution = {v.vintage: [v.locate(cost) for cost in costs(v.case, result)] for v, result in results}
    with transaction.atomic():
        lock_project(run.period.project_id)
        if Outcome.objects.filter(run=run).exists():
            return
        outcome = Outcome.objects.create(
            run=run,
            engine=calc.ENGINE_VERSION,
            faults=faults,
            checks=checks,
            totals=_totals([result for _, result in results]),
            credits=credits_of(vintages),
            carried_forward=vintages[-1].carried_forward,
        )
        VintageResult.objects.bulk_create(
            VintageResult(
                outcome=outcome,
                vintage=vintage.vintage,
                case=json.dumps(vintage.case, indent=1, ensure_ascii=False),
                result=result.as_json(),
                places=vintage.keys,
                caution=caution[vintage.vintage],
                credits=result.credits,
            )
            for vintage, result in results
        )
        if run.submission_id and results:
            after_result.send(run)


def _totals(results: list[calc.Result]) -> dict[str, str]:
    if not results:
        return {}
    return {name: show(sum((getattr(result, name) for result in results), Fraction(0))) for name in TOTALS}
