"""Fixing a report's opinion and words, and sending it for technical review."""

import uuid
from collections.abc import Mapping, Sequence

from django.db import transaction
from django.utils import timezone

from accounts.models import Membership, Role
from accounts.services import members
from common.canonical import fingerprint
from common.errors import Refused, Stale
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from jobs import queue
from monitoring import lifecycle
from monitoring.access import visible_period
from monitoring.models import Period, Submission
from phrases import _
from projects.access import record
from projects.engagements import works_for_entity
from verification.casework import working_file
from verification.models import (
    Casework,
    Disposal,
    Finding,
    InvoiceTick,
    OwnCertificate,
    Report,
    Round,
    Verdict,
)
from verification.reports.pdf_job import RENDER, RENDER_DRAFT, next_report
from verification.reports.reasons import needs_reason
from verification.review import threads
from verification.review.draft_findings import drafts_of
from verification.team import BEFORE_REPORT, at_work

MOVE = "send-for-technical-review"


def possible_reviewers(submission: Submission) -> list[Membership]:
    """Technical reviewers who are not on the team, and did none of the work on this period."""
    took_part = set(
        Verdict.objects.filter(submission__period=submission.period_id).values_list("author", flat=True)
    )
    took_part |= {member.id for member in submission.engagement.team.all()}
    for work in (
        Finding.objects.values_list("raised_by"),
        Round.objects.values_list("author"),
        Disposal.objects.values_list("author"),
        InvoiceTick.objects.values_list("author"),
    ):
        took_part |= {author for (author,) in work.filter(period=submission.period_id)}
    took_part |= set(map(uuid.UUID, working_file.casework_of(submission).authors))
    took_part |= set(submission.period.reports.values_list("lead", flat=True))
    reviewers = members(submission.engagement.acva, Role.TECHNICAL_REVIEWER)
    project = submission.period.project
    return [m for m in reviewers if m.id not in took_part and not works_for_entity(m, project)]


def seen_token(submission: Submission) -> str:
    """Changes with anything that the report would print."""
    said: list[object] = [(thread.finding.id, thread.seen) for thread in threads.of_period(submission.period)]
    said += [(draft.id, draft.disposal and draft.disposal.id) for draft in drafts_of(submission)]
    said += submission.impacts.filter(judgement__is_routine=False).values_list("id", "amendment__assessment")
    worked = working_file.revision(working_file.casework_of(submission))
    return fingerprint([submission.current_run.id, submission.verdicts.count(), said, worked])


def checks_needing_reasons(submission: Submission) -> list[dict[str, str]]:
    outcome, opinion = submission.current_run.result, working_file.casework_of(submission).opinion
    return [check for check in outcome.checks if needs_reason(check, opinion)] if outcome else []


def _own_certificates(signers: Mapping[str, Membership]) -> dict[str, str]:
    current = OwnCertificate.objects.filter(member__in=signers.values(), valid_to__gt=timezone.now())
    pems = dict(current.values_list("member", "pem"))
    return {field: pems[member.id] for field, member in signers.items() if member.id in pems}


@transaction.atomic
def prepare_report(
    actor: Membership,
    period_id: uuid.UUID,
    *,
    seen: str,
    reviewer: Membership,
    reasons: Sequence[str] = (),
) -> Report:
    period = visible_period(actor, period_id, lock=True)
    lifecycle.check(actor, period, MOVE)
    submission = period.latest_submission
    assert submission is not None
    if seen != seen_token(submission):
        raise Stale(_("The result, or something that the report prints,"))
    if reviewer not in possible_reviewers(submission):
        raise Refused(
            _("Choose a technical reviewer who took no part in this verification."), field="reviewer"
        )
    run = submission.current_run
    if len(reasons) != len(checks_needing_reasons(submission)) or not all(
        reason.strip() for reason in reasons
    ):
        raise Refused(
            _("Give a reason for each blocking check, or return the period to have the data corrected.")
        )
    report_id = uuid.uuid4()
    report = next_report(
        submission,
        run,
        id=report_id,
        certificates=_own_certificates({LEAD_VERIFIER: actor, TECHNICAL_REVIEWER: reviewer}),
        reasons=list(reasons),
        lead=actor,
        reviewer=reviewer,
        job=queue.enqueue(RENDER, report_id),
    )
    report.save(force_insert=True)
    record(
        period.project, actor, "report.prepared", report=report.id, run=run.id, reviewer=reviewer.signature
    )
    lifecycle.advance(actor, period, MOVE)
    return report


@transaction.atomic
def request_draft(actor: Membership, period_id: uuid.UUID) -> Casework:
    """A PDF of the report as it now stands, watermarked, for the team alone."""
    submission = at_work(actor, period_id, to=_("preview the report"), statuses=BEFORE_REPORT)
    if not ((outcome := submission.current_run.result) and outcome.totals):
        raise Refused(_("The report needs a result. The result page shows how the calculation stands."))
    worked = working_file.casework_of(submission)
    if not (worked.draft_job and worked.draft_job.is_pending):
        worked.draft, worked.draft_job = None, queue.enqueue(RENDER_DRAFT, worked.id)
        worked.save()
    return worked


def discard_unsigned(actor: Membership, period: Period) -> None:
    unsigned = (Report.Status.RENDERING, Report.Status.AWAITING_REVIEW, Report.Status.AWAITING_SIGNATURE)
    period.reports.filter(status__in=unsigned).update(status=Report.Status.DISCARDED)
