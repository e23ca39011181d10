"""Fixing a report's opinion and words, and sending it for technical review."""

import uuid
from collections.abc import Sequence

from django.db import transaction

from accounts.models import Membership, Role
from accounts.services import members
from common.errors import Refused, Stale
from jobs import queue
from monitoring import lifecycle
from monitoring.access import visible_period
from monitoring.models import Period, Submission
from projects.access import record
from projects.engagements import works_for_entity
from verification.models import Report, Verdict
from verification.rendering import RENDER

MOVE = "send-for-technical-review"


def possible_reviewers(submission: Submission) -> list[Membership]:
    """Technical reviewers who are not on the team, and never gave a verdict on this period."""
    took_part = set(
        Verdict.objects.filter(submission__period=submission.period_id).values_list("author", flat=True)
    )
    took_part |= {member.id for member in submission.engagement.team.all()}
    took_part |= set(submission.period.reports.values_list("lead", flat=True))
    reviewers = members(submission.engagement.acva, Role.TECHNICAL_REVIEWER)
    project = submission.period.project
    return [m for m in reviewers if m.id not in took_part and not works_for_entity(m, project)]


def seen_token(submission: Submission) -> str:
    return f"{submission.current_run.id}.{submission.verdicts.count()}"


@transaction.atomic
def prepare_report(
    actor: Membership,
    period_id: uuid.UUID,
    *,
    seen: str,
    reviewer: Membership,
    work_done: str,
    conclusion: str,
    reasons: Sequence[str] = (),
) -> Report:
    period = visible_period(actor, period_id, lock=True)
    lifecycle.check(actor, period, MOVE)
    submission = period.latest_submission
    assert submission is not None
    if seen != seen_token(submission):
        raise Stale("The result, or a verdict,")
    if reviewer not in possible_reviewers(submission):
        raise Refused("Choose a technical reviewer who took no part in this verification.", field="reviewer")
    run = submission.current_run
    if len(reasons) != len(run.outcome.blocking_checks) or not all(reason.strip() for reason in reasons):
        raise Refused(
            "Give a reason for each blocking check, or return the period to have the data corrected."
        )
    report_id = uuid.uuid4()
    report = Report.objects.create(
        id=report_id,
        period=period,
        version=period.reports.count() + 1,
        submission=submission,
        run=run,
        opinion=Report.Opinion.UNMODIFIED,
        work_done=work_done,
        conclusion=conclusion,
        reasons=list(reasons),
        lead=actor,
        reviewer=reviewer,
        job=queue.enqueue(RENDER, report_id),
    )
    record(
        period.project, actor, "report.prepared", report=report.id, run=run.id, reviewer=reviewer.signature
    )
    lifecycle.advance(actor, period, MOVE)
    return report


@lifecycle.follows("send-back", "recall", "withdraw")
def discard_unsigned(actor: Membership, period: Period) -> None:
    unsigned = (Report.Status.RENDERING, Report.Status.AWAITING_REVIEW, Report.Status.AWAITING_SIGNATURE)
    period.reports.filter(status__in=unsigned).update(status=Report.Status.DISCARDED)
