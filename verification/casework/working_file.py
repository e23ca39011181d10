"""The team's working file on a period: its plan, risks, visits, interviews, opinion and words."""

import uuid
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils import timezone

from accounts.models import Membership
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale
from common.narrative import as_written, edits
from monitoring.models import Submission
from phrases import _
from projects.access import record
from verification.casework.narrative import SECTIONS
from verification.models import Casework, Opinion
from verification.team import BEFORE_REPORT, at_work

LISTS = ("risks", "visits", "interviews")


def casework_of(submission: Submission) -> Casework:
    """It is saved only once something is recorded."""
    key = {"engagement_id": submission.engagement_id, "period_id": submission.period_id}
    return Casework.objects.filter(**key).first() or Casework(**key)


def written(submission: Submission) -> dict[str, str]:
    """An agency's words carry over to its own next report, and never to another agency's."""
    period = submission.period
    so_far = Casework.objects.filter(
        engagement__acva=submission.engagement.acva_id,
        period__project=period.project_id,
        period__number__lte=period.number,
    )
    edited = so_far.order_by("period__number", "created_at").values_list("narrative", flat=True)
    return as_written(SECTIONS, edited, submission.snapshot)


def revision(casework: Casework) -> str:
    parts = ("plan", *LISTS, "opinion", "basis", "narrative")
    return fingerprint([getattr(casework, part) for part in parts])


def _open(actor: Membership, period_id: uuid.UUID, to: str) -> tuple[Submission, Casework]:
    submission = at_work(actor, period_id, to=to, statuses=BEFORE_REPORT)
    return submission, casework_of(submission)


def _save(actor: Membership, casework: Casework, event: str, **details: Any) -> None:
    casework.draft = casework.draft_job = None
    casework.authors = sorted({*casework.authors, str(actor.id)})
    casework.save()
    record(casework.period.project, actor, f"verification.{event}", period=casework.period_id, **details)


@transaction.atomic
def write_plan(actor: Membership, period_id: uuid.UUID, *, seen: str, plan: str) -> None:
    __, casework = _open(actor, period_id, _("write the plan"))
    if seen != fingerprint(casework.plan):
        raise Stale(_("The plan"))
    casework.plan = plan.strip()
    _save(actor, casework, "plan_written")


def entry_of(casework: Casework, kind: str, entry_id: uuid.UUID) -> dict[str, str]:
    for entry in getattr(casework, kind) if kind in LISTS else ():
        if entry["id"] == str(entry_id):
            return dict(entry)
    raise NotFound


def _check_days(submission: Submission, fields: Mapping[str, str]) -> None:
    for name in (name for name in ("first_day", "last_day", "day") if name in fields):
        if fields[name] > timezone.localdate().isoformat():
            raise Refused(_("This date is still to come. Record it once it has happened."), field=name)
        if fields[name] < submission.start.isoformat():
            raise Refused(
                _("This is before the period began, on {start}.").format(start=formats.day(submission.start)),
                field=name,
            )
    if fields.get("last_day", "") < fields.get("first_day", ""):
        raise Refused(_("Enter a last day that is not before the first."), field="last_day")


@transaction.atomic
def save_entry(
    actor: Membership,
    period_id: uuid.UUID,
    kind: str,
    fields: Mapping[str, str] | None,
    *,
    entry_id: uuid.UUID | None = None,
    seen: str = "",
) -> None:
    """Add a risk, a visit or an interview; or change one, or with no fields, remove it."""
    submission, casework = _open(actor, period_id, _("record this"))
    if kind not in LISTS:
        raise NotFound
    if entry_id and seen != fingerprint(entry_of(casework, kind, entry_id)):
        raise Stale(_("This entry"))
    _check_days(submission, fields or {})
    key = str(entry_id or uuid.uuid4())
    entries = {entry["id"]: entry for entry in getattr(casework, kind)} | {
        key: fields and {**fields, "id": key}
    }
    setattr(casework, kind, [entry for entry in entries.values() if entry])
    _save(actor, casework, f"{kind}_changed", entry=key, is_removed=not fields)


def opinion_token(casework: Casework) -> str:
    return fingerprint([casework.opinion, casework.basis])


@transaction.atomic
def choose_opinion(
    actor: Membership, period_id: uuid.UUID, *, seen: str, opinion: str, basis: str = ""
) -> None:
    __, casework = _open(actor, period_id, _("choose the opinion"))
    if seen != opinion_token(casework):
        raise Stale(_("The opinion"))
    if opinion not in Opinion.values:
        raise Refused(_("Choose one of the opinions offered."), field="opinion")
    if opinion != Opinion.UNMODIFIED and not basis.strip():
        raise Refused(_("State the basis for this opinion. The report prints it."), field="basis")
    casework.opinion, casework.basis = opinion, "" if opinion == Opinion.UNMODIFIED else basis
    _save(actor, casework, "opinion_chosen")


@transaction.atomic
def write_narrative(actor: Membership, period_id: uuid.UUID, texts: Mapping[str, str], *, seen: str) -> None:
    submission, casework = _open(actor, period_id, _("write the report"))
    casework.narrative = {**casework.narrative, **edits(written(submission), texts, seen)}
    _save(actor, casework, "narrative_written")
