"""Raising findings, the entity's replies, and the verifier's assessments."""

from collections.abc import Collection, Sequence
from typing import Any
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import Refused, Stale, find
from monitoring.models import SIGNED, Status, Submission
from phrases import _
from projects.access import own_project, record
from projects.engagements import current_engagement
from projects.models import Project
from snapshots.values import rows_by_key
from snapshots.words import full_name
from verification.access import findings_visible_to
from verification.models import Disposal, Finding, Round
from verification.review import threads, verdicts
from verification.review.draft_findings import DraftFinding, drafts_of
from verification.review.sections import SECTIONS
from verification.review.threads import Thread
from verification.team import at_work

# The team can go on with findings while the entity corrects its data, but closes them only on a submission.
OPEN_TO_FINDINGS = (Status.IN_REVIEW, Status.RETURNED)


def _create(actor: Membership, project: Project, kind: str, **fields: Any) -> Finding:
    if kind not in Finding.Kind.values:
        raise Refused(_("Choose the kind of finding."), field="kind")
    for name in (name for name in ("title", "description") if not fields[name].strip()):
        raise Refused(_("Fill this in to go on."), field=name)
    number = project.findings.filter(kind=kind).count() + 1
    finding = Finding.objects.create(project=project, kind=kind, number=number, raised_by=actor, **fields)
    told = {name: fields.get(name) for name in ("title", "description", "key")}
    record(project, actor, "finding.raised", finding=str(finding), period=finding.period_id, **told)
    return finding


def _raise(actor: Membership, submission: Submission, kind: str, **fields: Any) -> Finding:
    period = submission.period
    on = {"period": period, "engagement": submission.engagement, "run": submission.current_run}
    return _create(actor, period.project, kind, **on, **fields)


def _drafts(submission: Submission, ids: Collection[str]) -> list[DraftFinding]:
    found = [draft for draft in drafts_of(submission) if draft.id in ids]
    if len(found) < len(set(ids)) or any(draft.disposal and draft.disposal.finding for draft in found):
        raise Stale(_("That draft"))
    return found


def dispose(actor: Membership, submission: Submission, draft: DraftFinding, **how: Any) -> None:
    """The caller holds the project's lock."""
    on = {"period": submission.period, "engagement": submission.engagement}
    Disposal.objects.create(**on, draft=draft.id, author=actor, **how)


@transaction.atomic
def raise_finding(
    actor: Membership,
    period_id: UUID,
    *,
    seen: str,
    kind: str,
    title: str,
    description: str,
    section: str = "E.6",
    requirement: str = "",
    key: str = "",
    draft: str = "",
) -> Finding:
    """`seen` is the number of the submission that the verifier was looking at."""
    submission = at_work(actor, period_id, to=_("raise a finding"), statuses=OPEN_TO_FINDINGS)
    row = rows_by_key(submission.snapshot).get(key)
    if seen != str(submission.number) or (key and not row):
        raise Stale(_("The submission"))
    if section not in SECTIONS:
        raise Refused(_("Choose the report's section."), field="section")
    drafted = _drafts(submission, [draft] if draft else [])
    where = full_name(row) if row else ""
    words = {"title": title, "description": description, "requirement": requirement}
    finding = _raise(actor, submission, kind, **words, section=section, key=key, where=where)
    for each in drafted:
        dispose(actor, submission, each, finding=finding)
    if row and kind != Finding.Kind.FAR:
        verdicts.void_approval(actor, submission, row, finding)
    return finding


@transaction.atomic
def dismiss_drafts(actor: Membership, period_id: UUID, ids: Collection[str], *, reason: str) -> None:
    submission = at_work(actor, period_id, to=_("dismiss a drafted finding"), statuses=OPEN_TO_FINDINGS)
    if not ids:
        raise Refused(_("Tick at least one draft."))
    if not reason.strip():
        raise Refused(_("Say why it needs no finding. The report prints this."), field="reason")
    for draft in _drafts(submission, ids):
        if draft.disposal:
            raise Stale(_("That draft"))
        dispose(actor, submission, draft, reason=reason)
        record(
            submission.period.project, actor, "check.dismissed", check=draft.check["message"], reason=reason
        )


@transaction.atomic
def bring_far(actor: Membership, project_id: UUID, *, title: str, description: str, source: str) -> Finding:
    """Record a FAR from validation, or from a period that was reported elsewhere."""
    project = own_project(actor, project_id, lock=True)
    _refuse_during_technical_review(project)
    words = {"title": title, "description": description, "requirement": source}
    return _create(actor, project, Finding.Kind.FAR, **words, section="E.2")


def _refuse_during_technical_review(project: Project, finding: Finding | None = None) -> None:
    reviewed = project.periods.filter(status=Status.TECHNICAL_REVIEW)
    if finding and finding.period_id and finding.kind != Finding.Kind.FAR:
        reviewed = reviewed.filter(id=finding.period_id)
    for period in reviewed:
        raise Refused(
            _("The report on period {period_number} is being signed. Try again once that is over.").format(
                period_number=period.number
            )
        )


def _add_round(actor: Membership, finding: Finding, outcome: str, text: str, seen: str, **more: Any) -> Round:
    so_far = finding.rounds.count()
    if seen != str(so_far):
        raise Stale(str(finding))
    if not text.strip():
        raise Refused(_("Fill this in to go on."), field="text")
    return Round.objects.create(
        finding=finding, number=so_far + 1, outcome=outcome, text=text, author=actor, **more
    )


def may_reply(thread: Thread) -> bool:
    period = thread.finding.period
    is_over = period is not None and period.status in SIGNED
    return not thread.is_closed and (thread.finding.kind == Finding.Kind.FAR or not is_over)


@transaction.atomic
def reply(
    actor: Membership, finding_id: UUID, *, seen: str, text: str, documents: Sequence[UUID] = ()
) -> None:
    visible = findings_visible_to(actor)
    project = own_project(actor, find(visible, id=finding_id).project_id, lock=True)
    (thread,) = threads.threads(visible.filter(id=finding_id), Round.objects.all())
    if not may_reply(thread):
        raise Refused(
            _("{finding} is closed, or its report is signed, so it takes no more replies.").format(
                finding=thread.finding
            )
        )
    _refuse_during_technical_review(project, thread.finding)
    attached = [find(project.documents.all(), id=document_id) for document_id in documents]
    added = _add_round(
        actor, thread.finding, Round.Outcome.REPLY, text, seen, engagement=current_engagement(project)
    )
    added.documents.set(attached)
    hashes = [document.blob_id for document in attached]
    record(project, actor, "finding.replied", finding=str(thread.finding), text=text, documents=hashes)


def outcomes_for(thread: Thread, submission: Submission) -> list[Round.Outcome]:
    outcome, finding = Round.Outcome, thread.finding
    if thread.is_closed:
        # A FAR that became a CAR lives on as that CAR.
        return [] if thread.assessments[-1].outcome == outcome.BECAME_CAR else [outcome.OPEN]
    if thread.is_inherited:
        return [outcome.CLOSED, outcome.OPEN, outcome.BECAME_CAR, outcome.NEXT_TIME]
    if finding.kind == Finding.Kind.FAR:
        return [outcome.CLOSED]
    is_resubmitted = finding.run is not None and finding.run.submission_id != submission.id
    return [*([outcome.CORRECTED] if is_resubmitted else []), outcome.CLOSED, outcome.OPEN]


@transaction.atomic
def assess(
    actor: Membership, period_id: UUID, finding_id: UUID, *, seen: str, outcome: str, text: str
) -> None:
    """`seen` is the submission's number and the count of rounds, with a point between."""
    statuses = OPEN_TO_FINDINGS if outcome == Round.Outcome.OPEN else (Status.IN_REVIEW,)
    submission = at_work(actor, period_id, to=_("assess a finding"), statuses=statuses)
    period, finding = submission.period, find(findings_visible_to(actor), id=finding_id)
    thread = next((thread for thread in threads.of_period(period) if thread.finding == finding), None)
    number, __, rounds = seen.partition(".")
    if number != str(submission.number):
        raise Stale(_("The submission"))
    if rounds != str(finding.rounds.count()):
        raise Stale(str(finding))
    if thread is None or outcome not in outcomes_for(thread, submission):
        raise Refused(_("Choose one of the outcomes offered."), field="outcome")
    _refuse_during_technical_review(period.project, finding)
    if outcome == Round.Outcome.BECAME_CAR:
        words = {
            "title": _("{finding} is unresolved: {finding_title}").format(
                finding=finding, finding_title=finding.title
            )[:200],
            "description": text,
        }
        car = _raise(actor, submission, Finding.Kind.CAR, **words, requirement=str(finding), section="E.2")
        text = f"{text}\n\nRaised as {car}."
    on = {"engagement": submission.engagement, "period": period, "run": submission.current_run}
    _add_round(actor, finding, outcome, text, rounds, **on)
    record(period.project, actor, "finding.assessed", finding=str(finding), outcome=outcome, text=text)
    row = rows_by_key(submission.snapshot).get(finding.key)
    if row and thread.is_closed and finding.kind != Finding.Kind.FAR:
        verdicts.void_approval(actor, submission, row, finding)
